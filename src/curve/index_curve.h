#pragma once

#include "curve/hilbert_curve.h"
#include "curve/z_curve.h"

namespace ubtree {

// The curve that an index follows: Z or Hilbert, as fine as an address allows.
class IndexCurve {
 public:
  // A box of cells, made ready for next_in.
  struct Target {
    CellBox cells;
    Address low;  // of its corners, on the Z-curve
    Address high;
  };

  IndexCurve(CurveKind kind, unsigned dimensions)
      : z_(dimensions, ZCurve::finest(dimensions)), is_z_(kind == CurveKind::kZ) {}

  bool is_z() const { return is_z_; }
  unsigned dimensions() const { return z_.dimensions(); }
  unsigned bits() const { return z_.bits(); }
  Address last() const { return z_.last(); }

  Address address(const Cells& cells) const {
    return is_z_ ? z_.address(cells) : hilbert().address(cells);
  }
  Cells cells(Address address) const {
    return is_z_ ? z_.cells(address) : hilbert().cells(address);
  }

  CellBox block(Address address, unsigned free_bits) const {
    return is_z_ ? z_.block(address, free_bits) : hilbert().block(address, free_bits);
  }

  Target target(const CellBox& cells) const {
    return {cells, z_.address(cells.low), z_.address(cells.high)};
  }
  std::optional<Address> next_in(Address from, const Target& target) const {
    if (is_z_) return z_.next_in(from, target.low, target.high);
    return from <= last() ? hilbert().next_in(from, target.cells) : std::nullopt;
  }

 private:
  HilbertCurve hilbert() const { return {dimensions(), bits()}; }

  ZCurve z_;
  bool is_z_;
};

}  // namespace ubtree
