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

// Whether a condition is an inequality with a value that the planner does not know. The server's
// selectivity is a guess then, and for a range a very low one.
bool is_guess(PlannerInfo* root, const RestrictInfo* qual) {
  if (!is_opclause(qual->clause)) return false;
  const RegProcedure estimator = get_oprrest(castNode(OpExpr, qual->clause)->opno);
  return (estimator == F_SCALARLTSEL || estimator == F_SCALARLESEL || estimator == F_SCALARGTSEL ||
          estimator == F_SCALARGESEL) &&
         !IsA(estimate_expression_value(root, get_rightop(qual->clause)), Const);
}

// The map makes leaves roughly boxes of one shape in the space of quantiles, so a column's
// selectivity is the query's extent there. A range meets one more leaf than it covers, and each
// value of a list is a range of its own.
class LeafGrid {
 public:
  LeafGrid(PlannerInfo* root, const IndexOptInfo& index, const List* followed,
           const Profile& profile)
      // Beside its leaves, the file has a metapage and a map for each generation.
      : leaves_(std::max(1.0, index.pages - 1.0 - profile.generations)),
        columns_(index.nkeycolumns) {
    divide(profile);
    for (int column = 0; column < columns_; ++column) {
      List* quals = quals_on(column, followed);
      extents_[column] =
          quals == NIL ? 1
                       : clauselist_selectivity(root, quals, static_cast<int>(index.rel->relid),
                                                JOIN_INNER, nullptr);
      // Of a row that matches, anything from one entry to all do.
      if (column == profile.parted_column && quals != NIL) {
        extents_[column] /= std::sqrt(std::max(
            1.0, static_cast<double>(profile.counted_entries) / std::max(1.0, index.tuples)));
      }
    }
    ranges_.fill(1);
    for (const IndexClause* clause : items<IndexClause>(followed)) {
      ranges_[clause->indexcol] = std::max(ranges_[clause->indexcol], ranges_in(root, *clause));
    }
  }

  double leaves() const { return leaves_; }
  double extent(int column) const { return extents_[column]; }
  void set_extent(int column, double extent) { extents_[column] = extent; }

  // `thin` is a column in which only the first layer of leaves counts.
  double touched(std::optional<int> thin = std::nullopt) const {
    double share = 1;
    for (int column = 0; column < columns_; ++column) {
      share *= column == thin ? 1 / sides_[column]
                              : std::min(1.0, extents_[column] + ranges_[column] / sides_[column]);
    }
    return std::max(1.0, std::ceil(share * leaves_));
  }

 private:
  // The finest columns are halved first, and each coarser one joins in when its turn comes.
  void divide(const Profile& profile) {
    std::fill_n(sides_.begin(), columns_, 1.0);
    const auto coarseness = std::span(profile.coarseness).first(columns_);
    double rest = leaves_;
    for (unsigned round = 0; rest > 1; ++round) {
      const auto joined = static_cast<double>(
          std::ranges::count_if(coarseness, [&](unsigned c) { return c <= round; }));
      const bool last = joined == columns_ || rest <= std::exp2(joined);
      const double step = last ? std::pow(rest, 1 / joined) : 2;
      for (int column = 0; column < columns_; ++column) {
        if (coarseness[column] <= round) sides_[column] *= step;
      }
      rest = last ? 1 : rest / std::exp2(joined);
    }
  }

  double leaves_;
  int columns_;
  std::array<double, INDEX_MAX_KEYS> sides_;  // how many leaves lie along each column
  std::array<double, INDEX_MAX_KEYS> extents_;
  std::array<double, INDEX_MAX_KEYS> ranges_;
};

// By all loops together.
double pages_read(PlannerInfo* root, const IndexOptInfo& index, double pages, double loop_count) {
  return loop_count > 1 ? index_pages_fetched(pages * loop_count, index.pages, index.pages, root)
                        : pages;
}

// A box meets a whole layer of leaves, so each leaf serves many different queries, as only the
// upper pages of a B-tree do. As far as the cache has room for the index, a leaf is no random read.
Cost cost_of_reading(PlannerInfo* root, const IndexOptInfo& index, double pages,
                     double loop_count) {
  Cost random = 0;
  Cost sequential = 0;
  get_tablespace_page_costs(index.reltablespace, &random, &sequential);
  const double cached =
      std::min(1.0, effective_cache_size / std::max(1.0, root->total_table_pages + index.pages));
  const double read = pages_read(root, index, pages, loop_count);
  return (random + (read - 1) * std::lerp(random, sequential, cached)) / loop_count;
}

