#pragma once

namespace ubtree {

// paths.cpp: defines ubtree.enable_aggregates, and lets the planner consider the aggregate scan.
void install_aggregate_scan();

}  // namespace ubtree
