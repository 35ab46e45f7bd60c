#pragma once

#include "server/server.h"

namespace ubtree {

// The aggregate scans of one table, through the index that makes them cheapest.
struct ScanPaths {
  Path* whole = nullptr;   // null if no index will do
  Path* shared = nullptr;  // among parallel workers; null if the scan is too small for that
};

// The target has group keys and partial Aggrefs of the table's columns. A path's rows are the
// groups, of which it may expect fewer than the server.
ScanPaths aggregate_scan_paths(PlannerInfo* root, RelOptInfo& table, PathTarget* target,
                               double estimated_groups, bool may_share);

}  // namespace ubtree
