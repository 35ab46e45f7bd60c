// When a quantity that only rises, or only falls, is within a band.
//
// The quantity is known by its computed value at each tick. In a gap it takes every value strictly
// between those of the two ticks, or their common one. The answers come from comparing computed
// values with the band, never from solving for a time: so they agree exactly with those values, and
// no band is too thin to be met.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "motion/pure/window.h"

namespace ubtree::motion {

// The number that lies `step` of `steps` along the way between two finite ones. It is exact at both
// ends, never outside them, and monotone in `step`. Requires step <= steps.
inline double interpolate(double from, double to, uint64_t step, uint64_t steps) {
  if (step == 0) return from;
  if (step == steps) return to;
  // Multiplying before dividing keeps round numbers round, but needs room for 64 more bits.
  const double scale = std::max(std::abs(from), std::abs(to)) < 0x1p900 ? 1 : 0x1p-100;
  const double way =
      (to * scale - from * scale) * static_cast<double>(step) / static_cast<double>(steps);
  const Band ends = Band::spanning(from, to);
  return std::clamp((from * scale + way) / scale, ends.low, ends.high);
}

// A Quantity has falls(), and an at(Time) that is monotone in that direction and never NaN.
template <typename Quantity>
class Sweep {
 public:
  // A falling quantity is mirrored, which is exact.
  Sweep(const Quantity& quantity, const Band& band)
      : quantity_(quantity),
        sign_(quantity.falls() ? -1 : 1),
        band_(quantity.falls() ? Band{-band.high, -band.low} : band) {}

  // Whether the quantity is within the band at some moment of the period.
  bool meets(const Period& period) const {
    return !period.empty() && !band_.empty() && has_arrived(period.last) && !has_left(period.first);
  }

  // Those moments.
  Period within(const Period& period) const {
    if (!meets(period)) return Period::never();
    Period result = period;
    if (!has_arrived(period.first)) {
      const Time tick = first_tick(period, [&](Time time) { return at(time) >= band_.low; });
      result.first = at(tick) == band_.low ? Moment{tick} : Moment::before(tick);
    }
    if (has_left(period.last)) {
      const Time tick =
          previous_tick(first_tick(period, [&](Time time) { return at(time) > band_.high; }));
      result.last = at(tick) == band_.high ? Moment{tick} : Moment::after(tick);
    }
    return result;
  }

 private:
  double at(Time time) const { return sign_ * quantity_.at(time); }

  // Whether some value taken in the moment is not below the band.
  bool has_arrived(Moment moment) const {
    return at(moment.floor()) >= band_.low || (moment.gap && at(moment.ceiling()) > band_.low);
  }

  // Whether all values taken in the moment are above the band.
  bool has_left(Moment moment) const {
    return at(moment.ceiling()) > band_.high && (!moment.gap || at(moment.floor()) >= band_.high);
  }

  // Requires that `holds` is false at the floor of the period and true at its ceiling.
  template <typename Predicate>
  static Time first_tick(const Period& period, Predicate holds) {
    Time no = period.first.floor();
    Time yes = period.last.ceiling();
    while (next_tick(no) < yes) {
      const Time middle = std::clamp(std::midpoint(no, yes), kFirstTime, kLastTime);
      (holds(middle) ? yes : no) = middle;
    }
    return yes;
  }

  Quantity quantity_;
  double sign_;
  Band band_;
};

// When two quantities are within their bands at once. Nothing is known of the order of events
// within one gap, so two that are each within their band in the same gap are so together.
template <typename Quantity>
Period within_both(const Quantity& x, const Quantity& y, const PlaneWindow& window) {
  const Sweep along_y(y, window.bands[1]);
  if (!along_y.meets(window.period)) return Period::never();
  return along_y.within(Sweep(x, window.bands[0]).within(window.period));
}

}  // namespace ubtree::motion
