// A box cut into a grid of equal cells, and the cells that a polygon meets.
#pragma once

#include "base/interrupts.h"
#include "curve_functions/pure/walk.h"
#include "space/plane.h"

namespace ubtree {

// The outermost cells also take all that lies beyond them. Users store these cells' addresses, so
// the rounding may never change.
class Universe {
 public:
  static constexpr unsigned kMaxBits = 31;

  // Requires sides of a finite, positive length, and 1 to kMaxBits bits.
  Universe(const Reals& x, const Reals& y, unsigned bits) : sides_{x, y}, bits_(bits) {}

  Curve curve() const;

  // Requires a finite point.
  Cells cells(const Vertex& point) const;

  // Holds every coordinate that falls in the block's cells.
  Reals extent(const CellBox& block, unsigned dimension) const;

 private:
  std::array<Reals, 2> sides_;
  unsigned bits_;
};

// The cells in which PostgreSQL may find a point of a polygon.
class PolygonCells final : public CellRegion {
 public:
  // Requires finite vertices, and goes on using them.
  PolygonCells(const Universe& universe, std::span<const Vertex> vertices, Allocator& allocator,
               Interrupts& interrupts)
      : universe_(universe), ring_(vertices, allocator), interrupts_(&interrupts) {}

  Overlap classify(const CellBox& block) const override;

 private:
  Universe universe_;
  Ring ring_;
  Interrupts* interrupts_;
};

}  // namespace ubtree
