#pragma once

#include "server/server.h"

namespace ubtree {

// PostgreSQL estimates a condition on a multirange from the range around all its parts, and takes
// ?# on paths to hold for every other row. If the clause is one of these, on the index's column
// with parts and against a constant, this asks the index instead. Returns whether it has changed
// the clause's selectivity.
bool estimate_by_parts(PlannerInfo* root, IndexOptInfo& info, RestrictInfo& clause);

}  // namespace ubtree
