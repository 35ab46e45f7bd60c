// Learning a StringScale.
#pragma once

#include "space/string_scale.h"

namespace ubtree {

// Cuts the way through `count` points into some pieces, and returns the median of pace(from, to).
template <typename Pace>
double median_pace(size_t count, Pace pace) {
  std::array<double, 9> paces{};
  const size_t pieces = std::min(paces.size(), count - 1);
  for (size_t i = 0; i < pieces; ++i) {
    paces[i] = pace(i * (count - 1) / pieces, (i + 1) * (count - 1) / pieces);
  }
  std::nth_element(paces.begin(), paces.begin() + pieces / 2, paces.begin() + pieces);
  return paces[pieces / 2];
}

// Writes a scale of at most `room` bytes that spreads sorted strings evenly over the sample's unit.
// Its knots have at most `longest` bytes. The zoom is that of the frame.
void learn_string_scale(std::span<const std::string_view> sorted, size_t longest, size_t room,
                        Vector<std::byte>& stored, Allocator& allocator, unsigned zoom = 0);

}  // namespace ubtree
