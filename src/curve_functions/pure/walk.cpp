#include "curve_functions/pure/walk.h"

namespace ubtree {

Overlap BoxRegion::classify(const CellBox& block) const {
  bool inside = true;
  for (unsigned d = 0; d < dimensions_; ++d) {
    if (block.high[d] < box_.low[d] || block.low[d] > box_.high[d]) return Overlap::kMisses;
    inside &= block.low[d] >= box_.low[d] && block.high[d] <= box_.high[d];
  }
  return inside ? Overlap::kContains : Overlap::kOverlaps;
}

Overlap ZigzagWalk::state() {
  if (first_ < known_start_ || first_ >= known_end_) {
    const Address from = Address::of(first_);
    std::optional<Address> end = zigzag_.next_in(from, box_);
    known_inside_ = end == from;
    if (known_inside_) end = zigzag_.next_out(from, box_);
    known_start_ = first_;
    known_end_ = end.value_or(kLastAddress).wide();
  }
  if ((first_ | wide_low_bits(free_bits_)) >= known_end_) return Overlap::kOverlaps;
  return known_inside_ ? Overlap::kContains : Overlap::kMisses;
}

}  // namespace ubtree
