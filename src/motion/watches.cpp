#include "motion/watches.h"

#include <tuple>

#include "space/frame.h"
#include "space/scales.h"

namespace ubtree {
namespace {

using motion::ValueWindow;

// Rounding moves a line by less than it would move in this time, and by this share of its value:
// once in the projection, once in the predicate, and once here. motion/pure/moving_value.h says
// why.
constexpr double kTimeSlack = 8 * motion::kTimeError;
constexpr double kRelativeSlack = 32 * motion::kRelativeError;

double seconds_after(motion::Time reference, motion::Time time) {
  if (!motion::is_finite(time)) return std::copysign(motion::kInfinity, time);
  return static_cast<double>(SignedWide{time} - reference) / motion::kTicksPerSecond;
}

// Motion is continuous, so a value reaches the union of two bands that overlap just if it reaches
// one of them. Returns how many windows are left.
size_t join_overlapping(std::span<ValueWindow> windows) {
  std::ranges::sort(windows, {}, [](const ValueWindow& window) {
    return std::tuple(window.period.first, window.period.last, window.bands[0].low);
  });
  size_t last = 0;
  for (const ValueWindow& window : windows.subspan(1)) {
    motion::Band& band = windows[last].bands[0];
    if (window.period == windows[last].period && window.bands[0].low <= band.high) {
      band.high = std::max(band.high, window.bands[0].high);
    } else {
      windows[++last] = window;
    }
  }
  return last + 1;
}

ValueWindow hull_of(std::span<const ValueWindow> windows) {
  ValueWindow hull = windows[0];
  motion::Band& band = hull.bands[0];
  for (const ValueWindow& window : windows) {
    band = {std::min(band.low, window.bands[0].low), std::max(band.high, window.bands[0].high)};
    hull.period = {std::min(hull.period.first, window.period.first),
                   std::max(hull.period.last, window.period.last)};
  }
  return hull;
}

}  // namespace

motion::MovingValue moving_value_in_slots(const Coordinate* slots) {
  return {DoubleScale::value(slots[kValue].ordinal()), DoubleScale::value(slots[kRate].ordinal()),
          signed_of_ordinal(slots[kSince].ordinal())};
}

// Every comparison with a NaN lets the line through.
bool Watches::Wedge::may_reach(const Reals& rates, const Reals& values) const {
  if (!(std::max(-rates.low, rates.high) < motion::kSafeRate)) return true;
  double least = motion::kInfinity;
  double greatest = -motion::kInfinity;
  for (const double rate : {rates.low, rates.high}) {
    for (const double after : seconds) {
      const double way = rate == 0 ? 0 : rate * after;
      least = std::min(least, way);
      greatest = std::max(greatest, way);
    }
  }
  const auto slack = [](double value, double way) {
    return std::abs(value) * kRelativeSlack + std::abs(way) * kRelativeSlack +
           std::numeric_limits<double>::min();
  };
  const motion::Band& band = window.bands[0];
  return !(values.low + least - slack(values.low, least) > band.high) &&
         !(values.high + greatest + slack(values.high, greatest) < band.low);
}

Watches::Watches(std::span<ValueWindow> windows, motion::Time reference, Allocator& allocator)
    : nodes_(allocator), count_(join_overlapping(windows)) {
  nodes_.resize(2 * std::bit_ceil(count_) - 1);
  build(0, windows.first(count_), reference);
}

// The levels part the windows by value and by time in turn, unless all have one period.
void Watches::build(size_t node, std::span<ValueWindow> windows, motion::Time reference) {
  const ValueWindow hull = hull_of(windows);
  nodes_[node] = {hull,
                  {seconds_after(reference, hull.period.first.floor()) - kTimeSlack,
                   seconds_after(reference, hull.period.last.ceiling()) + kTimeSlack}};
  if (windows.size() == 1) return;

  const bool by_time = std::bit_width(node + 1) % 2 == 0;
  const size_t half = windows.size() / 2;
  std::ranges::nth_element(
      windows, windows.begin() + static_cast<ptrdiff_t>(half), {}, [&](const ValueWindow& window) {
        return std::pair(by_time ? window.period.first.tick : 0, window.bands[0].low);
      });
  build(2 * node + 1, windows.first(half), reference);
  build(2 * node + 2, windows.subspan(half), reference);
}

template <typename Test>
bool Watches::any(size_t node, size_t windows, const Test& test) const {
  return test(nodes_[node]) && (windows == 1 || any(2 * node + 1, windows / 2, test) ||
                                any(2 * node + 2, windows - windows / 2, test));
}

Overlap Watches::classify(const Span* box) const {
  if (!box[kRate].has_ordinals() || !box[kAtReference].has_ordinals()) return Overlap::kMisses;
  Span at_reference = box[kAtReference];
  at_reference.high |= low_bits(Frame::kDroppedBits);
  const Reals rates = Reals::of(box[kRate]);
  const Reals values = Reals::of(at_reference);
  return any(0, count_, [&](const Wedge& wedge) { return wedge.may_reach(rates, values); })
             ? Overlap::kOverlaps
             : Overlap::kMisses;
}

bool Watches::may_hold(const Coordinate* point) const {
  const std::array box{Span::at(point[kRate]), Span::at(point[kAtReference])};
  return classify(box.data()) != Overlap::kMisses;
}

bool Watches::proves(const Coordinate* slots) const {
  const motion::MovingValue moving = moving_value_in_slots(slots);
  return any(0, count_, [&](const Wedge& wedge) { return reaches(moving, wedge.window); });
}

}  // namespace ubtree
