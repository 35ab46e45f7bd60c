// A number that changes at a steady rate, before and after the time at which it was noted.
//
// The rounding contract, on which an index may rely:
//
// 1. at(t) is value + rate * ((t - since) / 1e6). The difference is exact; its conversion to a
//    double, the quotient, the product and the sum are each rounded to nearest. An overflow gives
//    an infinity, as does an infinite t. With a zero rate at(t) is the value, whatever t is.
//
// 2. Every step is monotone, so at() is monotone in t. It is never NaN.
//
// 3. All predicates are defined by at() alone (see sweep.h). reaches() implies that the window is
//    not empty and that its band overlaps Band::spanning(at(first.floor()), at(last.ceiling())),
//    for the first and last moment of its period. If those are ticks, the converse holds too.
//
// 4. Let line(t) be the same formula without rounding. For finite t and |rate| < kSafeRate, at(t)
//    is finite, and
//
//      |at(t) - line(t)| <= |rate| * kTimeError + |at(t)| * kRelativeError + kAbsoluteError
//
//    because three roundings move the product by little more than 3 * 2^-53 of itself, and no two
//    times are more than 9.44e12 seconds apart. The bound mentions neither value nor since, so an
//    index that keeps only the rate and at(reference) can apply it: once at the reference, and
//    once at the time of the query. A faster value may overflow, and has to be let through.
#pragma once

#include <cmath>
#include <optional>

#include "motion/pure/window.h"

namespace ubtree::motion {

constexpr double kSafeRate = 1e279;
constexpr double kTimeError = 0.0032;  // seconds
constexpr double kRelativeError = 0x1p-53;
constexpr double kAbsoluteError = std::numeric_limits<double>::denorm_min();

// Everything but valid() requires a valid one.
struct MovingValue {
  double value;
  double rate;  // per second
  Time since;

  bool valid() const { return std::isfinite(value) && std::isfinite(rate) && is_finite(since); }
  bool falls() const { return rate < 0; }
  double at(Time time) const;
};

bool reaches(const MovingValue& moving, const ValueWindow& window);

// Whether both are within their bands at the same moment. Implies that each reaches its own band.
bool reaches(const MovingValue& x, const MovingValue& y, const PlaneWindow& window);

// The moments of the window's period at which the value is within its band.
Period time_within(const MovingValue& moving, const ValueWindow& window);

// The tick nearest to where two lines cross. None if they are parallel, or cross at no finite time.
std::optional<Time> crossing_time(const MovingValue& a, const MovingValue& b);

}  // namespace ubtree::motion
