// Time, as finely as SQL can speak of it.
//
// A timestamp names a whole microsecond, a tick. But motion is continuous, and so is a tstzrange:
// a value may cross a level between two ticks, and the range (t, t + 1) is not empty. Time is
// therefore a sequence of moments, in which each tick is followed by the gap up to the next:
//
//   -infinity  gap  kFirstTime  gap  kFirstTime + 1  gap  ...  kLastTime  gap  infinity
//
// Every tstzrange is a run of moments, and two ranges overlap just if their runs do.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <limits>

namespace ubtree::motion {

// As a timestamptz: microseconds since the year 2000 began.
using Time = int64_t;

constexpr Time kPast = std::numeric_limits<Time>::min();
constexpr Time kFirstTime = -211'813'488'000'000'000;
constexpr Time kLastTime = 9'223'371'331'199'999'999;
constexpr Time kFuture = std::numeric_limits<Time>::max();

constexpr double kTicksPerSecond = 1e6;

constexpr bool is_finite(Time time) { return kFirstTime <= time && time <= kLastTime; }

constexpr Time next_tick(Time time) {
  return time >= kLastTime ? kFuture : std::max(time + 1, kFirstTime);
}
constexpr Time previous_tick(Time time) {
  return time <= kFirstTime ? kPast : std::min(time - 1, kLastTime);
}

// Requires from <= to. The distance between two finite times may not fit a Time.
constexpr uint64_t ticks_between(Time from, Time to) {
  return static_cast<uint64_t>(to) - static_cast<uint64_t>(from);
}

struct Moment {
  Time tick;
  bool gap = false;  // not the tick itself, but what lies between it and the next

  // The nearest ticks that are not later and not earlier.
  constexpr Time floor() const { return tick; }
  constexpr Time ceiling() const { return gap ? next_tick(tick) : tick; }

  // What a range has beyond an infinity counts as that infinity.
  static constexpr Moment after(Time time) { return {time, time != kFuture}; }
  static constexpr Moment before(Time time) { return {previous_tick(time), time != kPast}; }

  friend constexpr auto operator<=>(const Moment&, const Moment&) = default;
};

// Both ends are part of it.
struct Period {
  Moment first;
  Moment last;

  static constexpr Period closed(Time first, Time last) { return {{first}, {last}}; }
  static constexpr Period always() { return closed(kPast, kFuture); }
  static constexpr Period never() { return closed(kFuture, kPast); }

  constexpr bool empty() const { return last < first; }
  constexpr Period intersection(const Period& other) const {
    return {std::max(first, other.first), std::min(last, other.last)};
  }
  constexpr bool overlaps(const Period& other) const { return !intersection(other).empty(); }

  friend constexpr bool operator==(const Period&, const Period&) = default;
};

}  // namespace ubtree::motion
