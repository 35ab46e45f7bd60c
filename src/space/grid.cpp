#include "space/grid.h"

namespace ubtree {

Address Grid::address(const Coordinate* point) const {
  Cells cells;
  for (unsigned d = 0; d < curve_.dimensions(); ++d) {
    cells[d] = map_->position(d, point[d]) >> shift_;
  }
  return curve_.address(cells);
}

CellBox Grid::cells(const Region& region) const {
  CellBox box{};
  for (unsigned d = 0; d < curve_.dimensions(); ++d) {
    const auto [low, high] = map_->positions(d, region.box()[d]);
    box.low[d] = low >> shift_;
    box.high[d] = high >> shift_;
  }
  return box;
}

Trace::Trace(const Grid& grid, const Region& region) : grid_(&grid), region_(&region) {
  const CellBox box = grid.cells(region);
  low_ = grid.curve().address(box.low);
  high_ = grid.curve().address(box.high);
}

bool Trace::may_meet(Address first, Address last) const {
  if (region_->is_box()) return true;
  last = std::min(last, grid_->curve().last());
  const unsigned free_bits = wide_width(first.wide() ^ last.wide());
  return block_meets(first.wide() & ~wide_low_bits(free_bits), free_bits, first.wide(),
                     last.wide());
}

// Halves the block until it is clear of the region, or wholly within the run. Only the two blocks
// of each size that hold the run's ends are halved again, so this asks at most 512 questions.
bool Trace::block_meets(Wide start, unsigned free_bits, Wide first, Wide last) const {
  const Wide end = start | wide_low_bits(free_bits);
  if (end < first || start > last) return false;

  const CellBox cells = grid_->curve().block(Address::of(start), free_bits);
  Box box;
  for (unsigned rest = region_->narrowed(); rest != 0; rest &= rest - 1) {
    const unsigned d = std::countr_zero(rest);
    box[d] = grid_->span(d, cells.low[d], cells.high[d]);
  }
  const Overlap overlap = region_->classify(box);
  if (overlap == Overlap::kMisses) return false;
  if (overlap == Overlap::kContains || (first <= start && end <= last)) return true;

  const unsigned half = free_bits - 1;
  return block_meets(start, half, first, last) ||
         block_meets(start | Wide{1} << half, half, first, last);
}

}  // namespace ubtree
