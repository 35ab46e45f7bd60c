// What a scan costs, for the planner.
#include "am/entry_points.h"
#include "am/open_index.h"

namespace ubtree {
namespace {

// Finding a page and filtering it, in operator calls.
constexpr double kOperatorsPerPage = 100;

Meta read_meta(const IndexOptInfo& info) {
  Meta meta;
  meta.generation_count = 1;
  if (info.hypothetical) return meta;
  Relation index = index_open(info.indexoid, NoLock);
  BufferPager pager(index);
  meta = Forest(pager, OpenIndex::cached_schema(index).layout()).read_meta();
  index_close(index, NoLock);
  return meta;
}

// The map makes leaves roughly cubes in the space of quantiles, so a column's selectivity is the
// query's extent there. A range meets one more leaf than it covers, and each value of a list is a
// range of its own.
double leaves_touched(PlannerInfo* root, const IndexPath& path, double leaves) {
  const IndexOptInfo& index = *path.indexinfo;
  const double leaves_per_side = std::pow(leaves, 1.0 / index.nkeycolumns);
  double share = 1;
  for (int column = 0; column < index.nkeycolumns; ++column) {
    List* clauses = NIL;
    double ranges = 1;
    for (int i = 0; i < list_length(path.indexclauses); ++i) {
      const IndexClause* clause = list_nth_node(IndexClause, path.indexclauses, i);
      if (clause->indexcol != column) continue;
      clauses = list_concat(clauses, clause->indexquals);
      if (IsA(clause->rinfo->clause, ScalarArrayOpExpr)) {
        const List* arguments = castNode(ScalarArrayOpExpr, clause->rinfo->clause)->args;
        ranges =
            std::max<double>(ranges, estimate_array_length(static_cast<Node*>(lsecond(arguments))));
      }
    }
    if (clauses == NIL) continue;
    const Selectivity extent = clauselist_selectivity(
        root, clauses, static_cast<int>(index.rel->relid), JOIN_INNER, nullptr);
    share *= std::min(1.0, extent + ranges / leaves_per_side);
  }
  return std::ceil(share * leaves);
}

}  // namespace

void estimate_cost(PlannerInfo* root, IndexPath* path, double loop_count, Cost* startup_cost,
                   Cost* total_cost, Selectivity* selectivity, double* correlation, double* pages) {
  IndexOptInfo* index = path->indexinfo;
  const Meta meta = read_meta(*index);
  List* quals = get_quals_from_indexclauses(path->indexclauses);
  *selectivity = clauselist_selectivity(root, add_predicate_to_index_quals(index, quals),
                                        static_cast<int>(index->rel->relid), JOIN_INNER, nullptr);
  const double entries = std::max(1.0, std::min(*selectivity * index->rel->tuples, index->tuples));

  // Beside its leaves, the file has a metapage and a map for each generation.
  const double leaves = std::max(1.0, index->pages - 1.0 - meta.generation_count);
  *pages = std::max(leaves_touched(root, *path, leaves), 1.0) + meta.generation_count - 1;

  double page_cost = 0;
  get_tablespace_page_costs(index->reltablespace, &page_cost, nullptr);
  const double pages_read =
      loop_count > 1
          ? index_pages_fetched(*pages * loop_count, index->pages, index->pages, root) / loop_count
          : *pages;

  *startup_cost = index_other_operands_eval_cost(root, quals) +
                  kOperatorsPerPage * cpu_operator_cost * meta.generation_count;
  *total_cost = *startup_cost + pages_read * page_cost +
                *pages * kOperatorsPerPage * cpu_operator_cost +
                entries * (cpu_index_tuple_cost + cpu_operator_cost * list_length(quals));

  // The planner takes the square of this as the share of heap fetches that are not random.
  *correlation = std::sqrt(
      std::min(1.0, static_cast<double>(meta.clustered_entries) / std::max(1.0, index->tuples)));
}

}  // namespace ubtree
