// The Hilbert curve, whose successive addresses are always neighbouring cells. Its orientation
// depends on the number of bits: see hilbert_frame.h.
#pragma once

#include <optional>

#include "curve/address.h"

namespace ubtree {

class HilbertCurve {
 public:
  // Requires 1 <= dimensions <= 16, 1 <= bits <= 64 and dimensions * bits <= 128.
  constexpr HilbertCurve(unsigned dimensions, unsigned bits)
      : dimensions_(dimensions), bits_(bits) {}

  unsigned dimensions() const { return dimensions_; }
  unsigned bits() const { return bits_; }
  Address last() const { return Address::of(wide_low_bits(dimensions_ * bits_)); }

  // Requires every cell to fit in bits().
  Address address(const Cells& cells) const;
  Cells cells(Address address) const;

  // The least address, not below `from`, inside a box whose corners fit in bits(). Takes time in
  // the number of address bits, less the low levels at which all sides of the box are aligned.
  std::optional<Address> next_in(Address from, const CellBox& box) const;

  // The box of the addresses that differ from `address` only in the lowest `free_bits`.
  CellBox block(Address address, unsigned free_bits) const;

 private:
  unsigned dimensions_;
  unsigned bits_;
};

}  // namespace ubtree
