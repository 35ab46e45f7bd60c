// A map and a curve together: from coordinates to addresses, and from addresses back to boxes.
#pragma once

#include <optional>

#include "curve/z_curve.h"
#include "space/map.h"
#include "space/region.h"

namespace ubtree {

class Grid {
 public:
  // The map must outlive the grid.
  Grid(const Map& map, unsigned dimensions)
      : map_(&map), curve_(dimensions, ZCurve::finest(dimensions)), shift_(64 - curve_.bits()) {}

  const Map& map() const { return *map_; }
  const ZCurve& curve() const { return curve_; }

  Address address(const Coordinate* point) const;

  // The cells that a region which is not empty reaches into.
  CellBox cells(const Region& region) const;

  // The coordinates that fall into cells `low` to `high` of one dimension.
  Span span(unsigned dimension, Cell low, Cell high) const {
    return map_->span(dimension, low << shift_, high << shift_ | low_bits(shift_));
  }

 private:
  const Map* map_;
  ZCurve curve_;
  unsigned shift_;  // from a position to its cell
};

// The addresses at which a region's points can lie.
class Trace {
 public:
  // The grid and the region must outlive the trace, and the region must not be empty.
  Trace(const Grid& grid, const Region& region);

  // No address from `from` up to the result is on the trace.
  std::optional<Address> skip_to(Address from) const {
    return grid_->curve().next_in(from, low_, high_);
  }

  // False if no address from `first` to `last` is on the trace. Only for regions that are more
  // than a box does this know anything that skip_to does not.
  bool may_meet(Address first, Address last) const;

 private:
  bool block_meets(Wide start, unsigned free_bits, Wide first, Wide last) const;

  const Grid* grid_;
  const Region* region_;
  Address low_;
  Address high_;
};

}  // namespace ubtree
