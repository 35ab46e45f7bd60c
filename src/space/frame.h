// What a map is learned for: the curve, and what is special about each dimension.
#pragma once

#include "curve/address.h"
#include "space/entry.h"

namespace ubtree {

struct Axis {
  static constexpr unsigned kMaxCoarseness = 10;  // that weights can ask for
  static constexpr unsigned kMaxStoredCoarseness = 20;

  // Its cells are 2^coarseness times as wide as those of the finest dimension.
  uint8_t coarseness;

  // How far back the dimension lies whose line it shares, as the two ends of a range do; or zero.
  uint8_t twin;

  // Zero, unless the dimension is a moving value at the time `reference`. Then the dimension before
  // holds the rate a second, this slot the value, and the next slot the time of that value.
  uint8_t motion_slot;

  // More coarseness, learned with the map: twins that mostly lie far apart gain little from cells
  // that are much narrower than that.
  uint8_t bulk;

  // Zero, unless the dimension is the place of a string on the map's scale for it. Then this slot
  // holds the string.
  uint8_t string_slot;

  std::array<uint8_t, 3> padding;
  int64_t reference;  // in microseconds, as all times
};

struct Frame {
  uint8_t dimensions;
  CurveKind curve = CurveKind::kZ;
  uint16_t string_limit = 0;  // that of the index

  // The sample takes 2^-zoom of a unit in all dimensions, which leaves more room for later values.
  uint8_t zoom = 0;
  static constexpr unsigned kMaxZoom = 16;

  std::array<uint8_t, 3> padding{};
  std::array<Axis, kMaxDimensions> axes{};

  // Whether one that was read from disk is safe to use on entries of so many slots.
  bool valid(Slots slots) const;

  bool has_motion() const { return latest_time_slot() != 0; }

  // The slot that holds the time of the last moving value, or zero.
  unsigned latest_time_slot() const;

  // Whether a value has other ordinals under each map.
  bool is_relative() const { return used_slots().count > dimensions; }

  // The first slots of an entry, which decide its address.
  Slots used_slots() const;

  Coordinate projection(unsigned dimension, const Coordinate* slots) const;

  // Sets the dimensions of moving values from the other slots. Those of strings need a map.
  void project(Coordinate* slots) const {
    for (unsigned d = 1; d < dimensions; ++d) {
      if (axes[d].motion_slot != 0) slots[d] = projection(d, slots);
    }
  }

  // So many low bits of a projected value's ordinal are cleared, which lets a leaf leave them out.
  static constexpr unsigned kDroppedBits = 24;
};

}  // namespace ubtree
