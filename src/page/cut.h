// Where to part two pages.
//
// The fewer leading bits a separator needs, the larger the block of the grid whose edge it follows.
// Pages parted that way are nearly boxes; others have fringes that drag queries in from afar.
//
// A BUB-Tree would rather cut at a wide gap between addresses, which then lies in neither page's
// bounds. The fence goes to the greatest block edge in the gap, so that a later insert there joins
// the side with which it shares the longer prefix, and widens that as little as possible.
#pragma once

#include <optional>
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

// The widest gap in the window, if it is worth a cut: a fifth of the addresses that the entries
// span, and those not so few that they are bound to be dense.
std::optional<Cut> cut_entries_at_gap(EntrySpan entries, CutWindow window);
std::optional<Cut> cut_children_at_gap(std::span<const Child> children, CutWindow window);

// The addresses between the last of one page and the first of the next. Zero if either is empty.
Wide gap_between(const Bounds& left, const Bounds& right);

}  // namespace ubtree
