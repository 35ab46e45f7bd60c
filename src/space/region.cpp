#include "space/region.h"

#include <algorithm>

namespace ubtree {
namespace {

// Sorts `ranges` in place, drops the empty ones and joins those that touch.
RangeList normalize(std::span<OrdinalRange> ranges) {
  std::sort(ranges.begin(), ranges.end(),
            [](const OrdinalRange& a, const OrdinalRange& b) { return a.low < b.low; });
  size_t count = 0;
  for (const OrdinalRange range : ranges) {
    if (range.empty()) continue;
    if (count > 0 && (range.low == 0 || range.low - 1 <= ranges[count - 1].high)) {
      ranges[count - 1].high = std::max(ranges[count - 1].high, range.high);
    } else {
      ranges[count++] = range;
    }
  }
  return ranges.first(count);
}

RangeList intersection(RangeList a, RangeList b, Allocator& allocator) {
  Vector<OrdinalRange> common(allocator);
  for (const OrdinalRange& outer : a) {
    for (const OrdinalRange& inner : overlapping(b, outer)) {
      common.push_back({std::max(outer.low, inner.low), std::min(outer.high, inner.high)});
    }
  }
  return {common.data(), common.size()};
}

RangeList::iterator first_reaching(RangeList list, Ordinal ordinal) {
  return std::partition_point(list.begin(), list.end(),
                              [&](const OrdinalRange& range) { return range.high < ordinal; });
}

Overlap classify_list(RangeList list, OrdinalRange range) {
  const auto first = first_reaching(list, range.low);
  if (first == list.end() || first->low > range.high) return Overlap::kMisses;
  return first->holds(range.low) && first->holds(range.high) ? Overlap::kContains
                                                             : Overlap::kOverlaps;
}

}  // namespace

RangeList overlapping(RangeList list, OrdinalRange range) {
  const auto first = first_reaching(list, range.low);
  const auto end = std::partition_point(
      first, list.end(), [&](const OrdinalRange& other) { return other.low <= range.high; });
  return {first, end};
}

bool list_holds(RangeList list, Ordinal ordinal) {
  // Runs for every entry of a leaf, where a branch on the comparison would be a coin toss.
  const OrdinalRange* at = list.data();
  for (size_t count = list.size(); count > 1; count -= count / 2) {
    at += at[count / 2].low <= ordinal ? count / 2 : 0;
  }
  return !list.empty() && at->holds(ordinal);
}

Region::Region(unsigned dimensions) : dimensions_(dimensions) { box_.fill(Span::all()); }

void Region::narrow(unsigned dimension, const Span& span) {
  box_[dimension].intersect(span);
  narrowed_ |= 1U << dimension;
  if (box_[dimension].empty()) empty_ = true;
}

void Region::narrow(unsigned dimension, std::span<OrdinalRange> ranges, Allocator& allocator) {
  RangeList list = normalize(ranges);
  if (!lists_[dimension].empty()) list = intersection(lists_[dimension], list, allocator);
  if (list.empty()) {
    narrow(dimension, Span::none());
    return;
  }
  narrow(dimension, Span{list.front().low, list.back().high, kOrdinalMarks});
  if (list.size() > 1) {
    lists_[dimension] = list;
    listed_ |= 1U << dimension;
  }
}

void Region::narrow(const PlacedShape& shape) {
  if (shape_count_ == shapes_.size()) return;
  shapes_[shape_count_++] = shape;
  narrowed_ |= low_bits(shape.dimensions) << shape.first;
}

bool Region::is_solid() const {
  // Empty values lie beyond all ordinals.
  const auto has_hole = [](const Span& span) {
    return (span.marks & mark_set(Mark::kEmpty)) != 0 && span.has_ordinals() &&
           span.high != kLastOrdinal;
  };
  const auto cuts = [](const PlacedShape& placed) { return placed.shape->cuts_boxes(); };
  return listed_ == 0 && std::ranges::none_of(shapes(), cuts) &&
         std::none_of(box_.begin(), box_.begin() + dimensions_, has_hole);
}

Overlap Region::classify(unsigned dimension, const Span& span) const {
  const Overlap overlap = box_[dimension].classify(span);
  if (lists_[dimension].empty() || overlap == Overlap::kMisses) return overlap;
  return std::min(overlap, classify_list(lists_[dimension], {span.low, span.high}));
}

Overlap Region::classify(const Box& box) const {
  Overlap result = Overlap::kContains;
  for (unsigned rest = narrowed_; rest != 0 && result != Overlap::kMisses; rest &= rest - 1) {
    const unsigned d = std::countr_zero(rest);
    result = std::min(result, classify(d, box[d]));
  }
  for (const PlacedShape& placed : shapes()) {
    if (result != Overlap::kMisses) {
      result = std::min(result, placed.shape->classify(&box[placed.first]));
    }
  }
  return result;
}

}  // namespace ubtree
