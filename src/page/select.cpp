#include "page/select.h"

namespace ubtree {
namespace {

// With more ranges than this on a page, searching them for each entry beats a pass for each range.
constexpr size_t kFewRanges = 16;

// One bit for each entry of a leaf.
class Bits {
 public:
  Bits(size_t count, bool set) : count_(count), size_((count + 63) / 64) {
    std::fill_n(words_.begin(), size_, set ? ~uint64_t{0} : 0);
    if (count % 64 != 0) words_[size_ - 1] &= low_bits(count % 64);
  }

  uint64_t* words() { return words_.data(); }
  Bits cleared() const { return {count_, false}; }
  void reset(size_t i) { words_[i / 64] &= ~(uint64_t{1} << (i % 64)); }
  void operator|=(const Bits& other) {
    for (size_t w = 0; w < size_; ++w) words_[w] |= other.words_[w];
  }

  template <typename Visitor>
  void for_each(Visitor visit) const {
    for (size_t w = 0; w < size_; ++w) {
      for (uint64_t rest = words_[w]; rest != 0; rest &= rest - 1) {
        visit(64 * w + std::countr_zero(rest));
      }
    }
  }

 private:
  size_t count_;
  size_t size_;
  std::array<uint64_t, kMaxLeafEntries / 64> words_;
};

void keep_ordinals(const Leaf& leaf, unsigned c, OrdinalRange range, Bits& bits) {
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

void keep_span(const Leaf& leaf, unsigned c, const Span& span, Bits& bits) {
  const Column& column = leaf.column(c);
  if (column.marks_offset == 0) {
    keep_ordinals(leaf, c, span.ordinals(static_cast<Mark>(std::countr_zero(column.marks))), bits);
    return;
  }
  Bits kept = bits.cleared();
  for (unsigned rest = column.marks & span.marks; rest != 0; rest &= rest - 1) {
    const unsigned number = std::countr_zero(rest);
    const auto mark = static_cast<Mark>(number);
    Bits marked = bits;
    filter(leaf.marks(c), number, number, marked.words());
    if (has_ordinal(mark)) keep_ordinals(leaf, c, span.ordinals(mark), marked);
    kept |= marked;
  }
  bits = kept;
}

void keep_list(const Leaf& leaf, unsigned c, RangeList list, Bits& bits) {
  const Column& column = leaf.column(c);
  list = overlapping(list, {column.low, column.high});
  if (list.size() <= kFewRanges) {
    Bits kept = bits.cleared();
    for (const OrdinalRange& range : list) {
      Bits inside = bits;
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
  ColumnBox box;
  for (unsigned d = 0; d < placed.dimensions; ++d) box[d] = leaf.column(placed.first + d).extent();
  return placed.shape->classify(box.data());
}

void keep_shape(const Leaf& leaf, const PlacedShape& placed, Bits& bits) {
  const Overlap overlap = classify_extents(leaf, placed);
  if (overlap == Overlap::kMisses) bits = bits.cleared();
  if (overlap != Overlap::kOverlaps) return;
  bits.for_each([&](size_t i) {
    std::array<Coordinate, kMaxColumnDimensions> point;
    for (unsigned d = 0; d < placed.dimensions; ++d) {
      point[d] = leaf.coordinate(placed.first + d, i);
    }
    if (!placed.shape->may_hold(point.data())) bits.reset(i);
  });
}

}  // namespace

void select_entries(const Leaf& leaf, const Region& region, Selection& selection) {
  selection.count = 0;
  if (leaf.count() == 0) return;

  // The extents settle many pages, and many dimensions of the others, before an array is touched.
  unsigned cutting = 0;
  for (unsigned rest = region.narrowed(); rest != 0; rest &= rest - 1) {
    const unsigned d = std::countr_zero(rest);
    const Overlap overlap = region.classify(d, leaf.column(d).extent());
    if (overlap == Overlap::kMisses) return;
    if (overlap == Overlap::kOverlaps) cutting |= 1U << d;
  }
  if (cutting == 0 && region.shapes().empty() && !region.first_parts_only()) {
    selection.select_all(leaf.count());
    return;
  }

  Bits bits(leaf.count(), true);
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

  size_t count = 0;
  bits.for_each([&](size_t i) { selection.places[count++] = static_cast<uint16_t>(i); });
  selection.count = count;
}

}  // namespace ubtree
