#include "space/frame.h"

#include <algorithm>

#include "space/scales.h"

namespace ubtree {

bool Frame::valid(Slots slots) const {
  if ((curve > CurveKind::kHilbert && curve != CurveKind::kSlabs) || zoom > kMaxZoom) return false;
  for (unsigned d = 0; d < dimensions; ++d) {
    const Axis& axis = axes[d];
    if (axis.coarseness > Axis::kMaxStoredCoarseness || axis.twin > d) return false;
    if (axis.motion_slot != 0 && (d == 0 || axis.motion_slot < dimensions)) return false;
    if (axis.motion_slot != 0 && axis.motion_slot + 2U > slots.first_string) return false;
    if (axis.string_slot != 0 && axis.string_slot < slots.first_string) return false;
  }
  const Slots used = used_slots();
  if (used.strings() == 0) return used.count <= slots.count;
  return used.count <= slots.count && used.first_string == slots.first_string &&
         string_limit > kHashBytes && string_limit <= kGreatestStringLimit;
}

unsigned Frame::latest_time_slot() const {
  unsigned slot = 0;
  for (unsigned d = 0; d < dimensions; ++d) {
    if (axes[d].motion_slot != 0) slot = axes[d].motion_slot + 1U;
  }
  return slot;
}

// The strings that place entries come before all others.
Slots Frame::used_slots() const {
  unsigned used = dimensions;
  unsigned first_string = kMaxSlots;
  for (const Axis& axis : std::span(axes.data(), dimensions)) {
    if (axis.motion_slot != 0) used = std::max(used, axis.motion_slot + 2U);
    if (axis.string_slot == 0) continue;
    used = std::max(used, axis.string_slot + 1U);
    first_string = std::min<unsigned>(first_string, axis.string_slot);
  }
  return {used, first_string};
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
