// What the planner cannot find out from the catalog. It opens a table's indexes, and so loads this
// library, before it calls the hook for that table.
#include "planner/entry_points.h"
#include "planner/planned_index.h"
#include "server/lists.h"

namespace ubtree {
namespace {

set_rel_pathlist_hook_type next_hook = nullptr;

// A partitioned table, or a UNION ALL, has the sum of its children's rows. Joins are sized by that.
void correct_ancestors(PlannerInfo* root, const RelOptInfo& rel, double more_rows) {
  for (Index table = rel.relid;
       root->append_rel_array != nullptr && root->append_rel_array[table] != nullptr;) {
    table = root->append_rel_array[table]->parent_relid;
    RelOptInfo& parent = *root->simple_rel_array[table];
    parent.rows = clamp_row_est(parent.rows + more_rows);
    parent.tuples = std::max(parent.tuples, parent.rows);
  }
}

void correct_row_estimate(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  estimate_new_rows(root, index);
  bool changed = false;
  for (RestrictInfo* clause : items<RestrictInfo>(rel.baserestrictinfo)) {
    changed |= improve_estimate(root, index, *clause);
  }
  if (!changed) return;
  set_rows(root, rel,
           rel.tuples * clauselist_selectivity(root, rel.baserestrictinfo, 0, JOIN_INNER, nullptr));
}

void add_paths_of(PlannerInfo* root, IndexOptInfo& index) {
  add_derived_paths(root, *index.rel, index);
  add_bitmap_path(root, index);
  add_sorted_paths(root, *index.rel, index);
}

// Another module's hook, before or after ours, may throw a table's paths away and have the server
// make them again, under settings of its own and from fewer indexes: pg_hint_plan does. The server
// calls no hook then, but it asks what a path costs. With predOK it makes one even without clauses.
void watch_for_remaking(IndexOptInfo& index, bool watch) {
  index.amcostestimate = reinterpret_cast<decltype(index.amcostestimate)>(
      watch ? estimate_remade_path : estimate_cost);
  if (index.indpred == NIL) index.predOK = watch;
}

void add_paths(PlannerInfo* root, RelOptInfo* rel, Index table, RangeTblEntry* entry) {
  const bool scannable = entry->rtekind == RTE_RELATION && !entry->inh &&
                         entry->tablesample == nullptr && !IS_DUMMY_REL(rel);
  List* served = NIL;
  for (IndexOptInfo* index : items<IndexOptInfo>(scannable ? rel->indexlist : NIL)) {
    if (!is_ours(*index) || (index->indpred != NIL && !index->predOK)) continue;
    correct_row_estimate(root, *rel, *index);
    add_paths_of(root, *index);
    served = lappend(served, index);
  }
  if (next_hook != nullptr || set_rel_pathlist_hook != add_paths) {
    for (IndexOptInfo* index : items<IndexOptInfo>(served)) watch_for_remaking(*index, true);
  }
  if (next_hook != nullptr) next_hook(root, rel, table, entry);
}

}  // namespace

void estimate_remade_path(PlannerInfo* root, IndexPath* path, double loop_count, Cost* startup_cost,
                          Cost* total_cost, Selectivity* selectivity, double* correlation,
                          double* pages) {
  IndexOptInfo& index = *path->indexinfo;
  watch_for_remaking(index, false);
  // Once the cheapest path is chosen, others may point to the table's paths.
  if (index.rel->cheapest_total_path == nullptr) add_paths_of(root, index);
  estimate_cost(root, path, loop_count, startup_cost, total_cost, selectivity, correlation, pages);
}

// The rows were estimated before any path was made, and no path's cost depends much on them.
void set_rows(PlannerInfo* root, RelOptInfo& rel, double rows) {
  const double before = std::exchange(rel.rows, clamp_row_est(rows));
  correct_ancestors(root, rel, rel.rows - before);
  for (ParamPathInfo* join : items<ParamPathInfo>(rel.ppilist)) {
    join->ppi_rows = get_parameterized_baserel_size(root, &rel, join->ppi_clauses);
  }
  for (const List* paths : {rel.pathlist, rel.partial_pathlist}) {
    for (Path* path : items<Path>(paths)) {
      path->rows = path->param_info != nullptr ? path->param_info->ppi_rows
                                               : clamp_row_est(path->rows * rel.rows / before);
    }
  }
}

void install_planner_hook() { next_hook = std::exchange(set_rel_pathlist_hook, add_paths); }

}  // namespace ubtree
