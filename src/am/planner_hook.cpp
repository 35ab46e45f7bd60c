// What the planner cannot find out from the catalog. It opens a table's indexes, and so loads this
// library, before it calls the hook for that table.
#include "am/entry_points.h"
#include "am/planned_index.h"
#include "server/lists.h"

namespace ubtree {
namespace {

set_rel_pathlist_hook_type next_hook = nullptr;

// The rows were estimated before any path was made, and no path's cost depends much on them.
void correct_row_estimate(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  bool changed = false;
  for (RestrictInfo* clause : items<RestrictInfo>(rel.baserestrictinfo)) {
    changed |= improve_estimate(root, index, *clause);
  }
  if (!changed) return;
  const double before = rel.rows;
  set_baserel_size_estimates(root, &rel);
  for (const List* paths : {rel.pathlist, rel.partial_pathlist}) {
    for (Path* path : items<Path>(paths)) {
      path->rows = clamp_row_est(path->rows * rel.rows / before);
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
