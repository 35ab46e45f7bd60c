// The layout of a KDB+-tree as a curve. It goes through the columns of some Slabs, along each in
// steps that are shorter than a leaf, and through the tile of one step on the Z-curve.
//
//   | column (11) | step (16) | address on the Z-curve |
//
// So a leaf is very nearly a box. The Z-curve is that of the whole grid, so most addresses of a
// tile stand for no cell.
#pragma once

#include "curve/slabs.h"
#include "curve/z_curve.h"

namespace ubtree {

class SlabCurve {
 public:
  static constexpr unsigned kStepBits = 16;

  static constexpr unsigned finest(unsigned dimensions) {
    return (kAddressBits - Slabs::kColumnBits - kStepBits) / dimensions;
  }

  // Both must outlive the curve.
  SlabCurve(const Slabs& slabs, const ZCurve& z) : slabs_(&slabs), z_(&z) {}

  bool valid() const {
    return slabs_->valid() && slabs_->step_shift() < z_->bits() &&
           slabs_->step_shift() + kStepBits >= z_->bits();
  }

  // These are as those of ZCurve. A block that has no cell has a side whose low end is the greater.
  Address last() const {
    return Address::of(wide_low_bits(z_bits() + kStepBits + Slabs::kColumnBits));
  }
  Address address(const Cells& cells) const;
  Cells cells(Address address) const { return z_->cells(inner(address)); }
  std::optional<Address> next_in(Address from, const CellBox& box) const;
  CellBox block(Address address, unsigned free_bits) const;

 private:
  unsigned z_bits() const { return z_->dimensions() * z_->bits(); }
  unsigned last_dimension() const { return z_->dimensions() - 1; }
  Address inner(Address address) const {
    return Address::of(address.wide() & wide_low_bits(z_bits()));
  }
  Cell step_of(Address address) const {
    return static_cast<Cell>(address.wide() >> z_bits()) & low_bits(kStepBits);
  }
  size_t column_of(Address address) const {
    return static_cast<size_t>(address.wide() >> (z_bits() + kStepBits));
  }
  Address join(size_t column, Cell step, Address within) const {
    return Address::of((Wide{column} << kStepBits | step) << z_bits() | within.wide());
  }
  void intersect(CellBox& box, const CellBox& other) const;
  void keep_steps(CellBox& box, Cell first, Cell last) const;

  const Slabs* slabs_;
  const ZCurve* z_;
};

}  // namespace ubtree