// A B-tree finds the rows for conditions on its first column alone faster than we do, but it gets
// no discount for the cache. Returns what its pages cost, if it can do all that this scan does.
Cost cost_of_btree_pages(PlannerInfo* root, const IndexPath& path, Selectivity selectivity,
                         double loop_count) {
  if (path.indexclauses == NIL || path.indexorderbys != NIL ||
      path.path.pathtype == T_IndexOnlyScan) {
    return 0;
  }
  const int column = nth<IndexClause>(path.indexclauses, 0)->indexcol;
  if (nth<IndexClause>(path.indexclauses, list_length(path.indexclauses) - 1)->indexcol != column) {
    return 0;
  }
  const IndexOptInfo* btree = btree_led_by(*path.indexinfo, column);
  if (btree == nullptr) return 0;
  for (const IndexClause* clause : items<IndexClause>(path.indexclauses)) {
    const Oid operator_oid = operator_of(clause->rinfo->clause);
    if (clause->lossy || !op_in_opfamily(operator_oid, btree->opfamily[0])) return 0;
  }
  Cost random = 0;
  get_tablespace_page_costs(btree->reltablespace, &random, nullptr);
  return random * pages_read(root, *btree, std::ceil(selectivity * btree->pages), loop_count) /
         loop_count;
}

// What a sorted scan does before its first row: it reads leaves at the edge of the box, and queues
// their entries. With bounds it needs only those that hold one of the rows wanted, or seem to.
Cost cost_of_first_row(PlannerInfo* root, const IndexPath& path, const List* followed,
                       const Profile& profile, LeafGrid grid, Cost leaf_cost, Cost entry_cost) {
  const IndexOptInfo& index = *path.indexinfo;
  const int sorted = linitial_int(path.indexorderbycols);

  // If more rows match than is guessed, this scan gets slower, and a sort much slower. But a B-tree
  // that keeps the order gets faster, so against that a guess rules nothing out.
  const bool wary = btree_led_by(index, sorted) != nullptr;
  double entries = index.tuples;
  for (int column = 0; column < index.nkeycolumns; ++column) {
    const auto quals = items<RestrictInfo>(quals_on(column, followed));
    if (wary && std::ranges::any_of(
                    quals, [&](const RestrictInfo* qual) { return is_guess(root, qual); })) {
      grid.set_extent(column, 1);
    }
    entries *= grid.extent(column);
  }
  const double matches_per_leaf = std::max(1.0, entries) / grid.touched();
  const double matching =
      std::min(1.0, matches_per_leaf / std::max(1.0, index.tuples / grid.leaves()));
  double leaves = grid.touched(sorted);
  if (profile.has_bounds && root->limit_tuples > 0) {
    leaves = std::min(leaves, root->limit_tuples / matching);
  }
  return leaves * (leaf_cost + matches_per_leaf * entry_cost);
}

using Service = Schema::Attribute::Service;

Service service_of(const IndexOptInfo& index, const Schema& schema, const IndexClause& clause) {
  Expr* condition = nth<RestrictInfo>(clause.indexquals, 0)->clause;
  if (IsA(condition, NullTest)) return Service::kSearch;
  int strategy = 0;
  Oid left = InvalidOid;
  Oid right = InvalidOid;
  get_op_opfamily_properties(operator_of(condition), index.opfamily[clause.indexcol], false,
                             &strategy, &left, &right);
  Node* value = is_opclause(condition) ? get_rightop(condition) : nullptr;
  const bool known = value != nullptr && IsA(value, Const) && !castNode(Const, value)->constisnull;
  return schema.attributes()[clause.indexcol].service(
      strategy, right, known ? std::optional(castNode(Const, value)->constvalue) : std::nullopt);
}

// The clauses that a scan does more for than `worst` says. Of the comparisons on a column with
// parts it follows the first, and the executor tests the others on the rows that it has fetched.
List* clauses_better_than(Service worst, const IndexPath& path, const Profile& profile) {
  List* clauses = NIL;
  bool compared = false;
  std::optional<Schema> schema;
  for (IndexClause* clause : items<IndexClause>(path.indexclauses)) {
    Service service = Service::kSearch;
    if (clause->indexcol == profile.parted_column && !IsA(clause->rinfo->clause, NullTest) &&
        std::exchange(compared, true)) {
      service = Service::kRecheck;
    } else if ((profile.sometimes_searched >> clause->indexcol & 1) != 0) {
      if (!schema) schema.emplace(schema_of(*path.indexinfo));
      service = service_of(*path.indexinfo, *schema, *clause);
    }
    if (service < worst) clauses = lappend(clauses, clause);
  }
  return clauses;
}

// The server has estimated the clauses, and copied the results into those that it has commuted.
void improve_estimates(PlannerInfo* root, const IndexPath& path, const List* quals) {
  estimate_new_rows(root, *path.indexinfo);
  for (const IndexClause* clause : items<IndexClause>(path.indexclauses)) {
    RestrictInfo& qual = *nth<RestrictInfo>(clause->indexquals, 0);
    if (is_answered(*clause->rinfo) && !clause->lossy && list_length(clause->indexquals) == 1) {
      qual.norm_selec = qual.outer_selec = clause->rinfo->norm_selec;
    }
  }
  for (RestrictInfo* qual : items<RestrictInfo>(quals)) {
    improve_estimate(root, *path.indexinfo, *qual);
  }
}

