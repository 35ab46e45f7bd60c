#pragma once

#include "curve/hilbert_curve.h"
#include "curve/slab_curve.h"

namespace ubtree {

// The curve that an index follows: Z, Hilbert or slabs, as fine as an address allows.
class IndexCurve {
 public:
  // A box of cells, made ready for next_in.
  struct Target {
    CellBox cells;
    Address low;  // of its corners, on the Z-curve
    Address high;
  };

  // `slabs` is their stored form, which must outlive the curve. In one dimension all are the same.
  IndexCurve(CurveKind kind, unsigned dimensions, std::span<const std::byte> slabs = {})
      : kind_(kind == CurveKind::kSlabs && dimensions == 1 ? CurveKind::kZ : kind),
        z_(dimensions, has_slabs() ? SlabCurve::finest(dimensions) : ZCurve::finest(dimensions)),
        slabs_(slabs, dimensions, z_.bits()) {}

  // Only its dimensions and bits are known of one that is not.
  bool valid() const { return !has_slabs() || slab_curve().valid(); }

  bool is_z() const { return kind_ == CurveKind::kZ; }
  bool has_slabs() const { return kind_ == CurveKind::kSlabs; }
  unsigned dimensions() const { return z_.dimensions(); }
  unsigned bits() const { return z_.bits(); }
  Address last() const { return has_slabs() ? slab_curve().last() : z_.last(); }

  Address address(const Cells& cells) const {
    if (is_z()) return z_.address(cells);
    return has_slabs() ? slab_curve().address(cells) : hilbert().address(cells);
  }
  Cells cells(Address address) const {
    if (is_z()) return z_.cells(address);
    return has_slabs() ? slab_curve().cells(address) : hilbert().cells(address);
  }

  CellBox block(Address address, unsigned free_bits) const {
    if (is_z()) return z_.block(address, free_bits);
    return has_slabs() ? slab_curve().block(address, free_bits)
                       : hilbert().block(address, free_bits);
  }

  Target target(const CellBox& cells) const {
    return {cells, z_.address(cells.low), z_.address(cells.high)};
  }
  std::optional<Address> next_in(Address from, const Target& target) const {
    if (is_z()) return z_.next_in(from, target.low, target.high);
    if (has_slabs()) return slab_curve().next_in(from, target.cells);
    return from <= last() ? hilbert().next_in(from, target.cells) : std::nullopt;
  }

 private:
  HilbertCurve hilbert() const { return {dimensions(), bits()}; }
  SlabCurve slab_curve() const { return {slabs_, z_}; }

  CurveKind kind_;
  ZCurve z_;
  Slabs slabs_;
};

}  // namespace ubtree
