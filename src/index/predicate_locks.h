// SERIALIZABLE. A scan locks its region and an insert looks for locks around its entry, under names
// that are no pages: see space/signposts.h, and docs/safety.md for why nothing is missed.
#pragma once

#include "server/server.h"

#include "space/signposts.h"
#include "tree/tree.h"

namespace ubtree {

// The snapshot may be null.
inline bool needs_predicate_locks(Snapshot snapshot) {
  return IsolationIsSerializable() && snapshot != nullptr && IsMVCCSnapshot(snapshot);
}

// The lock counts only if `newest` is found to be the newest generation afterwards too. The scan
// must go by that later reading of the metapage.
void lock_region(Relation index, Snapshot snapshot, const Tree& newest, const Region& region);

// For an entry that is in the index already. `newest` must have been looked up since.
void check_predicate_locks(Relation index, const Tree& newest, Entry& entry);

}  // namespace ubtree
