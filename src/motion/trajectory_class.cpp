// trajectory: an entry for each run of segments, with its two ends in x, in y and in time.
//
// A single segment is a diagonal of its box, and its entry says which. Of each side, the end from
// which the motion starts is marked as lying just outside its ordinal.
#include "motion/stored_trajectory.h"
#include "motion/stored_window.h"
#include "parts/box_sides.h"
#include "parts/pure/grouper.h"

namespace ubtree {
namespace {

enum TrajectorySlot : unsigned { kStart = kTop + 1, kEnd, kFirstSegment, kLastSegment };

// One side of an entry's box, and how a single segment runs along it.
class Side {
 public:
  explicit Side(const Coordinate* ends)
      : ends_{SideScale::value(ends[0].ordinal()), SideScale::value(ends[1].ordinal())},
        falls_(ends[1].mark() == Mark::kAfter),
        slopes_((falls_ || ends[0].mark() == Mark::kBefore) && ends_.low != ends_.high &&
                std::isfinite(ends_.high - ends_.low)) {}

  // Holds every share of the way at which the motion is within the band.
  motion::Band shares_within(const motion::Band& band) const {
    if (!slopes_) return {0, 1};
    return motion::Band::spanning((band.low - slack() - from()) / rise(),
                                  (band.high + slack() - from()) / rise());
  }

  bool surely_within(const motion::Band& band, double share) const {
    const double at = from() + rise() * share;
    return band.contains(ends_) || (slopes_ && band.contains({at - slack(), at + slack()}));
  }

 private:
  double from() const { return falls_ ? ends_.high : ends_.low; }
  double rise() const { return falls_ ? ends_.low - ends_.high : ends_.high - ends_.low; }

  // Twice what rounding to floats can have moved the line, which leaves room for all the rest.
  double slack() const {
    using Limits = std::numeric_limits<float4>;
    return 2 * Limits::epsilon() * std::max(-ends_.low, ends_.high) + Limits::min();
  }

  motion::Band ends_;
  bool falls_;
  bool slopes_;
};

// The time from an entry's start to its end.
class Stay {
 public:
  explicit Stay(const Coordinate* entry)
      : start_(signed_of_ordinal(entry[kStart].ordinal())),
        end_(std::max(start_, signed_of_ordinal(entry[kEnd].ordinal()))),
        ticks_(static_cast<double>(std::max<uint64_t>(motion::ticks_between(start_, end_), 1))) {}

  motion::Period period() const { return motion::Period::closed(start_, end_); }
  double tick_share() const { return 1 / ticks_; }

  double share_at(motion::Time time) const {
    return static_cast<double>(motion::ticks_between(start_, std::clamp(time, start_, end_))) /
           ticks_;
  }

  // Requires a share from 0 to 1.
  SignedWide time_near(double share) const {
    return start_ + static_cast<SignedWide>(share * ticks_);
  }

 private:
  motion::Time start_;
  motion::Time end_;
  double ticks_;
};

// Tells the single segments that meet a window from those whose box alone does.
class Crossings final : public Shape {
 public:
  explicit Crossings(const motion::PlaneWindow& window) : window_(window) {}

  Overlap classify(const Span* /*box*/) const override { return Overlap::kOverlaps; }
  bool cuts_boxes() const override { return false; }
  bool may_hold(const Coordinate* entry) const override { return !shares_inside(entry).empty(); }
  bool can_prove() const override { return true; }

  // Guesses a tick at which the position is in the window, and then makes sure.
  bool proves(const Coordinate* entry) const override {
    const Stay stay(entry);
    const motion::Period common = window_.period.intersection(stay.period());
    const motion::Band way = shares_inside(entry);
    if (way.empty() || common.first.ceiling() > common.last.floor()) return false;
    const double share = stay.share_at(static_cast<motion::Time>(
        std::clamp<SignedWide>(stay.time_near(std::midpoint(way.low, way.high)),
                               common.first.ceiling(), common.last.floor())));
    return Side(entry + kLeft).surely_within(window_.bands[0], share) &&
           Side(entry + kBottom).surely_within(window_.bands[1], share);
  }

 private:
  // Holds every share of the way at which the motion is in the window.
  motion::Band shares_inside(const Coordinate* entry) const {
    const Stay stay(entry);
    motion::Band way{stay.share_at(window_.period.first.floor()),
                     stay.share_at(window_.period.last.ceiling())};
    for (const unsigned d : {0, 1}) {
      // Between two ticks, x and y need not be in range at the same time.
      const motion::Band inside = Side(entry + 2 * d).shares_within(window_.bands[d]);
      way = {std::max(way.low, inside.low - stay.tick_share()),
             std::min(way.high, inside.high + stay.tick_share())};
    }
    return way;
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
  Span* box = condition.add_box(ContextAllocator().make<Crossings>(window));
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
