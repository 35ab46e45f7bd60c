// What a scan costs, for the planner.
#include "planner/entry_points.h"
#include "planner/planned_index.h"
#include "server/compat.h"
#include "server/lists.h"

namespace ubtree {
namespace {

// Finding a page and filtering it, in operator calls.
constexpr double kOperatorsPerPage = 100;

// How many separate ranges of a column a clause asks for.
double ranges_in(PlannerInfo* root, const IndexClause& clause) {
  if (!IsA(clause.rinfo->clause, ScalarArrayOpExpr)) return 1;
  const List* arguments = castNode(ScalarArrayOpExpr, clause.rinfo->clause)->args;
  return compat::estimate_array_length(root, nth(arguments, 1));
}

// The map makes leaves roughly cubes in the space of quantiles, so a column's selectivity is the
// query's extent there. A range meets one more leaf than it covers, and each value of a list is a
// range of its own. `skipped` is a column that counts as one leaf wide, or -1.
double leaves_touched(PlannerInfo* root, const IndexOptInfo& index, const List* followed,
                      const Profile& profile, double leaves, int skipped) {
  const double leaves_per_side = std::pow(leaves, 1.0 / index.nkeycolumns);
  double share = skipped < 0 ? 1 : 1 / leaves_per_side;
  for (int column = 0; column < index.nkeycolumns; ++column) {
    List* clauses = NIL;
    double ranges = 1;
    for (const IndexClause* clause : items<IndexClause>(followed)) {
      if (clause->indexcol != column) continue;
      clauses = list_concat(clauses, clause->indexquals);
      ranges = std::max(ranges, ranges_in(root, *clause));
    }
    if (clauses == NIL || column == skipped) continue;
    Selectivity extent = clauselist_selectivity(root, clauses, static_cast<int>(index.rel->relid),
                                                JOIN_INNER, nullptr);
    // Of a row that matches, anything from one entry to all do.
    if (column == profile.parted_column) {
      extent /= std::sqrt(std::max(
          1.0, static_cast<double>(profile.counted_entries) / std::max(1.0, index.tuples)));
    }
    share *= std::min(1.0, extent + ranges / leaves_per_side);
  }
  return std::max(1.0, std::ceil(share * leaves));
}

using Service = Schema::Attribute::Service;

Service service_of(const IndexOptInfo& index, const IndexClause& clause) {
  const Expr* condition = nth<RestrictInfo>(clause.indexquals, 0)->clause;
  if (IsA(condition, NullTest)) return Service::kSearch;
  const bool of_array = IsA(condition, ScalarArrayOpExpr);
  int strategy = 0;
  Oid left = InvalidOid;
  Oid right = InvalidOid;
  get_op_opfamily_properties(of_array
                                 ? castNode(ScalarArrayOpExpr, const_cast<Expr*>(condition))->opno
                                 : castNode(OpExpr, const_cast<Expr*>(condition))->opno,
                             index.opfamily[clause.indexcol], false, &strategy, &left, &right);
  Node* value = of_array ? nullptr : get_rightop(condition);
  const bool known = value != nullptr && IsA(value, Const) && !castNode(Const, value)->constisnull;
  return schema_of(index).attributes()[clause.indexcol].service(
      strategy, right, known ? std::optional(castNode(Const, value)->constvalue) : std::nullopt);
}

// The clauses that a scan does more for than `worst` says. Of the comparisons on a column with
// parts it follows the first, and the executor tests the others on the rows that it has fetched.
List* clauses_better_than(Service worst, const IndexPath& path, const Profile& profile) {
  List* clauses = NIL;
  bool compared = false;
  for (IndexClause* clause : items<IndexClause>(path.indexclauses)) {
    Service service = Service::kSearch;
    if (clause->indexcol == profile.parted_column && !IsA(clause->rinfo->clause, NullTest) &&
        std::exchange(compared, true)) {
      service = Service::kRecheck;
    } else if ((profile.sometimes_searched >> clause->indexcol & 1) != 0) {
      service = service_of(*path.indexinfo, *clause);
    }
    if (service < worst) clauses = lappend(clauses, clause);
  }
  return clauses;
}

// A scan follows one distance. The planner offers all that a query is ordered by, and can sort on
// the others itself.
void keep_first_order(IndexPath& path) {
  if (list_length(path.indexorderbys) < 2 || is_sorted_path(path)) return;
  for (List** list : {&path.indexorderbys, &path.indexorderbycols, &path.path.pathkeys}) {
    *list = list_truncate(list_copy(*list), 1);
  }
}

// The family of interval has an operator of distance that an index of format 1 cannot follow.
void drop_unserved_distance(IndexPath& path) {
  const IndexOptInfo& index = *path.indexinfo;
  if (path.indexorderbys == NIL || index.hypothetical) return;
  const int column = linitial_int(path.indexorderbycols);
  int strategy = 0;
  Oid left = InvalidOid;
  Oid right = InvalidOid;
  get_op_opfamily_properties(nth<OpExpr>(path.indexorderbys, 0)->opno, index.opfamily[column], true,
                             &strategy, &left, &right);
  if (is_distance(strategy) &&
      !schema_of(index).attributes()[column].operator_class->finds_nearest()) {
    path.indexorderbys = path.indexorderbycols = path.path.pathkeys = NIL;
  }
}

}  // namespace

Cost cost_per_entry(int quals) { return cpu_index_tuple_cost + cpu_operator_cost * quals; }

void estimate_cost(PlannerInfo* root, IndexPath* path, double loop_count, Cost* startup_cost,
                   Cost* total_cost, Selectivity* selectivity, double* correlation, double* pages) {
  IndexOptInfo* index = path->indexinfo;
  const Profile profile = index->hypothetical ? Profile{} : profile_of(*index);
  keep_first_order(*path);
  drop_unserved_distance(*path);
  List* followed = clauses_better_than(Service::kFilter, *path, profile);
  List* quals = get_quals_from_indexclauses(clauses_better_than(Service::kRecheck, *path, profile));
  for (RestrictInfo* qual : items<RestrictInfo>(index->hypothetical ? NIL : quals)) {
    improve_estimate(root, *index, *qual);
  }
  *selectivity = clauselist_selectivity(root, add_predicate_to_index_quals(index, quals),
                                        static_cast<int>(index->rel->relid), JOIN_INNER, nullptr);
  const double entries = std::max(1.0, std::min(*selectivity * index->rel->tuples, index->tuples));

  // Beside its leaves, the file has a metapage and a map for each generation.
  const double leaves = std::max(1.0, index->pages - 1.0 - profile.generations);
  *pages = leaves_touched(root, *index, followed, profile, leaves, -1) + profile.generations - 1;

  double page_cost = 0;
  get_tablespace_page_costs(index->reltablespace, &page_cost, nullptr);
  const double pages_read =
      loop_count > 1
          ? index_pages_fetched(*pages * loop_count, index->pages, index->pages, root) / loop_count
          : *pages;
  Cost run_cost = pages_read * page_cost + *pages * kOperatorsPerPage * cpu_operator_cost +
                  entries * cost_per_entry(list_length(quals));
  if (list_length(get_quals_from_indexclauses(followed)) < list_length(quals)) {
    // A filter decodes each entry that the search has found, and calls the operator.
    const Selectivity found =
        clauselist_selectivity(root, get_quals_from_indexclauses(followed),
                               static_cast<int>(index->rel->relid), JOIN_INNER, nullptr);
    run_cost += found * index->tuples * (cpu_index_tuple_cost + cpu_operator_cost);
  }
  *startup_cost = index_other_operands_eval_cost(root, quals) +
                  kOperatorsPerPage * cpu_operator_cost * profile.generations;

  // The planner takes the square of this as the share of heap fetches that are not random.
  const double counted =
      std::max({1.0, index->tuples, static_cast<double>(profile.counted_entries)});
  *correlation = std::sqrt(std::min(1.0, static_cast<double>(profile.clustered_entries) / counted));

  if (path->indexorderbys != NIL) {
    // The first row waits for one slice of the box, and every row passes through a queue of that.
    const double slice = std::min(1.0, leaves_touched(root, *index, followed, profile, leaves,
                                                      linitial_int(path->indexorderbycols)) /
                                           *pages);
    *startup_cost += slice * run_cost;
    run_cost =
        (1 - slice) * run_cost + entries * 2 * cpu_operator_cost * std::log2(2 + slice * entries);
    *correlation = 0;
  }
  *total_cost = *startup_cost + run_cost;
}

}  // namespace ubtree
