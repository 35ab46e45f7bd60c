// A set of cells, seen through the blocks of a curve: all that runs.h needs to know of either.
#pragma once

#include "base/overlap.h"
#include "curve_functions/pure/curve.h"

namespace ubtree {

// A set of cells of any shape. A single cell that it overlaps counts as contained.
class CellRegion {
 public:
  virtual Overlap classify(const CellBox& block) const = 0;

 protected:
  ~CellRegion() = default;
};

class BoxRegion final : public CellRegion {
 public:
  BoxRegion(const CellBox& box, unsigned dimensions) : box_(box), dimensions_(dimensions) {}
  Overlap classify(const CellBox& block) const override;

 private:
  CellBox box_;
  unsigned dimensions_;
};

// A position in the binary tree of blocks, at first its root.
class Walk {
 public:
  virtual unsigned address_bits() const = 0;
  virtual Overlap state() = 0;
  virtual void down(unsigned bit) = 0;
  virtual void up() = 0;

 protected:
  ~Walk() = default;
};

// For every curve but the zigzag. Both arguments must outlive the walk.
class RegionWalk final : public Walk {
 public:
  RegionWalk(const Curve& curve, const CellRegion& region)
      : descent_(curve), region_(&region), address_bits_(curve.address_bits()) {}

  unsigned address_bits() const override { return address_bits_; }
  Overlap state() override { return region_->classify(descent_.block()); }
  void down(unsigned bit) override { descent_.down(bit); }
  void up() override { descent_.up(); }

 private:
  Descent descent_;
  const CellRegion* region_;
  unsigned address_bits_;
};

// The zigzag's blocks are not boxes, so this looks at their addresses.
class ZigzagWalk final : public Walk {
 public:
  ZigzagWalk(const Curve& curve, const CellBox& box)
      : zigzag_(curve.zigzag()),
        box_(box),
        address_bits_(curve.address_bits()),
        free_bits_(address_bits_) {}

  unsigned address_bits() const override { return address_bits_; }
  Overlap state() override;
  void down(unsigned bit) override { first_ |= Wide{bit} << --free_bits_; }
  void up() override { first_ &= ~(Wide{1} << free_bits_++); }

 private:
  Zigzag zigzag_;
  CellBox box_;
  unsigned address_bits_;
  unsigned free_bits_;
  Wide first_ = 0;

  // Addresses known to be all inside or all outside, up to the first that is not.
  Wide known_start_ = 0;
  Wide known_end_ = 0;
  bool known_inside_ = false;
};

// Calls `use` with the walk of a box, which must lie in the grid and not be empty.
template <typename Use>
auto walk_box(const Curve& curve, const CellBox& box, Use use) {
  if (curve.kind() == CurveKind::kZigzag) {
    ZigzagWalk walk(curve, box);
    return use(walk);
  }
  const BoxRegion region(curve.scaled(box), curve.dimensions());
  RegionWalk walk(curve, region);
  return use(walk);
}

}  // namespace ubtree
