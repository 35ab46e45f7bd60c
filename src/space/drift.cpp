#include "space/drift.h"

#include <algorithm>
#include <cmath>

#include "space/learn.h"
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
  Scales(const Map& map, const Map& fresh, unsigned dimension, std::span<const Ordinal> sorted,
         double excused) {
    const auto quantile = [&](size_t i) {
      return Coordinate(sorted[(2 * i + 1) * sorted.size() / (2 * kSlices + 2)]);
    };
    for (size_t i = 0; i < kSlices && !sorted.empty(); ++i) {
      if (quantile(i) == quantile(i + 1)) continue;
      const auto width = [&](const Map& under) {
        return 1 + static_cast<double>(under.position(dimension, quantile(i + 1)) -
                                       under.position(dimension, quantile(i)));
      };
      const double scale = std::log2(width(map) / width(fresh));
      scales_[count_++] = scale - std::clamp(scale, excused, 0.0);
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

double drift(const Map& map, const Sample& sample, double maturity, Allocator& allocator) {
  const Map fresh = learn_lines(sample, map.frame(), allocator);
  const double excused = std::min(0.0, std::log2(maturity));

  std::array<Scales, kMaxDimensions> scales;
  double medians = 0;
  unsigned known = 0;
  Vector<Ordinal> ordinals(allocator);
  for (unsigned d = 0; d < map.frame().dimensions; ++d) {
    ordinals.clear();
    sample.collect(d, ordinals);
    std::sort(ordinals.begin(), ordinals.end());
    scales[d] = Scales(map, fresh, d, ordinals, excused);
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
  return std::max(std::min(around_common, around_none), shear(map.frame(), sample, allocator));
}

}  // namespace ubtree
