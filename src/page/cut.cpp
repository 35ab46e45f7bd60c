#include "page/cut.h"

namespace ubtree {

CutWindow CutWindow::around_middle(size_t count, unsigned min_fill) {
  const size_t fewest = std::clamp<size_t>(count * min_fill / 100, 1, count / 2);
  return {fewest, count - fewest};
}

Key shortest_separator(const Key& left, const Key& right) {
  if (left.address == right.address) {
    return {right.address, right.row & ~low_bits(std::bit_width(left.row ^ right.row) - 1)};
  }
  const unsigned dropped = wide_width(left.address.wide() ^ right.address.wide()) - 1;
  return {Address::of(right.address.wide() & ~wide_low_bits(dropped)), 0};
}

Cut cut_entries(EntrySpan entries, CutWindow window) {
  const Key separator =
      shortest_separator(entries[window.fewest - 1].key, entries[window.most].key);
  size_t left_count = window.fewest;
  while (entries[left_count].key < separator) ++left_count;
  return {left_count, separator};
}

// A fence cannot move, so the choice is among the children's own.
Cut cut_children(std::span<const Child> children, CutWindow window) {
  const auto trailing_zeros = [&](size_t i) {
    const Key& key = children[i].low;
    if (key.row != 0) return std::countr_zero(key.row);
    if (key.address.low != 0) return 64 + std::countr_zero(key.address.low);
    return 128 + std::countr_zero(key.address.high);
  };
  size_t best = window.fewest;
  for (size_t i = best + 1; i <= window.most; ++i) {
    if (trailing_zeros(i) > trailing_zeros(best)) best = i;
  }
  return {best, children[best].low};
}

}  // namespace ubtree
