#include "curve/slab_curve.h"

#include <algorithm>

namespace ubtree {

Address SlabCurve::address(const Cells& cells) const {
  return join(slabs_->column_of(cells), cells[last_dimension()] >> slabs_->step_shift(),
              z_->address(cells));
}

void SlabCurve::intersect(CellBox& box, const CellBox& other) const {
  for (unsigned d = 0; d < z_->dimensions(); ++d) {
    box.low[d] = std::max(box.low[d], other.low[d]);
    box.high[d] = std::min(box.high[d], other.high[d]);
  }
}

// A step has at most 50 + 16 bits of cells before it, so beyond the grid it is cut short first.
void SlabCurve::keep_steps(CellBox& box, Cell first, Cell last) const {
  const unsigned shift = slabs_->step_shift();
  const Cell beyond = (low_bits(z_->bits()) >> shift) + 1;
  const unsigned d = last_dimension();
  box.low[d] = std::max(box.low[d], std::min(first, beyond) << shift);
  box.high[d] = std::min(box.high[d], std::min(last, beyond) << shift | low_bits(shift));
}

std::optional<Address> SlabCurve::next_in(Address from, const CellBox& box) const {
  const Cell first_step = box.low[last_dimension()] >> slabs_->step_shift();
  const Cell last_step = box.high[last_dimension()] >> slabs_->step_shift();
  for (size_t start = column_of(from); start < slabs_->columns();) {
    const std::optional<size_t> column = slabs_->next_meeting(start, box);
    if (!column) break;
    from = std::max(from, join(*column, first_step, {0, 0}));
    CellBox part = slabs_->hull(*column, *column);
    intersect(part, box);
    Address within = inner(from);
    for (Cell step = step_of(from); step <= last_step; ++step, within = {0, 0}) {
      CellBox tile = part;
      keep_steps(tile, step, step);
      if (const std::optional<Address> next =
              z_->next_in(within, z_->address(tile.low), z_->address(tile.high))) {
        return join(*column, step, *next);
      }
    }
    start = *column + 1;
  }
  return std::nullopt;
}

CellBox SlabCurve::block(Address address, unsigned free_bits) const {
  const Address first = Address::of(address.wide() & ~wide_low_bits(free_bits));
  const Address last = Address::of(address.wide() | wide_low_bits(free_bits));
  if (column_of(first) >= slabs_->columns()) {
    CellBox nothing{};
    nothing.low.fill(1);
    return nothing;
  }
  CellBox box = slabs_->hull(column_of(first), std::min(column_of(last), slabs_->columns() - 1));
  keep_steps(box, step_of(first), step_of(last));
  intersect(box, z_->block(inner(first), std::min(free_bits, z_bits())));
  return box;
}

}  // namespace ubtree
