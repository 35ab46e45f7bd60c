#include "motion/pure/trajectory.h"

#include "motion/pure/sweep.h"

namespace ubtree::motion {
namespace {

// One coordinate of a segment.
struct Ramp {
  Time start;
  Time end;
  double from;
  double to;

  bool falls() const { return to < from; }
  double at(Time time) const {
    return interpolate(from, to, ticks_between(start, time), ticks_between(start, end));
  }
};

struct Segment {
  Sample from;
  Sample to;

  Ramp x() const { return {from.time, to.time, from.position.x, to.position.x}; }
  Ramp y() const { return {from.time, to.time, from.position.y, to.position.y}; }
  Sample at(Time time) const { return {time, {x().at(time), y().at(time)}}; }

  Period time_within(const PlaneWindow& window) const {
    const Period period = window.period.intersection(Period::closed(from.time, to.time));
    return within_both(x(), y(), {window.bands, period});
  }
};

// Calls `visit` with the segments that cover a period, in order, until it returns false. Requires a
// period that is not empty and lies within that of the trajectory.
template <typename Visit>
void walk(Trajectory& trajectory, const Period& period, Visit visit) {
  const size_t final = trajectory.outline().samples - 1;
  const Time end = period.last.ceiling();
  const size_t last = std::min(trajectory.find(end) + 1, final);
  size_t i = trajectory.find(period.first.floor());
  trajectory.read_ahead(last);
  Segment segment{{}, trajectory.sample(i)};
  do {
    i = std::min(i + 1, final);
    segment = {segment.to, trajectory.sample(i)};
  } while (visit(segment) && segment.to.time < end && i < last);
}

// What is left of the window's period after a look at the outline alone.
Period worth_reading(const Outline& outline, const PlaneWindow& window) {
  if (window.empty() || !window.bands[0].overlaps(outline.x) ||
      !window.bands[1].overlaps(outline.y)) {
    return Period::never();
  }
  return window.period.intersection(outline.period());
}

bool always_inside(const Outline& outline, const PlaneWindow& window) {
  return window.bands[0].contains(outline.x) && window.bands[1].contains(outline.y);
}

}  // namespace

Flaw Outline::extend(const Sample& sample) {
  const auto [at_x, at_y] = sample.position;
  if (samples == kMaxSamples) return Flaw::kTooMany;
  if (!is_finite(sample.time)) return Flaw::kTimeNotFinite;
  if (sample.time <= end) return Flaw::kTimeNotLater;
  if (!std::isfinite(at_x) || !std::isfinite(at_y)) return Flaw::kPositionNotFinite;
  ++samples;
  start = std::min(start, sample.time);
  end = sample.time;
  x = {std::min(x.low, at_x), std::max(x.high, at_x)};
  y = {std::min(y.low, at_y), std::max(y.high, at_y)};
  return Flaw::kNone;
}

std::optional<Vertex> position_at(Trajectory& trajectory, Time time) {
  if (time < trajectory.outline().start || time > trajectory.outline().end) return std::nullopt;
  const size_t i = trajectory.find(time);
  const Sample from = trajectory.sample(i);
  if (from.time == time) return from.position;
  return Segment{from, trajectory.sample(i + 1)}.at(time).position;
}

bool passes(Trajectory& trajectory, const PlaneWindow& window) {
  const Period period = worth_reading(trajectory.outline(), window);
  if (period.empty()) return false;
  if (always_inside(trajectory.outline(), window)) return true;
  bool found = false;
  walk(trajectory, period, [&](const Segment& segment) {
    found = !segment.time_within(window).empty();
    return !found;
  });
  return found;
}

void times_inside(Trajectory& trajectory, const PlaneWindow& window, Vector<Period>& periods) {
  const Period period = worth_reading(trajectory.outline(), window);
  if (period.empty()) return;
  if (always_inside(trajectory.outline(), window)) return periods.push_back(period);
  walk(trajectory, period, [&](const Segment& segment) {
    const Period inside = segment.time_within(window);
    if (inside.empty()) return true;
    if (!periods.empty() && periods.back().overlaps(inside)) {
      periods.back().last = inside.last;
    } else {
      periods.push_back(inside);
    }
    return true;
  });
}

void copy_period(Trajectory& trajectory, const Period& period, SampleSink& sink) {
  const Period common = period.intersection(trajectory.outline().period());
  const Time start = common.first.floor();
  const Time end = common.last.ceiling();
  walk(trajectory, common, [&](const Segment& segment) {
    if (segment.from.time <= start) sink.add(segment.at(start));
    if (start < end) sink.add(segment.at(std::min(segment.to.time, end)));
    return true;
  });
}

}  // namespace ubtree::motion
