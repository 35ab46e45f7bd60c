#include "space/grid.h"

namespace ubtree {

// However many dimensions share the address, each keeps a few bits for the sample's part of it.
Grid::Grid(const Map& map) : map_(&map), curve_(map.curve()) {
  constexpr unsigned kFewestBits = 6;
  for (unsigned d = 0; d < curve_.dimensions(); ++d) {
    const Axis& axis = map.frame().axes[d];
    shifts_[d] = 64 - curve_.bits() +
                 std::min<unsigned>(axis.coarseness + axis.bulk, curve_.bits() - kFewestBits);
    has_twins_ |= axis.twin != 0;
  }
}

Address Grid::address(const Coordinate* point) const { return curve_.address(cells(point)); }

Cells Grid::cells(const Coordinate* point) const {
  Cells cells;
  for (unsigned d = 0; d < curve_.dimensions(); ++d) {
    cells[d] = cell(d, map_->position(d, point[d]));
  }
  return cells;
}

std::pair<Cell, Cell> Grid::cells(unsigned dimension, const Span& span) const {
  const auto [low, high] = map_->positions(dimension, span);
  return {cell(dimension, low), cell(dimension, high)};
}

Span Grid::span(unsigned dimension, Cell low, Cell high) const {
  const unsigned shift = shifts_[dimension];
  const Cell last = cell(dimension, ~Position{0});
  if (low > last || low > high) return Span::none();
  return map_->span(dimension, low << shift, std::min(high, last) << shift | low_bits(shift));
}

CellBox Grid::cells(const Region& region) const {
  CellBox box{};
  for (unsigned d = 0; d < curve_.dimensions(); ++d) {
    std::tie(box.low[d], box.high[d]) = cells(d, region.box()[d]);
  }
  return box;
}

std::optional<Trace> Trace::of(const Grid& grid, const Region& region, const Lengths& lengths) {
  if (region.empty()) return std::nullopt;
  CellBox cells = grid.cells(region);
  lengths.narrow(grid.map().frame(), cells);
  if (!std::ranges::equal(cells.low, cells.high, std::ranges::less_equal())) return std::nullopt;
  return Trace(grid, region, cells);
}

bool Trace::meets_box(const CellBox& cells) const {
  for (unsigned rest = region_->narrowed(); rest != 0; rest &= rest - 1) {
    const unsigned d = std::countr_zero(rest);
    if (cells.high[d] < target_.cells.low[d] || cells.low[d] > target_.cells.high[d]) return false;
  }
  return true;
}

Overlap Trace::classify_block(Wide start, unsigned free_bits) const {
  const CellBox cells = grid_->curve().block(Address::of(start), free_bits);
  if (!meets_box(cells)) return Overlap::kMisses;
  Box box;
  for (unsigned rest = region_->narrowed(); rest != 0; rest &= rest - 1) {
    const unsigned d = std::countr_zero(rest);
    box[d] = grid_->span(d, cells.low[d], cells.high[d]);
  }
  return region_->classify(box);
}

// Takes the greatest block that starts at `from`, and halves it until it is clear of the region and
// can be skipped whole. Fences have few significant bits, so that takes few questions.
std::optional<Address> Trace::skip_holes(Address from, Address last) const {
  const Wide end_of_curve = grid_->curve().last().wide();
  Wide at = from.wide();
  while (at <= std::min(last.wide(), end_of_curve)) {
    unsigned free_bits = wide_width(at == 0 ? end_of_curve : (at & -at) - 1);
    for (;; --free_bits) {
      const Overlap overlap = classify_block(at, free_bits);
      if (overlap == Overlap::kMisses) break;
      if (overlap == Overlap::kContains || (at | wide_low_bits(free_bits)) <= last.wide()) {
        return Address::of(at);
      }
    }
    at |= wide_low_bits(free_bits);
    if (at++ == end_of_curve) return std::nullopt;
  }
  return at <= end_of_curve ? std::optional(Address::of(at)) : std::nullopt;
}

CellBox Trace::hull(Address first, Address last) const {
  constexpr unsigned kDepth = 1;
  const CellBox& box = target_.cells;
  CellBox hull{box.high, box.low};
  grid_->for_each_block(first, last, kDepth, [&](const CellBox& cells) {
    if (!meets_box(cells)) return;
    for (unsigned d = 0; d < region_->dimensions(); ++d) {
      hull.low[d] = std::min(hull.low[d], std::max(cells.low[d], box.low[d]));
      hull.high[d] = std::max(hull.high[d], std::min(cells.high[d], box.high[d]));
    }
  });
  return hull;
}

}  // namespace ubtree
