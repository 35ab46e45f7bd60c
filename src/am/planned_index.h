// What the planner's helpers read of an index.
#pragma once

#include "am/open_index.h"

namespace ubtree {

bool is_ours(const IndexOptInfo& info);

// The index is locked already, and must not be hypothetical.
Schema schema_of(const IndexOptInfo& info);
Profile profile_of(const IndexOptInfo& info);

// PostgreSQL takes `column <@ range` for 0.5% of the rows, however wide the range. If `clause` is
// such a condition on a key column, and its range is known, this caches a better estimate in it
// and returns true.
bool estimate_containment(PlannerInfo* root, IndexOptInfo& info, RestrictInfo& clause);

}  // namespace ubtree
