#include "space/drift.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "space/learn.h"
#include "space/learn_strings.h"
#include "space/scales.h"

namespace ubtree {
namespace {

constexpr size_t kSlices = 32;

// A common scale beyond this would use up the bits of a cell.
constexpr double kGreatestCommonScale = 4;

// One dimension, cut at the sample's quantiles: the logarithm of each slice's width under the map,
// over its width under a fresh one.
class Scales {
 public:
  Scales() = default;
  explicit Scales(double only) : scales_{only}, count_(1) {}
  Scales(const Map& map, const Map& fresh, unsigned dimension, std::span<const Ordinal> sorted) {
    const auto quantile = [&](size_t i) {
      return Coordinate(sorted[(2 * i + 1) * sorted.size() / (2 * kSlices + 2)]);
    };
    for (size_t i = 0; i < kSlices && !sorted.empty(); ++i) {
      if (quantile(i) == quantile(i + 1)) continue;
      const auto width = [&](const Map& under) {
        return 1 + static_cast<double>(under.position(dimension, quantile(i + 1)) -
                                       under.position(dimension, quantile(i)));
      };
      scales_[count_++] = std::log2(width(map) / width(fresh));
    }
  }

  bool known() const { return count_ > 0; }

  double median() {
    std::sort(scales_.begin(), scales_.begin() + count_);
    return scales_[count_ / 2];
  }

  double distance_from(double scale) const {
    double sum = 0;
    for (size_t i = 0; i < count_; ++i) sum += std::abs(scales_[i] - scale);
    return known() ? sum / static_cast<double>(count_) : 0;
  }

