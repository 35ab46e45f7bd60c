// Where to part two pages.
//
// The fewer leading bits a separator needs, the larger the block of the grid whose edge it follows.
// Pages parted that way are nearly boxes; others have fringes that drag queries in from afar.
#pragma once

#include <span>

#include "page/inner.h"

namespace ubtree {

// The left page may get from `fewest` to `most` entries or children.
struct CutWindow {
  size_t fewest;
  size_t most;

  // Leaves each side at least `min_fill` percent of `count`, which must be 2 or more.
  static CutWindow around_middle(size_t count, unsigned min_fill);
};

struct Cut {
  size_t left_count;
  Key separator;  // the right page's low fence
};

// The shortest key that is above `left` and not above `right`. Requires left < right.
Key shortest_separator(const Key& left, const Key& right);

// Both require ascending keys, and a window that leaves something on each side.
Cut cut_entries(EntrySpan entries, CutWindow window);
Cut cut_children(std::span<const Child> children, CutWindow window);

}  // namespace ubtree
