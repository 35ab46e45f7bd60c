// The part of the space that a query asks for.
#pragma once

#include <span>

#include "base/memory.h"
#include "space/shape.h"

namespace ubtree {

// Disjoint, ascending ranges.
using RangeList = std::span<const OrdinalRange>;

// The ranges of `list` that meet `range`.
RangeList overlapping(RangeList list, OrdinalRange range);

bool list_holds(RangeList list, Ordinal ordinal);

// A shape in the dimensions from `first` on.
struct PlacedShape {
  const Shape* shape;
  unsigned first;
  unsigned dimensions;
};

// A box, in any dimension of which only some ranges of ordinals may count, and which shapes may cut
// further. Lists in several dimensions stand for all their combinations, which are never spelled
// out.
class Region {
 public:
  // The whole space.
  explicit Region(unsigned dimensions);

  void narrow(unsigned dimension, const Span& span);

  // Keeps what lies in one of `ranges`, which may overlap and come in any order. The region goes
  // on using their memory, and may take more from `allocator`.
  void narrow(unsigned dimension, std::span<OrdinalRange> ranges, Allocator& allocator);

  // Shapes past the first few are left to the recheck.
  void narrow(const PlacedShape& shape);

  // Of a row with several entries, keeps one.
  void keep_first_parts() { first_parts_only_ = true; }

  unsigned dimensions() const { return dimensions_; }
  bool empty() const { return empty_; }
  const Box& box() const { return box_; }

  bool first_parts_only() const { return first_parts_only_; }
  std::span<const PlacedShape> shapes() const { return {shapes_.data(), shape_count_}; }

  // Whether the region fills a box of cells, with no holes in it.
  bool is_solid() const;

  // One bit for each dimension that has a condition.
  unsigned narrowed() const { return narrowed_; }

  // Empty if the dimension has no list.
  RangeList list(unsigned dimension) const { return lists_[dimension]; }

  // Looks only at the narrowed() dimensions of `box`.
  Overlap classify(const Box& box) const;

  // Leaves the shapes out.
  Overlap classify(unsigned dimension, const Span& span) const;

 private:
  Box box_;
  std::array<RangeList, kMaxDimensions> lists_;
  std::array<PlacedShape, kMaxDimensions> shapes_;
  size_t shape_count_ = 0;
  unsigned dimensions_;
  unsigned narrowed_ = 0;
  unsigned listed_ = 0;
  bool empty_ = false;
  bool first_parts_only_ = false;
};

}  // namespace ubtree
