#include "page/cut.h"

namespace ubtree {
namespace {

constexpr unsigned kLeastGapShare = 5;  // as a divisor
constexpr Wide kLeastRegion = 1 << 16;

// `gap_before(i)` is the gap that a cut would have with i entries or children on its left.
template <typename Gap>
std::optional<size_t> widest_gap(CutWindow window, Wide region, Gap gap_before) {
  if (region < kLeastRegion) return std::nullopt;
  std::optional<size_t> best;
  Wide widest = region / kLeastGapShare;
  for (size_t i = window.fewest; i <= window.most; ++i) {
    if (gap_before(i) <= widest) continue;
    widest = gap_before(i);
    best = i;
  }
  return best;
}

}  // namespace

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

std::optional<Cut> cut_entries_at_gap(EntrySpan entries, CutWindow window) {
  const auto address = [&](size_t i) { return entries[i].key.address.wide(); };
  const std::optional<size_t> best =
      widest_gap(window, address(entries.size() - 1) - address(0),
                 [&](size_t i) { return address(i) - address(i - 1); });
  if (!best) return std::nullopt;
  return cut_entries(entries, {*best, *best});
}

std::optional<Cut> cut_children_at_gap(std::span<const Child> children, CutWindow window) {
  const Bounds& first = children.front().bounds;
  const Bounds& last = children.back().bounds;
  if (first.empty() || last.empty()) return std::nullopt;
  const std::optional<size_t> best =
      widest_gap(window, last.last.wide() - first.first.wide(),
                 [&](size_t i) { return gap_between(children[i - 1].bounds, children[i].bounds); });
  if (!best) return std::nullopt;
  return Cut{*best, children[*best].low};
}

Wide gap_between(const Bounds& left, const Bounds& right) {
  if (left.empty() || right.empty() || right.first < left.last) return 0;
  return right.first.wide() - left.last.wide();
}

}  // namespace ubtree
