// The Z-curve: an address is the bits of the cells, interleaved.
//
//   three dimensions x, y, z of two bits:   z1 y1 x1 z0 y0 x0
//
// Any leading part of an address therefore names a box.
#pragma once

#include <optional>

#include "base/cpu.h"
#include "curve/address.h"

namespace ubtree {

class ZCurve {
 public:
  // Requires 1 <= dimensions <= 16, 1 <= bits <= 64 and dimensions * bits <= 128.
  ZCurve(unsigned dimensions, unsigned bits, bool use_bmi2 = cpu_has_bmi2());

  // The most bits that each of so many dimensions can have.
  static constexpr unsigned finest(unsigned dimensions) {
    return dimensions == 1 ? 64 : kAddressBits / dimensions;
  }

  unsigned dimensions() const { return dimensions_; }
  unsigned bits() const { return bits_; }
  Address last() const { return Address::of(wide_low_bits(dimensions_ * bits_)); }

  // Requires every cell to fit in bits().
  Address address(const Cells& cells) const;
  Cells cells(Address address) const;

  // The least address, not below `from`, inside the box whose corners have the addresses `low`
  // and `high`. Takes time in the number of dimensions, not of bits.
  std::optional<Address> next_in(Address from, Address low, Address high) const;

  // The box of the addresses that differ from `address` only in the lowest `free_bits`.
  CellBox block(Address address, unsigned free_bits) const;

 private:
  std::array<Address, kMaxDimensions> masks_{};  // the address bits of each dimension
  unsigned dimensions_;
  unsigned bits_;
  bool use_bmi2_;
};

}  // namespace ubtree