 private:
  std::array<double, kSlices> scales_{};
  size_t count_ = 0;
};

// A column that is moving past one end of what a map was learned from.
struct Advance {
  double scale;  // as in Scales, for the values to come
  bool out_of_room;
};

// None unless a good part of the sample lies beyond that end.
std::optional<Advance> advance(const Map& map, const Map& fresh, unsigned dimension,
                               std::span<const Ordinal> sorted, bool upwards,
                               Allocator& allocator) {
  constexpr size_t kGoodPart = 16;
  // Text that counts up jumps whenever a digit carries, so its pace is known only roughly.
  constexpr double kStringSlack = 3;

  const auto within = [&](std::span<const Ordinal> ordinals, OrdinalRange range) {
    const auto first = std::ranges::lower_bound(ordinals, range.low);
    return std::span(first, std::upper_bound(first, ordinals.end(), range.high));
  };
  sorted = within(sorted, learned_range(fresh, dimension));  // without sentinels
  const OrdinalRange learned = learned_range(map, dimension);
  const size_t behind = within(sorted, upwards ? OrdinalRange{0, learned.high}
                                               : OrdinalRange{learned.low, kLastOrdinal})
                            .size();
  if ((sorted.size() - behind) * kGoodPart <= sorted.size()) return std::nullopt;

  const auto position = [&](Ordinal ordinal) {
    return map.position(dimension, Coordinate(ordinal));
  };
  const Ordinal front = upwards ? sorted.back() : sorted.front();
  const Position unit = (position(front) >> 32) / kUnitHeight;
  const bool out_of_room = upwards ? unit >= 13 : unit < 2;
  const double sample_width = std::ldexp(kUnitHeight >> map.frame().zoom, 32);

  // The ordinals of strings are no measure of their distance, but the map's positions are.
  if (map.frame().axes[dimension].string_slot != 0) {
    const size_t count = sorted.size() / 4 + 1;
    const std::span<const Ordinal> way = upwards ? sorted.last(count) : sorted.first(count);
    const double pace = median_pace(count, [&](size_t from, size_t to) {
      return static_cast<double>(position(way[to]) - position(way[from])) /
             static_cast<double>(to - from);
    });
    // Repeated strings may show no pace at all.
    const double scale =
        pace > 0 ? std::log2(pace * static_cast<double>(sorted.size()) / sample_width) : 0;
    return Advance{scale - std::clamp(scale, -kStringSlack, kStringSlack), out_of_room};
  }
  const double pace = onward_pace(sorted, upwards, allocator);
  const Ordinal room = upwards ? kLastOrdinal - front : front;
  if (room == 0) return std::nullopt;
  const Ordinal run = std::min(room, static_cast<Ordinal>(std::clamp(pace / 8, 1.0, 0x1p63)));
  const Position rise =
      upwards ? position(front + run) - position(front) : position(front) - position(front - run);
  const double slope = (1 + static_cast<double>(rise)) / static_cast<double>(run);
  return Advance{std::log2(slope * pace / sample_width), out_of_room};
}

// If the finest dimensions have values enough to tell all leaves apart, a much coarser one decides
// no entry's leaf, however it is scaled.
unsigned coarsest_that_counts(const Frame& frame, const Sample& sample, double leaves,
                              Allocator& allocator) {
  Vector<uint64_t> points(allocator);
  for (size_t i = 0; i < sample.size(); ++i) {
    uint64_t hash = 0;
    for (unsigned d = 0; d < frame.dimensions; ++d) {
      if (frame.axes[d].coarseness == 0) hash = scramble(hash + sample[i][d].ordinal());
    }
    points.push_back(hash);
  }
  std::sort(points.begin(), points.end());
  const auto distinct =
      static_cast<size_t>(std::unique(points.begin(), points.end()) - points.begin());
  points.release();
  const bool enough = static_cast<double>(distinct) > 2 * leaves || 2 * distinct > sample.size();
  // The whole scale is that much wider than the sample.
  const unsigned wider = 4 + frame.zoom;
  return enough ? wider + static_cast<unsigned>(std::log2(1 + leaves)) : Axis::kMaxStoredCoarseness;
}

// The distance between the quartiles of a moving value, at the frame's reference time.
double spread(const Sample& sample, const Frame& frame, unsigned dimension, Allocator& allocator) {
  Vector<Ordinal> ordinals(allocator);
  for (size_t i = 0; i < sample.size(); ++i) {
    const Coordinate value = frame.projection(dimension, sample[i]);
    if (has_ordinal(value.mark())) ordinals.push_back(value.ordinal());
  }
  std::sort(ordinals.begin(), ordinals.end());
  const auto quartile = [&](size_t i) {
    return DoubleScale::value(ordinals[i * ordinals.size() / 4]);
  };
  const double distance = ordinals.empty() ? 0 : quartile(3) - quartile(1);
  ordinals.release();
  return distance;
}

// Seen from a distant time, a moving value is little more than its rate, and all points lie near
// one line. No dimension shows that by itself, but the values are spread wider then.
double shear(const Frame& frame, const Sample& sample, Allocator& allocator) {
  const Frame fresh = latest_frame(sample, frame, allocator);
  double sum = 0;
  for (unsigned d = 0; d < frame.dimensions; ++d) {
    if (frame.axes[d].motion_slot == 0) continue;
    const double ratio = spread(sample, frame, d, allocator) / spread(sample, fresh, d, allocator);
    if (std::isfinite(ratio) && ratio > 1) sum += std::log2(ratio);
  }
  return sum;
}

}  // namespace

Drift drift(const Map& map, const Sample& sample, double leaves, Allocator& allocator) {
  const Map fresh = learn_lines(sample, map.frame(), allocator);
  const unsigned coarsest = coarsest_that_counts(map.frame(), sample, leaves, allocator);
  bool out_of_room = false;

  std::array<Scales, kMaxDimensions> scales;
  double medians = 0;
  unsigned known = 0;
  Vector<Ordinal> ordinals(allocator);
  for (unsigned d = 0; d < map.frame().dimensions; ++d) {
    if (map.frame().axes[d].coarseness > coarsest) continue;
    ordinals.clear();
    sample.collect(d, ordinals);
    std::sort(ordinals.begin(), ordinals.end());
    std::optional<Advance> moving;
    for (const bool upwards : {true, false}) {
      if (!moving && map.learned()) moving = advance(map, fresh, d, ordinals, upwards, allocator);
    }
    scales[d] = moving ? Scales(moving->scale) : Scales(map, fresh, d, ordinals);
    out_of_room |= moving && moving->out_of_room;
    if (!scales[d].known()) continue;
    medians += scales[d].median();
    ++known;
  }
  ordinals.release();

  const double common =
      std::clamp(medians / std::max(known, 1U), -kGreatestCommonScale, kGreatestCommonScale);
  double around_common = 0;
  double around_none = 0;
  for (const Scales& dimension : scales) {
    around_common += dimension.distance_from(common);
    around_none += dimension.distance_from(0);
  }
  return {std::max(std::min(around_common, around_none), shear(map.frame(), sample, allocator)),
          out_of_room};
}

}  // namespace ubtree
