// trajectory: an entry for each run of segments, with its two ends in x, in y and in time.
//
// A single segment is a diagonal of its box, and its entry says which. Of each side, the end from
// which the motion starts is marked as lying just outside its ordinal.
//
// trajectory[] has the entries of its legs, and carries the numbers of those in place of the
// segments'. An entry for several legs may have gaps in its time, and has its end marked likewise.
#include "motion/legs.h"
#include "motion/stored_trajectory.h"
#include "motion/stored_window.h"
#include "parts/box_sides.h"
#include "parts/pure/grouper.h"

namespace ubtree {
namespace {

enum TrajectorySlot : unsigned { kStart = kTop + 1, kEnd, kFirstPart, kLastPart };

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
    if (entry[kEnd].mark() != Mark::kAt) return false;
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

Coordinate* add_entry(const Group& group, motion::Time start, motion::Time end, Parts& parts) {
  Coordinate* slots = parts.add();
  encode_side(group.extent[0], slots + kLeft);
  encode_side(group.extent[1], slots + kBottom);
  slots[kStart] = Coordinate(ordinal_of_signed(start));
  slots[kEnd] = Coordinate(ordinal_of_signed(end));
  slots[kFirstPart] = Coordinate(group.first);
  slots[kLastPart] = Coordinate(group.last);
  return slots;
}

// `leg` is the trajectory's position in an array, if it is in one.
void add_segments(Datum value, size_t limit, std::optional<uint32_t> leg, Parts& parts) {
  motion::StoredTrajectory trajectory(value);
  const size_t final = trajectory.read_all() - 1;
  ContextAllocator allocator;
  Grouper grouper(limit, allocator);
  Extent from = extent_of(trajectory.sample(0));
  for (uint32_t segment = 1; segment <= trajectory.outline().segments(); ++segment) {
    const Extent to = extent_of(trajectory.sample(std::min<size_t>(segment, final)));
    grouper.add(hull_of(std::exchange(from, to), to), segment);
  }

  for (const auto& [extent, first, last] : grouper.finish()) {
    const motion::Sample start = trajectory.sample(first - 1);
    const motion::Sample end = trajectory.sample(std::min<size_t>(last, final));
    Coordinate* slots =
        add_entry({extent, leg.value_or(first), leg.value_or(last)}, start.time, end.time, parts);
    if (first == last) {
      mark_direction(start.position.x, end.position.x, slots + kLeft);
      mark_direction(start.position.y, end.position.y, slots + kBottom);
    }
  }
}

void extract_trajectory(const ColumnType& column, Datum value, Parts& parts) {
  add_segments(value, column.max_entries, std::nullopt, parts);
}

motion::Outline outline_of(Datum leg) { return motion::StoredTrajectory(leg).outline(); }

void add_groups_of_legs(std::span<const Datum> legs, size_t limit, Parts& parts) {
  ContextAllocator allocator;
  Grouper grouper(limit, allocator);
  for (uint32_t i = 0; i < legs.size(); ++i) {
    CHECK_FOR_INTERRUPTS();
    if (legs[i] == 0) continue;
    const auto [samples, start, end, x, y] = outline_of(legs[i]);
    grouper.add(hull_of(extent_of({start, {x.low, y.low}}), extent_of({end, {x.high, y.high}})),
                i + 1);
  }
  for (const Group& group : grouper.finish()) {
    motion::Time start = motion::kFuture;
    motion::Time end = motion::kPast;
    for (const Datum leg : legs.subspan(group.first - 1, group.last - group.first + 1)) {
      if (leg == 0) continue;
      const motion::Outline outline = outline_of(leg);
      start = std::min(start, outline.start);
      end = std::max(end, outline.end);
    }
    Coordinate* slots = add_entry(group, start, end, parts);
    if (group.first != group.last) slots[kEnd] = Coordinate(slots[kEnd].ordinal(), Mark::kAfter);
  }
}

// Each leg gets an entry, and those to spare are shared out by the number of further segments.
void extract_legs(const ColumnType& column, Datum value, Parts& parts) {
  const std::span<const Datum> legs = motion::legs_of(DatumGetArrayTypeP(value));
  const auto limit = static_cast<size_t>(column.max_entries);
  size_t present = 0;
  size_t segments = 0;
  for (const Datum leg : legs) {
    if (leg == 0) continue;
    ++present;
    segments += outline_of(leg).segments();
  }
  if (present > limit) return add_groups_of_legs(legs, limit, parts);

  for (uint32_t i = 0; i < legs.size(); ++i) {
    if (legs[i] == 0) continue;
    const size_t further = outline_of(legs[i]).segments() - 1;
    const size_t share = further == 0 ? 0 : (limit - present) * further / (segments - present);
    add_segments(legs[i], 1 + share, i + 1, parts);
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

// ANALYZE takes an array type's statistics in the server's own way, which knows nothing of legs.
constexpr OperatorClass kLegs = [] {
  OperatorClass legs = kTrajectory;
  legs.extract = extract_legs;
  legs.estimates_by_search = true;
  return legs;
}();

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(trajectory_class) { PG_RETURN_POINTER(&ubtree::kTrajectory); }
UBTREE_SQL_FUNCTION(trajectory_array_class) { PG_RETURN_POINTER(&ubtree::kLegs); }
