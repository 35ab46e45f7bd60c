#pragma once

#include "tree/tree.h"

namespace ubtree {

// Appends about `wanted` entries, from at most a few hundred leaves that are evenly spaced along
// the curve. Some may come twice. Returns an estimate of the number of leaves, which is zero if the
// generation has been retired.
double probe_entries(const Tree& tree, size_t wanted, EntryArray& entries, Allocator& allocator);

// The same for all generations, each by its share of the entries. They are as their own maps have
// projected them. Returns an estimate of the number of all leaves.
double probe_forest(const Tree& newest, const Meta& meta, size_t wanted, EntryArray& entries,
                    Allocator& allocator);

}  // namespace ubtree
