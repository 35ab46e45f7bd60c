// What the planner's helpers read of an index, and what they do with it.
#pragma once

#include "index/open_index.h"

namespace ubtree {

bool is_ours(const IndexOptInfo& info);

// The index is locked already, and must not be hypothetical.
Schema schema_of(const IndexOptInfo& info);
Profile profile_of(const IndexOptInfo& info);

// cost.cpp: the part of an index path's cost that goes into handing out one entry. The aggregate
// scan hands out none, and takes it off.
Cost cost_per_entry(int quals);

// estimates.cpp: if the index can tell the clause's selectivity better than the server, caches that
// in the clause and returns true.
bool improve_estimate(PlannerInfo* root, IndexOptInfo& info, RestrictInfo& clause);

// boolean_clauses.cpp: returns whether there were any.
bool rewrite_boolean_clauses(PlannerInfo* root, IndexOptInfo& index);

// sorted_paths.cpp
void add_sorted_paths(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index);
bool is_sorted_path(const IndexPath& path);  // by columns, and not by a distance

}  // namespace ubtree
