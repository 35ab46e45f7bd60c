// trajectory: an entry for each run of segments, with its two ends in x, in y and in time.
//
// A single segment is a diagonal of its box, and its entry says which. Of each side, the end from
// which the motion starts is marked as lying just outside its ordinal.
#include "opclass/box_sides.h"
#include "space/grouper.h"
#include "types/trajectory.h"
#include "types/window.h"

namespace ubtree {
namespace {

enum TrajectorySlot : unsigned { kStart = kTop + 1, kEnd, kFirstSegment, kLastSegment };

// Leaves out the single segments whose box meets a window, but which themselves do not.
class Crossings final : public Shape {
 public:
  explicit Crossings(const motion::PlaneWindow& window) : window_(window) {}

  Overlap classify(const Span* /*box*/) const override { return Overlap::kOverlaps; }

  // Narrows down the share of the way at which the segment can be in the window.
  bool may_hold(const Coordinate* entry) const override {
    const motion::Time start = signed_of_ordinal(entry[kStart].ordinal());
    const motion::Time end = signed_of_ordinal(entry[kEnd].ordinal());
    if (start >= end) return true;
    const double tick = 1 / static_cast<double>(motion::ticks_between(start, end));
    const auto share_at = [&](motion::Time time) {
      return tick * static_cast<double>(motion::ticks_between(start, std::clamp(time, start, end)));
    };
    Reals way{share_at(window_.period.first.floor()), share_at(window_.period.last.ceiling())};
    for (const unsigned d : {0, 1}) {
      // Between two ticks, x and y need not be in range at the same time.
      const Reals inside = shares_within(entry + 2 * d, window_.bands[d]);
      way = {std::max(way.low, inside.low - tick), std::min(way.high, inside.high + tick)};
    }
    return way.low <= way.high;
  }

 private:
  static Reals shares_within(const Coordinate* ends, const motion::Band& band) {
    const bool falls = ends[1].mark() == Mark::kAfter;
    const double from = SideScale::value(ends[falls ? 1 : 0].ordinal());
    const double to = SideScale::value(ends[falls ? 0 : 1].ordinal());
    const bool single = falls || ends[0].mark() == Mark::kBefore;
    if (!single || from == to || !std::isfinite(to - from)) return {0, 1};

    // Twice what rounding to floats can have moved the line, which leaves room for all the rest.
    using Limits = std::numeric_limits<float4>;
    const double slack =
        2 * Limits::epsilon() * std::max(std::abs(from), std::abs(to)) + Limits::min();
    const double a = (band.low - slack - from) / (to - from);
    const double b = (band.high + slack - from) / (to - from);
    return {std::min(a, b), std::max(a, b)};
  }

  motion::PlaneWindow window_;
};

void mark_direction(double from, double to, Coordinate* ends) {
  Coordinate& origin = ends[to < from ? 1 : 0];
  origin = Coordinate(origin.ordinal(), to < from ? Mark::kAfter : Mark::kBefore);
}

// Its times are rounded, and serve only to choose the groups.
Extent extent_of(const motion::Sample& sample) {
  const auto [x, y] = sample.position;
  const auto time = static_cast<double>(sample.time);
  return {{{x, x}, {y, y}, {time, time}}};
}

void extract_trajectory(const ColumnType& column, Datum value, Parts& parts) {
  motion::StoredTrajectory trajectory(value);
  const size_t final = trajectory.read_all() - 1;
  ContextAllocator allocator;
  Grouper grouper(column.max_entries, allocator);
  Extent from = extent_of(trajectory.sample(0));
  for (uint32_t segment = 1; segment <= trajectory.outline().segments(); ++segment) {
    const Extent to = extent_of(trajectory.sample(std::min<size_t>(segment, final)));
    grouper.add(hull_of(std::exchange(from, to), to), segment);
  }

  for (const auto& [extent, first, last] : grouper.finish()) {
    const motion::Sample start = trajectory.sample(first - 1);
    const motion::Sample end = trajectory.sample(std::min<size_t>(last, final));
    Coordinate* slots = parts.add();
    encode_side(extent[0], slots + kLeft);
    encode_side(extent[1], slots + kBottom);
    if (first == last) {
      mark_direction(start.position.x, end.position.x, slots + kLeft);
      mark_direction(start.position.y, end.position.y, slots + kBottom);
    }
    slots[kStart] = Coordinate(ordinal_of_signed(start.time));
    slots[kEnd] = Coordinate(ordinal_of_signed(end.time));
    slots[kFirstSegment] = Coordinate(first);
    slots[kLastSegment] = Coordinate(last);
  }
}

void narrow_trajectory(const ColumnType& /*column*/, const Comparison& comparison,
                       Condition& condition) {
  const motion::PlaneWindow window = motion::window_of<2>(comparison.value);
  if (window.empty()) return;
  const bool anywhere = std::ranges::all_of(window.bands, [](const motion::Band& band) {
    return band.contains(motion::Band::everything());
  });
  Span* box = condition.add_box(anywhere ? nullptr : ContextAllocator().make<Crossings>(window));
  narrow_to_meeting({window.bands[0].low, window.bands[0].high}, box + kLeft);
  narrow_to_meeting({window.bands[1].low, window.bands[1].high}, box + kBottom);
  box[kStart] = {0, ordinal_of_signed(window.period.last.floor()), kOrdinalMarks};
  box[kEnd] = {ordinal_of_signed(window.period.first.ceiling()), kLastOrdinal, kOrdinalMarks};
}

Oid type_of(unsigned dimension) { return dimension < kStart ? FLOAT4OID : TIMESTAMPTZOID; }

const char* show_trajectory(const ColumnType& /*column*/, unsigned dimension, Ordinal ordinal) {
  return show_as(type_of(dimension), ordinal);
}

double measure_trajectory(const ColumnType& /*column*/, unsigned dimension, Ordinal ordinal) {
  return measure_as(type_of(dimension), ordinal);
}

constexpr std::array<Member, 1> kTrajectoryMembers{{{RTOverlapStrategyNumber, "&&", InvalidOid}}};

constexpr OperatorClass kTrajectory{.dimensions = 6,
                                    .carried = 2,
                                    .twins = {0, 1, 0, 1, 0, 1},
                                    .members = kTrajectoryMembers,
                                    .extract = extract_trajectory,
                                    .narrow = narrow_trajectory,
                                    .names = {"left", "right", "bottom", "top", "start", "end"},
                                    .show = show_trajectory,
                                    .measure = measure_trajectory};

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(trajectory_class) { PG_RETURN_POINTER(&ubtree::kTrajectory); }
