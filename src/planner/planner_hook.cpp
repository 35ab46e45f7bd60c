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

// The rows were estimated before any path was made, and no path's cost depends much on them.
void correct_row_estimate(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  bool changed = false;
  for (RestrictInfo* clause : items<RestrictInfo>(rel.baserestrictinfo)) {
    changed |= improve_estimate(root, index, *clause);
  }
  if (!changed) return;
  const double before = rel.rows;
  set_baserel_size_estimates(root, &rel);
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

void add_paths(PlannerInfo* root, RelOptInfo* rel, Index table, RangeTblEntry* entry) {
  const bool scannable = entry->rtekind == RTE_RELATION && !entry->inh &&
                         entry->tablesample == nullptr && !IS_DUMMY_REL(rel);
  for (IndexOptInfo* index : items<IndexOptInfo>(scannable ? rel->indexlist : NIL)) {
    if (!is_ours(*index) || (index->indpred != NIL && !index->predOK)) continue;
    correct_row_estimate(root, *rel, *index);
    if (rewrite_boolean_clauses(root, *index)) create_index_paths(root, rel);
    add_sorted_paths(root, *rel, *index);
  }
  if (next_hook != nullptr) next_hook(root, rel, table, entry);
}

}  // namespace

void install_planner_hook() { next_hook = std::exchange(set_rel_pathlist_hook, add_paths); }

}  // namespace ubtree
