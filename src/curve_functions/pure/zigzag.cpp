#include "curve_functions/pure/zigzag.h"

#include <algorithm>

namespace ubtree {
namespace {

Wide triangle(uint64_t side) { return Wide{side} * (side + 1) / 2; }

// a - b, or 0 if that is negative.
uint64_t excess(uint64_t a, uint64_t b) { return a > b ? a - b : 0; }

}  // namespace

// Diagonals grow up to the shorter side, keep that length up to the longer one, and then shrink.
Wide Zigzag::start(uint64_t diagonal) const {
  const auto [shorter, longer] = std::minmax(width_, height_);
  if (diagonal <= shorter) return triangle(diagonal);
  if (diagonal <= longer) return triangle(shorter) + Wide{diagonal - shorter} * shorter;
  return Wide{width_} * height_ - triangle(width_ - 1 + height_ - diagonal);
}

Wide Zigzag::along(uint64_t diagonal, Cell x) const {
  return start(diagonal) + (diagonal % 2 == 0 ? x - least_x(diagonal) : greatest_x(diagonal) - x);
}

uint64_t Zigzag::diagonal_of(Address address) const {
  uint64_t low = 0;
  for (uint64_t high = (width_ - 1) + (height_ - 1); low < high;) {
    const uint64_t middle = high - (high - low) / 2;
    if (start(middle) <= address.wide()) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

Cells Zigzag::cells(Address address) const {
  const uint64_t diagonal = diagonal_of(address);
  const auto steps = static_cast<Cell>(address.wide() - start(diagonal));
  const Cell x = diagonal % 2 == 0 ? least_x(diagonal) + steps : greatest_x(diagonal) - steps;
  return {x, diagonal - x};
}

std::optional<Address> Zigzag::next_in(Address from, const CellBox& box) const {
  return next_in(from, diagonal_of(from), box);
}

// Every diagonal between the box's corners meets it, so at most two are tried.
std::optional<Address> Zigzag::next_in(Address from, uint64_t diagonal, const CellBox& box) const {
  for (uint64_t s = std::max(diagonal, box.low[0] + box.low[1]); s <= box.high[0] + box.high[1];
       ++s) {
    const Wide left = along(s, std::max(box.low[0], excess(s, box.high[1])));
    const Wide right = along(s, std::min(box.high[0], s - box.low[1]));
    if (std::max(left, right) >= from.wide()) {
      return Address::of(std::max(from.wide(), std::min(left, right)));
    }
  }
  return std::nullopt;
}

// What lies outside a box is up to four strips, which are boxes too.
std::optional<Address> Zigzag::next_out(Address from, const CellBox& box) const {
  const uint64_t diagonal = diagonal_of(from);
  const CellBox grid{{}, {width_ - 1, height_ - 1}};
  std::optional<Address> least;
  const auto try_strip = [&](unsigned d, Cell low, Cell high) {
    CellBox strip = grid;
    strip.low[d] = low;
    strip.high[d] = high;
    const std::optional<Address> next = next_in(from, diagonal, strip);
    if (next && (!least || *next < *least)) least = next;
  };
  for (unsigned d = 0; d < 2; ++d) {
    if (box.low[d] > 0) try_strip(d, 0, box.low[d] - 1);
    if (box.high[d] < grid.high[d]) try_strip(d, box.high[d] + 1, grid.high[d]);
  }
  return least;
}

uint64_t Zigzag::cut_diagonals(const CellBox& box) const {
  const std::array last_cell{width_ - 1, height_ - 1};
  uint64_t first_whole = 0;
  uint64_t last_whole = last_cell[0] + last_cell[1];
  for (unsigned d = 0; d < 2; ++d) {
    if (box.low[d] > 0) first_whole = std::max(first_whole, box.low[d] + last_cell[1 - d]);
    if (box.high[d] < last_cell[d]) last_whole = std::min(last_whole, box.high[d]);
  }
  const uint64_t meeting = (box.high[0] - box.low[0]) + (box.high[1] - box.low[1]) + 1;
  return meeting - excess(last_whole + 1, first_whole);
}

}  // namespace ubtree
