#include "page/removal.h"

namespace ubtree {
namespace {

bool may_shrink(const Leaf& leaf, unsigned c, const PlaceSet& unwanted) {
  const Column& column = leaf.column(c);
  if (column.marks_offset != 0) return true;
  if (column.low >= column.high) return false;
  bool outermost = false;
  unwanted.for_each([&](size_t place) {
    const Ordinal ordinal = leaf.coordinate(c, place).ordinal();
    outermost |= ordinal == column.low || ordinal == column.high;
  });
  return outermost;
}

void shrink_extent(const Leaf& leaf, unsigned c, const PlaceSet& kept, Patch& patch) {
  Span extent = Span::none();
  kept.for_each([&](size_t place) {
    const Span span = Span::at(leaf.coordinate(c, place));
    extent.low = std::min(extent.low, span.low);
    extent.high = std::max(extent.high, span.high);
    extent.marks |= span.marks;
  });
  const Column& column = leaf.column(c);
  const size_t at = columns_offset(leaf.layout()) + c * sizeof(Column);
  const auto change = [&](size_t offset, auto from, auto to) {
    if (from != to) patch.put(at + offset, sizeof to, to);
  };
  change(offsetof(Column, low), column.low, extent.low);
  change(offsetof(Column, high), column.high, extent.high);
  change(offsetof(Column, marks), column.marks, extent.marks);
}

void move_entry(const Leaf& leaf, size_t from, size_t to, Patch& patch) {
  for (unsigned c = 0; c < column_count(leaf.layout()); ++c) {
    const Column& column = leaf.column(c);
    patch.put(column.numbers_offset + to * column.width, column.width, leaf.numbers(c)[from]);
    if (column.marks_offset != 0) patch.put(column.marks_offset + to, 1, leaf.marks(c)[from]);
  }
}

}  // namespace

bool describe_removal(const Leaf& leaf, const PlaceSet& unwanted, Patch& patch) {
  const size_t columns = column_count(leaf.layout());
  const size_t count = unwanted.count();
  if (count == leaf.count() || 1 + (2 * count + 3) * columns > Patch::kMaxFragments) return false;

  const size_t remaining = leaf.count() - count;
  PlaceSet kept(leaf.count(), true);
  unwanted.for_each([&](size_t place) { kept.reset(place); });
  patch.put(offsetof(Head, count), sizeof(Head::count), remaining);
  for (unsigned c = 0; c < columns; ++c) {
    if (may_shrink(leaf, c, unwanted)) shrink_extent(leaf, c, kept, patch);
  }
  size_t from = remaining;
  unwanted.for_each([&](size_t gap) {
    if (gap >= remaining) return;
    while (!kept.has(from)) ++from;
    move_entry(leaf, from++, gap, patch);
  });
  return true;
}

}  // namespace ubtree