// A scan follows one distance. The planner offers all that a query is ordered by, and can sort on
// the others itself.
void keep_first_order(IndexPath& path) {
  if (list_length(path.indexorderbys) < 2 || is_sorted_path(path)) return;
  for (List** list : {&path.indexorderbys, &path.indexorderbycols, &path.path.pathkeys}) {
    *list = list_truncate(list_copy(*list), 1);
  }
}

// The family of interval has an operator of distance that an index of format 1 cannot follow. And
// the executor can recheck a distance only in a scan that fetches the rows.
void drop_unserved_distance(IndexPath& path) {
  const IndexOptInfo& index = *path.indexinfo;
  if (path.indexorderbys == NIL || index.hypothetical) return;
  const int column = linitial_int(path.indexorderbycols);
  int strategy = 0;
  Oid left = InvalidOid;
  Oid right = InvalidOid;
  get_op_opfamily_properties(nth<OpExpr>(path.indexorderbys, 0)->opno, index.opfamily[column], true,
                             &strategy, &left, &right);
  if (!is_distance(strategy)) return;
  const OperatorClass& operator_class = *schema_of(index).attributes()[column].operator_class;
  if (!operator_class.finds_nearest()) {
    path.indexorderbys = path.indexorderbycols = path.path.pathkeys = NIL;
  } else if (operator_class.rechecks_distance) {
    path.path.pathtype = T_IndexScan;
  }
}

}  // namespace

// An index-only scan also unpacks each column, and looks the row's block up in the visibility map.
Cost cost_per_entry(const IndexPath& path, int quals) {
  const int unpacked = path.path.pathtype == T_IndexOnlyScan ? path.indexinfo->ncolumns + 1 : 0;
  return cpu_index_tuple_cost + cpu_operator_cost * (quals + unpacked);
}

void estimate_cost(PlannerInfo* root, IndexPath* path, double loop_count, Cost* startup_cost,
                   Cost* total_cost, Selectivity* selectivity, double* correlation, double* pages) {
  IndexOptInfo* index = path->indexinfo;
  const Profile profile = index->hypothetical ? Profile{} : profile_of(*index);
  keep_first_order(*path);
  drop_unserved_distance(*path);
  List* followed = clauses_better_than(Service::kFilter, *path, profile);
  const bool follows_all = list_length(followed) == list_length(path->indexclauses);
  List* quals = get_quals_from_indexclauses(
      follows_all ? followed : clauses_better_than(Service::kRecheck, *path, profile));
  if (!index->hypothetical) improve_estimates(root, *path, quals);
  *selectivity = clauselist_selectivity(root, add_predicate_to_index_quals(index, quals),
                                        static_cast<int>(index->rel->relid), JOIN_INNER, nullptr);
  const double entries = std::max(1.0, std::min(*selectivity * index->rel->tuples, index->tuples));

  const LeafGrid grid(root, *index, followed, profile);
  *pages = grid.touched() + profile.generations - 1;
  const Cost pages_cost = std::max(cost_of_reading(root, *index, *pages, loop_count),
                                   cost_of_btree_pages(root, *path, *selectivity, loop_count)) +
                          *pages * kOperatorsPerPage * cpu_operator_cost;
  const Cost entry_cost = cost_per_entry(*path, list_length(quals));
  Cost run_cost = pages_cost + entries * entry_cost;
  if (list_length(get_quals_from_indexclauses(followed)) < list_length(quals)) {
    // A filter decodes each entry that the search has found, and calls the operator.
    const Selectivity found =
        clauselist_selectivity(root, get_quals_from_indexclauses(followed),
                               static_cast<int>(index->rel->relid), JOIN_INNER, nullptr);
    run_cost += found * index->tuples * (cpu_index_tuple_cost + cpu_operator_cost);
  }
  *startup_cost = index_other_operands_eval_cost(root, quals) +
                  kOperatorsPerPage * cpu_operator_cost * profile.generations;

  if (path->indexorderbys == NIL) {
    const double counted =
        std::max({1.0, index->tuples, static_cast<double>(profile.counted_entries)});
    const double clustered =
        std::min(1.0, static_cast<double>(profile.clustered_entries) / counted);
    *correlation = heap_correlation(root, *path, followed, *selectivity, clustered);
    *total_cost = *startup_cost + run_cost;
    return;
  }

  // Every entry passes through a queue that holds one layer of leaves.
  const double layer = std::min(1.0, grid.touched(linitial_int(path->indexorderbycols)) / *pages);
  run_cost += entries * 2 * cpu_operator_cost * std::log2(2 + layer * entries);
  const Cost first_row = cost_of_first_row(root, *path, followed, profile, grid,
                                           pages_cost / *pages, entry_cost + 2 * cpu_operator_cost);
  *correlation = heap_correlation(root, *path, followed, *selectivity, 0);
  *total_cost = *startup_cost + std::max(run_cost, first_row);
  // This may pass the index's total. The server adds the table's share to that alone.
  *startup_cost += std::max(first_row, cost_of_hope(root, *path, *selectivity, run_cost));
}

}  // namespace ubtree
