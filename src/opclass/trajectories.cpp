// trajectory: an entry for each run of segments, with its two ends in x, in y and in time.
#include "opclass/builtin.h"
#include "space/grouper.h"
#include "types/trajectory.h"
#include "types/window.h"

namespace ubtree {
namespace {

enum Slot : unsigned { kLeft, kRight, kBottom, kTop, kStart, kEnd, kFirst, kLast };

// Its times are rounded, and serve only to choose the groups.
Extent extent_of(const motion::Sample& sample) {
  const auto [x, y] = sample.position;
  const auto time = static_cast<double>(sample.time);
  return {{{x, x}, {y, y}, {time, time}}};
}

void extract(const ColumnType& column, Datum value, Parts& parts) {
  motion::StoredTrajectory trajectory(value);
  const size_t final = trajectory.read_all() - 1;
  ContextAllocator allocator;
  Grouper grouper(column.max_entries, allocator);
  Extent from = extent_of(trajectory.sample(0));
  for (uint32_t segment = 1; segment <= trajectory.outline().segments(); ++segment) {
    const Extent to = extent_of(trajectory.sample(std::min<size_t>(segment, final)));
    grouper.add(hull_of(std::exchange(from, to), to), segment);
  }

  const auto time_of = [&](size_t sample) {
    return Coordinate(ordinal_of_signed(trajectory.sample(std::min(sample, final)).time));
  };
  for (const auto& [extent, first, last] : grouper.finish()) {
    Coordinate* slots = parts.add();
    for (const unsigned d : {0, 1}) {
      slots[kLeft + 2 * d] = Coordinate(DoubleScale::ordinal(extent[d].low));
      slots[kRight + 2 * d] = Coordinate(DoubleScale::ordinal(extent[d].high));
    }
    slots[kStart] = time_of(first - 1);
    slots[kEnd] = time_of(last);
    slots[kFirst] = Coordinate(first);
    slots[kLast] = Coordinate(last);
  }
}

void narrow(const ColumnType& /*column*/, const Comparison& comparison, Condition& condition) {
  const motion::PlaneWindow window = motion::window_of<2>(comparison.value);
  if (window.empty()) return;
  Span* box = condition.add_box();
  narrow_to_meeting(window.bands[0].low, window.bands[0].high, box + kLeft);
  narrow_to_meeting(window.bands[1].low, window.bands[1].high, box + kBottom);
  box[kStart] = {0, ordinal_of_signed(window.period.last.floor()), kOrdinalMarks};
  box[kEnd] = {ordinal_of_signed(window.period.first.ceiling()), kLastOrdinal, kOrdinalMarks};
}

// A dimension, as if it were a column of its own.
ColumnType column_of(unsigned dimension) {
  ColumnType column{};
  column.input = column.type = dimension < kStart ? FLOAT8OID : TIMESTAMPTZOID;
  return column;
}

const char* show(const ColumnType& /*column*/, unsigned dimension, Ordinal ordinal) {
  const ColumnType scalar = column_of(dimension);
  return scalar_class(scalar.input)->show(scalar, 0, ordinal);
}

double measure(const ColumnType& /*column*/, unsigned dimension, Ordinal ordinal) {
  const ColumnType scalar = column_of(dimension);
  return scalar_class(scalar.input)->measure(scalar, 0, ordinal);
}

constexpr std::array<Member, 1> kMembers{{{RTOverlapStrategyNumber, "&&", InvalidOid}}};

constexpr OperatorClass kTrajectory{.dimensions = 6,
                                    .carried = 2,
                                    .twins = {0, 1, 0, 1, 0, 1},
                                    .members = kMembers,
                                    .extract = extract,
                                    .narrow = narrow,
                                    .names = {"left", "right", "bottom", "top", "start", "end"},
                                    .show = show,
                                    .measure = measure};

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(trajectory_class) { PG_RETURN_POINTER(&ubtree::kTrajectory); }
