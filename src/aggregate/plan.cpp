#include "aggregate/plan.h"

#include "planner/planned_index.h"
#include "server/compat.h"

namespace ubtree {
namespace {

bool add_parameters(Node* node, void* list) {
  if (node == nullptr) return false;
  if (IsA(node, Param)) *static_cast<List**>(list) = lappend(*static_cast<List**>(list), node);
  return expression_tree_walker(node, compat::as_callback(add_parameters), list);
}

List* with_target(List* targets, Expr* expression) {
  const auto number = static_cast<AttrNumber>(list_length(targets) + 1);
  return lappend(targets, makeTargetEntry(expression, number, nullptr, false));
}

}  // namespace

List* column_targets(const IndexOptInfo& index) {
  List* targets = NIL;
  for (int i = 0; i < index.ncolumns; ++i) {
    targets = with_target(targets, keeps_values(index, i)
                                       ? nth<TargetEntry>(index.indextlist, i)->expr
                                       : reinterpret_cast<Expr*>(makeBoolConst(false, true)));
  }
  return targets;
}

CustomScan* AggregatePlan::make(const IndexOptInfo& index, List* targets, List* conditions,
                                const List* columns, const List* others) {
  CustomScan* scan = makeNode(CustomScan);
  scan->methods = &kAggregateScanMethods;
  scan->scan.scanrelid = index.rel->relid;
  scan->scan.plan.targetlist = targets;
  scan->custom_scan_tlist = column_targets(index);
  for (const TargetEntry* target : items<TargetEntry>(targets)) {
    scan->custom_scan_tlist = with_target(scan->custom_scan_tlist, target->expr);
  }

  // The server does not look into custom_scan_tlist for the parameters that call for a rescan.
  scan->custom_exprs = list_concat(conditions, others);
  add_parameters(reinterpret_cast<Node*>(targets), &scan->custom_exprs);

  for (const int fixed : {static_cast<int>(index.indexoid), index.ncolumns, list_length(others)}) {
    scan->custom_private = lappend_int(scan->custom_private, fixed);
  }
  scan->custom_private = list_concat(scan->custom_private, columns);
  return scan;
}

}  // namespace ubtree
