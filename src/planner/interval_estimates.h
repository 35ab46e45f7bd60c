// Row estimates for conditions on the two ends of an interval. The server knows nothing of
// OVERLAPS or of lower(r), and takes `lo <= x` and `hi >= x` for independent.
#pragma once

#include "planner/implications.h"

namespace ubtree {

// Caches better selectivities in the table's clauses, and corrects its rows. Of two clauses that
// enclose a value, one is replaced in the index's own list by a copy, whose selectivity holds only
// beside the other. Returns whether that has happened.
bool estimate_intervals(PlannerInfo* root, IndexOptInfo& index, const Implications& implications);

}  // namespace ubtree
