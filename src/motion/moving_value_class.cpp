// moving_value: a point made of its rate and of its value at the generation's reference time. The
// value and its own time are carried along, so that each generation can work that point out.
#include "motion/stored_moving_value.h"
#include "motion/stored_window.h"
#include "motion/watches.h"
#include "opclass/builtin.h"
#include "server/context_allocator.h"

namespace ubtree {
namespace {

void encode_motion(const ColumnType& /*column*/, Datum value, Coordinate* slots) {
  const motion::MovingValue moving = motion::moving_value_of(value);
  slots[kRate] = Coordinate(DoubleScale::ordinal(moving.rate));
  slots[kAtReference] = Coordinate(0);
  slots[kValue] = Coordinate(DoubleScale::ordinal(moving.value));
  slots[kSince] = Coordinate(ordinal_of_signed(moving.since));
}

Datum decode_motion(const ColumnType& /*column*/, const Coordinate* slots, void* room) {
  static_assert(VARHDRSZ + motion::kMovingValueBytes <= kMaxDecodedBytes);
  return motion::write_datum(moving_value_in_slots(slots), room);
}

void narrow_motion_any(const ColumnType& /*column*/, std::span<const Comparison> comparisons,
                       Condition& condition) {
  ContextAllocator allocator;
  Vector<motion::ValueWindow> windows(allocator);
  for (const Comparison& comparison : comparisons) {
    const motion::ValueWindow window = motion::window_of<1>(comparison.value);
    if (!window.empty()) windows.push_back(window);
  }
  if (windows.empty()) return;
  condition.add_box(allocator.make<Watches>(windows, comparisons[0].reference, allocator));
}

void narrow_motion(const ColumnType& column, const Comparison& comparison, Condition& condition) {
  narrow_motion_any(column, {&comparison, 1}, condition);
}

constexpr std::array<Member, 1> kMotionMembers{{{RTOverlapStrategyNumber, "&&", InvalidOid}}};

constexpr OperatorClass kMovingValue{.dimensions = 2,
                                     .carried = 2,
                                     .moves = true,
                                     .members = kMotionMembers,
                                     .encode = encode_motion,
                                     .decode = decode_motion,
                                     .narrow = narrow_motion,
                                     .names = {"rate", "value at the reference time"},
                                     .show = show_double,
                                     .measure = measure_double,
                                     .narrow_any = narrow_motion_any};

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(moving_value_class) { PG_RETURN_POINTER(&ubtree::kMovingValue); }
