#include "motion/pure/moving_value.h"

#include "base/bits.h"
#include "motion/pure/sweep.h"

namespace ubtree::motion {
namespace {

double seconds_between(Time from, Time to) {
  if (to == kPast) return -kInfinity;
  if (to == kFuture) return kInfinity;
  return from <= to ? static_cast<double>(ticks_between(from, to)) / kTicksPerSecond
                    : -static_cast<double>(ticks_between(to, from)) / kTicksPerSecond;
}

}  // namespace

double MovingValue::at(Time time) const {
  if (rate == 0 || time == since) return value;
  // Some compilers would fuse the product and the sum, and so give other results than the rest.
  const volatile double change = rate * seconds_between(since, time);
  return value + change;
}

bool reaches(const MovingValue& moving, const ValueWindow& window) {
  return Sweep(moving, window.bands[0]).meets(window.period);
}

bool reaches(const MovingValue& x, const MovingValue& y, const PlaneWindow& window) {
  return !within_both(x, y, window).empty();
}

Period time_within(const MovingValue& moving, const ValueWindow& window) {
  return Sweep(moving, window.bands[0]).within(window.period);
}

// The wider type keeps the distance between the lines from overflowing, and holds every tick.
std::optional<Time> crossing_time(const MovingValue& a, const MovingValue& b) {
  using Real = long double;
  if (a.rate == b.rate) return std::nullopt;
  const MovingValue& older = a.since <= b.since ? a : b;
  const MovingValue& newer = a.since <= b.since ? b : a;
  const Real lead = (Real{older.value} - newer.value) * kTicksPerSecond +
                    older.rate * static_cast<Real>(ticks_between(older.since, newer.since));
  const Real ticks = std::round(lead / (Real{newer.rate} - older.rate));
  if (!(std::abs(ticks) < 0x1p64)) return std::nullopt;
  const SignedWide time = newer.since + static_cast<SignedWide>(ticks);
  if (time < kFirstTime || time > kLastTime) return std::nullopt;
  return static_cast<Time>(time);
}

}  // namespace ubtree::motion
