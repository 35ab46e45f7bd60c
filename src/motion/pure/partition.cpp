#include "motion/pure/partition.h"

#include "motion/pure/sweep.h"

namespace ubtree::motion {
namespace {

// The last number below `count` that is not `beyond`, or else 0.
template <typename Predicate>
uint32_t last_before(uint32_t count, Predicate beyond) {
  uint32_t low = 0;
  for (uint32_t high = count; high - low > 1;) {
    const uint32_t middle = std::midpoint(low, high);
    (beyond(middle) ? high : low) = middle;
  }
  return low;
}

// Calls `visit` with each of the buckets.along() a period, in the order of time.
template <typename Visit>
void follow(const MovingValue& moving, const Buckets& buckets, const Period& period, Visit visit) {
  if (period.empty()) return;
  const Run run = buckets.along(moving, period);
  for (uint64_t i = 0; i <= run.last - run.first; ++i) {
    visit(static_cast<uint32_t>(moving.falls() ? run.last - i : run.first + i));
  }
}

}  // namespace

double Buckets::edge(uint32_t i) const { return interpolate(extent_.low, extent_.high, i, count_); }

uint32_t Buckets::of(double value) const {
  return last_before(count_, [&](uint32_t i) { return edge(i) > value; });
}

Band Buckets::band(uint32_t bucket) const {
  return {bucket == 0 ? -kInfinity : edge(bucket),
          bucket + 1 == count_ ? kInfinity : edge(bucket + 1)};
}

Run Buckets::along(const MovingValue& moving, const Period& period) const {
  const Band values =
      Band::spanning(moving.at(period.first.floor()), moving.at(period.last.ceiling()));
  return {of(values.low), of(values.high)};
}

void list_visits(const MovingValue& moving, const Buckets& buckets, const Period& session,
                 VisitSink& sink) {
  follow(moving, buckets, session, [&](uint32_t bucket) {
    const Period stay = time_within(moving, {{buckets.band(bucket)}, session});
    if (!stay.empty()) sink.add(bucket, stay);
  });
}

Quadtree::Quadtree(const Band& extent, const Period& session, unsigned depth)
    : curve_(2, depth), rows_(extent, uint32_t{1} << depth), session_(session) {}

Time Quadtree::column_start(uint32_t column) const {
  const Time start = session_.first.floor();
  const SignedWide length = ticks_between(start, session_.last.ceiling());
  return static_cast<Time>(start + (length * column >> curve_.bits()));
}

uint32_t Quadtree::column_of(Moment moment) const {
  return last_before(side(), [&](uint32_t i) { return column_start(i) > moment.floor(); });
}

// Some are empty if the session has fewer ticks than the grid has columns.
Period Quadtree::column_period(uint32_t column) const {
  const Moment last =
      column + 1 == side() ? session_.last : Moment::before(column_start(column + 1));
  return session_.intersection({{column_start(column)}, last});
}

void Quadtree::trace(const MovingValue& moving, RunSink& sink) const {
  for (uint32_t column = 0; column < side(); ++column) {
    const Period period = column_period(column);
    follow(moving, rows_, period, [&](uint32_t row) {
      if (!reaches(moving, {{rows_.band(row)}, period})) return;
      const LongAddress cell(curve_.address({column, row}));
      sink.add(cell, cell);
    });
  }
}

void Quadtree::cover(const ValueWindow& window, Interrupts& interrupts, RunSink& sink) const {
  const Period period = window.period.intersection(session_);
  const Band& band = window.bands[0];
  if (period.empty() || band.empty()) return;
  const CellBox cells{{column_of(period.first), rows_.of(band.low)},
                      {column_of(period.last), rows_.of(band.high)}};
  const auto depth = static_cast<uint8_t>(curve_.bits());
  walk_box(Curve(CurveKind::kZ, std::array{depth, depth}), cells,
           [&](Walk& walk) { Runs(walk, interrupts).list(sink); });
}

}  // namespace ubtree::motion
