#include "page/select.h"

#include "base/cpu.h"

namespace ubtree {
namespace {

// With more ranges than this on a page, searching them for each entry beats a pass for each range.
constexpr size_t kFewRanges = 16;

void keep_ordinals(const Leaf& leaf, unsigned c, OrdinalRange range, PlaceSet& bits) {
  const Column& column = leaf.column(c);
  if (range.low <= column.low && column.high <= range.high) return;

  const PackedArray numbers = leaf.numbers(c);
  if (range.high >= column.base) {
    const uint64_t low =
        range.low <= column.base ? 0 : (range.low - column.base - 1) / column.stride + 1;
    const uint64_t high = std::min((range.high - column.base) / column.stride, numbers.greatest());
    if (low <= high) {
      if (numbers.width > 0) filter(numbers, low, high, bits.words());
      return;
    }
  }
  bits = bits.cleared();
}

void keep_span(const Leaf& leaf, unsigned c, const Span& span, PlaceSet& bits) {
  const Column& column = leaf.column(c);
  if (column.marks_offset == 0) {
    keep_ordinals(leaf, c, span.ordinals(static_cast<Mark>(std::countr_zero(column.marks))), bits);
    return;
  }
  PlaceSet kept = bits.cleared();
  for (unsigned rest = column.marks & span.marks; rest != 0; rest &= rest - 1) {
    const unsigned number = std::countr_zero(rest);
    const auto mark = static_cast<Mark>(number);
    PlaceSet marked = bits;
    filter(leaf.marks(c), number, number, marked.words());
    if (has_ordinal(mark)) keep_ordinals(leaf, c, span.ordinals(mark), marked);
    kept |= marked;
  }
  bits = kept;
}

void keep_list(const Leaf& leaf, unsigned c, RangeList list, PlaceSet& bits) {
  const Column& column = leaf.column(c);
  list = overlapping(list, {column.low, column.high});
  if (list.size() <= kFewRanges) {
    PlaceSet kept = bits.cleared();
    for (const OrdinalRange& range : list) {
      PlaceSet inside = bits;
      keep_ordinals(leaf, c, range, inside);
      kept |= inside;
    }
    bits = kept;
    return;
  }
  const PackedArray numbers = leaf.numbers(c);
  bits.for_each([&](size_t i) {
    if (!list_holds(list, column.base + numbers[i] * column.stride)) bits.reset(i);
  });
}

Overlap classify_extents(const Leaf& leaf, const PlacedShape& placed) {
  Box box;
  for (unsigned d = 0; d < placed.dimensions; ++d) box[d] = leaf.column(placed.first + d).extent();
  return placed.shape->classify(box.data());
}

void keep_shape(const Leaf& leaf, const PlacedShape& placed, PlaceSet& bits) {
  const Overlap overlap = classify_extents(leaf, placed);
  if (overlap == Overlap::kMisses) bits = bits.cleared();
  if (overlap != Overlap::kOverlaps) return;
  bits.for_each([&](size_t i) {
    std::array<Coordinate, kMaxDimensions> point;
    for (unsigned d = 0; d < placed.dimensions; ++d) {
      point[d] = leaf.coordinate(placed.first + d, i);
    }
    if (!placed.shape->may_hold(point.data())) bits.reset(i);
  });
}

}  // namespace

void select_entries(const Leaf& leaf, const Region& region, PlaceSet& bits) {
  bits.assign(0, false);
  if (leaf.count() == 0) return;

  // The extents settle many pages, and many dimensions of the others, before an array is touched.
  unsigned cutting = 0;
  for (unsigned rest = region.narrowed(); rest != 0; rest &= rest - 1) {
    const unsigned d = std::countr_zero(rest);
    const Overlap overlap = region.classify(d, leaf.column(d).extent());
    if (overlap == Overlap::kMisses) return;
    if (overlap == Overlap::kOverlaps) cutting |= 1U << d;
  }

  for (unsigned rest = cutting; rest != 0; rest &= rest - 1) {
    const PackedArray numbers = leaf.numbers(std::countr_zero(rest));
    prefetch(numbers.data, numbers.count * numbers.width);
  }
  bits.assign(leaf.count(), true);
  for (unsigned rest = cutting; rest != 0; rest &= rest - 1) {
    const unsigned d = std::countr_zero(rest);
    keep_span(leaf, d, region.box()[d], bits);
  }
  for (unsigned rest = cutting; rest != 0; rest &= rest - 1) {
    const unsigned d = std::countr_zero(rest);
    if (!region.list(d).empty()) keep_list(leaf, d, region.list(d), bits);
  }
  if (region.first_parts_only()) keep_ordinals(leaf, part_column(leaf.layout()), {0, 0}, bits);
  for (const PlacedShape& placed : region.shapes()) keep_shape(leaf, placed, bits);
}

}  // namespace ubtree
