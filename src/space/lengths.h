// How far apart twins lie, such as the two ends of a range: for each dimension that has a twin, the
// bits needed for the greatest distance between their cells in any entry.
//
// "Starts before t and ends after t" is a whole quadrant. If no range is long, only its corner
// holds entries, and a UB-Tree, which knows nothing of dead space, can leave the rest unread.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <utility>

#include "curve/address.h"
#include "space/frame.h"

namespace ubtree {

class Lengths {
 public:
  Lengths() = default;

  // Those of one entry.
  Lengths(const Frame& frame, const Cells& cells) {
    for (unsigned d = 0; d < frame.dimensions; ++d) {
      const auto [low, high] = std::minmax(cells[d], cells[d - frame.axes[d].twin]);
      bits_[d] = static_cast<uint8_t>(std::bit_width(high - low));
    }
  }

  bool contains(const Lengths& other) const {
    return std::ranges::equal(bits_, other.bits_, std::ranges::greater_equal());
  }

  void cover(const Lengths& other) {
    for (unsigned d = 0; d < kMaxDimensions; ++d) bits_[d] = std::max(bits_[d], other.bits_[d]);
  }

  // Cuts off what is too far from the twin's side of the box. That may leave a side with no cell.
  void narrow(const Frame& frame, CellBox& box) const {
    for (unsigned d = 0; d < frame.dimensions; ++d) {
      const unsigned twin = d - frame.axes[d].twin;
      const Cell length = low_bits(bits_[d]);
      for (const auto& [side, other] : {std::pair(d, twin), std::pair(twin, d)}) {
        box.low[side] = std::max(box.low[side], box.low[other] - std::min(length, box.low[other]));
        box.high[side] =
            std::min(box.high[side], box.high[other] + std::min(length, ~box.high[other]));
      }
    }
  }

  friend bool operator==(const Lengths&, const Lengths&) = default;

 private:
  std::array<uint8_t, kMaxDimensions> bits_{};
};

}  // namespace ubtree
