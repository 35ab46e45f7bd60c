// Opens a new generation when the data has outgrown the newest map.
#pragma once

#include "tree/tree.h"

namespace ubtree {

// To be called, with no page locked, after a leaf was split to make room for `entry`. Now and then
// this reads a few hundred leaves and learns a map, during which it keeps nobody waiting.
void note_split(const Tree& tree, const Entry& entry, bool in_key_order, Allocator& allocator);

}  // namespace ubtree
