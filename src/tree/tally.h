#pragma once

#include "tree/tree.h"

namespace ubtree {

// About how many entries lie in a region. Of the pages that it meets on each level, at most
// `pages_per_level` are read, evenly spaced along the curve. If there are no more, it is exact.
double tally_entries(const Tree& tree, const Region& region, size_t pages_per_level,
                     Allocator& allocator);

}  // namespace ubtree
