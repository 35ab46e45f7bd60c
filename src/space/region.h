// The part of the space that a query asks for.
#pragma once

#include <span>

#include "base/memory.h"
#include "space/box.h"

namespace ubtree {

// Disjoint, ascending ranges.
using RangeList = std::span<const OrdinalRange>;

// The ranges of `list` that meet `range`.
RangeList overlapping(RangeList list, OrdinalRange range);

bool list_holds(RangeList list, Ordinal ordinal);

// A box, in any dimension of which only some ranges of ordinals may count. Lists in several
// dimensions stand for all their combinations, which are never spelled out.
class Region {
 public:
  // The whole space.
  explicit Region(unsigned dimensions);

  void narrow(unsigned dimension, const Span& span);

  // Keeps what lies in one of `ranges`, which may overlap and come in any order. The region goes
  // on using their memory, and may take more from `allocator`.
  void narrow(unsigned dimension, std::span<OrdinalRange> ranges, Allocator& allocator);

  unsigned dimensions() const { return dimensions_; }
  bool empty() const { return empty_; }
  const Box& box() const { return box_; }

  // Whether box() is all there is to the region.
  bool is_box() const { return listed_ == 0; }

  // One bit for each dimension that has a condition.
  unsigned narrowed() const { return narrowed_; }

  // Empty if the dimension has no list.
  RangeList list(unsigned dimension) const { return lists_[dimension]; }

  // Looks only at the narrowed() dimensions of `box`.
  Overlap classify(const Box& box) const;
  Overlap classify(unsigned dimension, const Span& span) const;

 private:
  Box box_;
  std::array<RangeList, kMaxDimensions> lists_;
  unsigned dimensions_;
  unsigned narrowed_ = 0;
  unsigned listed_ = 0;
  bool empty_ = false;
};

}  // namespace ubtree
