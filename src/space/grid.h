// A map and a curve together: from coordinates to addresses, and from addresses back to boxes.
#pragma once

#include <optional>

#include "curve/index_curve.h"
#include "space/entry.h"
#include "space/lengths.h"
#include "space/map.h"
#include "space/region.h"

namespace ubtree {

class Grid {
 public:
  // The map must outlive the grid.
  explicit Grid(const Map& map);

  const Map& map() const { return *map_; }
  const IndexCurve& curve() const { return curve_; }

  // Requires a point that has been projected to the map's frame.
  Address address(const Coordinate* point) const;
  Cells cells(const Coordinate* point) const;

  // The logarithm of how many cells a dimension has.
  unsigned cell_bits(unsigned dimension) const { return 64 - shifts_[dimension]; }

  // Projects an entry, and gives it its address.
  void place(Entry& entry) const {
    map_->project(entry.slots());
    entry.key.address = address(entry.slots());
  }

  Lengths lengths(Address address) const {
    return has_twins_ ? Lengths(map_->frame(), curve_.cells(address)) : Lengths();
  }

  // The cells that a region which is not empty reaches into.
  CellBox cells(const Region& region) const;

  // The first and last cell of a span that is not empty.
  std::pair<Cell, Cell> cells(unsigned dimension, const Span& span) const;

  // The coordinates that fall into cells `low` to `high` of one dimension.
  Span span(unsigned dimension, Cell low, Cell high) const;

  // Calls `visit` with boxes of cells that cover the addresses from `first` to `last`. They are
  // blocks of the grid, and the run's ends are followed `depth` halvings deep.
  template <typename Visitor>
  void for_each_block(Address first, Address last, unsigned depth, Visitor visit) const {
    last = std::min(last, curve_.last());
    const unsigned free_bits = wide_width(first.wide() ^ last.wide());
    if (first <= last) {
      visit_blocks({first.wide(), last.wide()}, first.wide() & ~wide_low_bits(free_bits), free_bits,
                   depth, visit);
    }
  }

 private:
  Cell cell(unsigned dimension, Position position) const { return position >> shifts_[dimension]; }

  // A halving that leaves nothing of the run on one side does not count.
  template <typename Visitor>
  void visit_blocks(std::pair<Wide, Wide> run, Wide start, unsigned free_bits, unsigned depth,
                    Visitor& visit) const {
    if (depth == 0 || (run.first <= start && (start | wide_low_bits(free_bits)) <= run.second)) {
      visit(curve_.block(Address::of(start), free_bits));
      return;
    }
    const Wide middle = start | Wide{1} << (free_bits - 1);
    if (run.first < middle && middle <= run.second) --depth;
    if (run.first < middle) visit_blocks(run, start, free_bits - 1, depth, visit);
    if (middle <= run.second) visit_blocks(run, middle, free_bits - 1, depth, visit);
  }

  const Map* map_;
  IndexCurve curve_;
  std::array<uint8_t, kMaxDimensions> shifts_{};  // from a position to its cell
  bool has_twins_ = false;
};

// The addresses at which a region can hold entries of at most some lengths.
class Trace {
 public:
  // None if there are no such addresses. The grid and the region must outlive the trace.
  static std::optional<Trace> of(const Grid& grid, const Region& region, const Lengths& lengths);

  const Region& region() const { return *region_; }

  // No address from `from` up to the result is on the trace.
  std::optional<Address> skip_to(Address from) const {
    if (region_->narrowed() == 0) return from;
    return grid_->curve().next_in(from, target_);
  }

  // The same for a region that is not solid, of which skip_to() knows only the box. It looks at
  // blocks of the grid no finer than it takes to end one at `last`, and stops after `last`.
  std::optional<Address> skip_holes(Address from, Address last) const;

  // Whether some cells meet the box around the region.
  bool meets_box(const CellBox& cells) const;

  // A rough box of cells around the addresses from `first` to `last` that are on the trace.
  CellBox hull(Address first, Address last) const;

 private:
  Trace(const Grid& grid, const Region& region, const CellBox& cells)
      : grid_(&grid), region_(&region), target_(grid.curve().target(cells)) {}

  Overlap classify_block(Wide start, unsigned free_bits) const;
  const Grid* grid_;
  const Region* region_;
  IndexCurve::Target target_;
};

}  // namespace ubtree
