#pragma once

#include "page/place_set.h"

namespace ubtree {

// Describes how to take a few entries out of a leaf: its last ones move into the gaps. The columns
// keep their widths, and their extents stay exact. Returns false if the entries are too many for a
// patch, or are all that the leaf has.
[[nodiscard]] bool describe_removal(const Leaf& leaf, const PlaceSet& unwanted, Patch& patch);

}  // namespace ubtree
