// moving_value: a point made of its rate and of its value at the generation's reference time. The
// value and its own time are carried along, so that each generation can work that point out.
#include "motion/stored_moving_value.h"
#include "motion/stored_window.h"
#include "opclass/builtin.h"
#include "server/context_allocator.h"
#include "space/frame.h"
#include "space/plane.h"

namespace ubtree {
namespace {

enum MotionSlot : unsigned { kRate, kAtReference, kValue, kSince };

// The lines that are within a band at some moment of a period. In the plane of rate and value they
// fill a wedge, which for a single instant narrows to a strip.
class Wedge final : public Shape {
 public:
  Wedge(const motion::ValueWindow& window, motion::Time reference)
      : band_(window.bands[0]),
        seconds_{seconds_after(reference, window.period.first.floor()) - kTimeSlack,
                 seconds_after(reference, window.period.last.ceiling()) + kTimeSlack} {}

  Overlap classify(const Span* box) const override {
    if (!box[kRate].has_ordinals() || !box[kAtReference].has_ordinals()) return Overlap::kMisses;
    Span at_reference = box[kAtReference];
    at_reference.high |= low_bits(Frame::kDroppedBits);
    return may_reach(Reals::of(box[kRate]), Reals::of(at_reference)) ? Overlap::kOverlaps
                                                                     : Overlap::kMisses;
  }

  bool may_hold(const Coordinate* point) const override {
    const std::array box{Span::at(point[kRate]), Span::at(point[kAtReference])};
    return classify(box.data()) != Overlap::kMisses;
  }

 private:
  // Rounding moves a line by less than it would move in this time, and by this share of its value:
  // once in the projection, once in the predicate, and once here. motion/pure/moving_value.h says
  // why.
  static constexpr double kTimeSlack = 8 * motion::kTimeError;
  static constexpr double kRelativeSlack = 32 * motion::kRelativeError;

  static double seconds_after(motion::Time reference, motion::Time time) {
    if (!motion::is_finite(time)) return std::copysign(motion::kInfinity, time);
    return static_cast<double>(SignedWide{time} - reference) / motion::kTicksPerSecond;
  }

  // Every comparison with a NaN lets the line through.
  bool may_reach(const Reals& rates, const Reals& values) const {
    if (!(std::max(-rates.low, rates.high) < motion::kSafeRate)) return true;
    double least = motion::kInfinity;
    double greatest = -motion::kInfinity;
    for (const double rate : {rates.low, rates.high}) {
      for (const double seconds : seconds_) {
        const double way = rate == 0 ? 0 : rate * seconds;
        least = std::min(least, way);
        greatest = std::max(greatest, way);
      }
    }
    const auto slack = [](double value, double way) {
      return std::abs(value) * kRelativeSlack + std::abs(way) * kRelativeSlack +
             std::numeric_limits<double>::min();
    };
    return !(values.low + least - slack(values.low, least) > band_.high) &&
           !(values.high + greatest + slack(values.high, greatest) < band_.low);
  }

  motion::Band band_;
  std::array<double, 2> seconds_;
};

void encode_motion(const ColumnType& /*column*/, Datum value, Coordinate* slots) {
  const motion::MovingValue moving = motion::moving_value_of(value);
  slots[kRate] = Coordinate(DoubleScale::ordinal(moving.rate));
  slots[kAtReference] = Coordinate(0);
  slots[kValue] = Coordinate(DoubleScale::ordinal(moving.value));
  slots[kSince] = Coordinate(ordinal_of_signed(moving.since));
}

Datum decode_motion(const ColumnType& /*column*/, const Coordinate* slots, void* room) {
  static_assert(VARHDRSZ + motion::kMovingValueBytes <= kMaxDecodedBytes);
  return motion::write_datum(
      {DoubleScale::value(slots[kValue].ordinal()), DoubleScale::value(slots[kRate].ordinal()),
       signed_of_ordinal(slots[kSince].ordinal())},
      room);
}

void narrow_motion(const ColumnType& /*column*/, const Comparison& comparison,
                   Condition& condition) {
  const motion::ValueWindow window = motion::window_of<1>(comparison.value);
  if (!window.empty()) {
    condition.add_box(ContextAllocator().make<Wedge>(window, comparison.reference));
  }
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
                                     .measure = measure_double};

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(moving_value_class) { PG_RETURN_POINTER(&ubtree::kMovingValue); }
