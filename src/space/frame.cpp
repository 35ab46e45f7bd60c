#include "space/frame.h"

#include <algorithm>

#include "space/scales.h"

namespace ubtree {

bool Frame::valid(unsigned slots) const {
  if (curve > CurveKind::kHilbert) return false;
  for (unsigned d = 0; d < dimensions; ++d) {
    const Axis& axis = axes[d];
    if (axis.coarseness > Axis::kMaxCoarseness || axis.twin > d) return false;
    if (axis.motion_slot != 0 && (d == 0 || axis.motion_slot < dimensions)) return false;
  }
  return used_slots() <= slots;
}

unsigned Frame::used_slots() const {
  unsigned used = dimensions;
  for (unsigned d = 0; d < dimensions; ++d) {
    if (axes[d].motion_slot != 0) used = std::max(used, axes[d].motion_slot + 2U);
  }
  return used;
}

// Stored keys depend on this arithmetic. An explicit fma rounds alike on every processor, and
// overflows only if the result does.
Coordinate Frame::projection(unsigned dimension, const Coordinate* slots) const {
  const Axis& axis = axes[dimension];
  const Coordinate& rate = slots[dimension - 1];
  if (!has_ordinal(rate.mark())) return Coordinate(rate.mark());

  const SignedWide elapsed =
      SignedWide{axis.reference} - signed_of_ordinal(slots[axis.motion_slot + 1].ordinal());
  const double value =
      std::fma(DoubleScale::value(rate.ordinal()), static_cast<double>(elapsed) / 1e6,
               DoubleScale::value(slots[axis.motion_slot].ordinal()));
  return Coordinate(DoubleScale::ordinal(value) & ~low_bits(kDroppedBits));
}

}  // namespace ubtree
