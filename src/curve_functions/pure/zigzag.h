// The zigzag curve through a rectangle, in the order of JPEG's coefficients:
//
//        x  0  1  2  3
//   y 0     0  1  5  6        Diagonal s holds the cells with x + y = s.
//     1     2  4  7 12        Along an even one x rises, along an odd one it falls.
//     2     3  8 11 13
//     3     9 10 14 15
#pragma once

#include <optional>

#include "curve/address.h"

namespace ubtree {

// Boxes must lie in the grid and not be empty, and addresses must be on the curve.
class Zigzag {
 public:
  // Requires at most 63 bits each.
  Zigzag(unsigned x_bits, unsigned y_bits)
      : width_(Cell{1} << x_bits), height_(Cell{1} << y_bits) {}

  Address address(const Cells& cells) const {
    return Address::of(along(cells[0] + cells[1], cells[0]));
  }
  Cells cells(Address address) const;

  // The least address, not below `from`, inside the box or outside it.
  std::optional<Address> next_in(Address from, const CellBox& box) const;
  std::optional<Address> next_out(Address from, const CellBox& box) const;

  // The number of diagonals that have cells both inside and outside the box.
  uint64_t cut_diagonals(const CellBox& box) const;

 private:
  Cell least_x(uint64_t diagonal) const { return diagonal < height_ ? 0 : diagonal - height_ + 1; }
  Cell greatest_x(uint64_t diagonal) const { return diagonal < width_ ? diagonal : width_ - 1; }
  Wide start(uint64_t diagonal) const;
  Wide along(uint64_t diagonal, Cell x) const;
  uint64_t diagonal_of(Address address) const;
  std::optional<Address> next_in(Address from, uint64_t diagonal, const CellBox& box) const;

  Cell width_;
  Cell height_;
};

}  // namespace ubtree
