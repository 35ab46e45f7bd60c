#include "space/learn.h"

#include <algorithm>
#include <cmath>

#include "space/learn_slabs.h"
#include "space/learn_strings.h"
#include "space/scales.h"

namespace ubtree {
namespace {

constexpr uint32_t kSampleHeight = 7 * kUnitHeight;
constexpr uint32_t kStraightUnits = 6;

// Beyond the straight part, each further knot is this many times as far away as the one before.
constexpr unsigned kFarKnots = 4;
constexpr unsigned kFarFactor = 256;
constexpr unsigned kOuterKnots = 2 * (1 + kFarKnots);
constexpr unsigned kMostQuantiles = 64;

// The line may pass a sampled value at this distance, in units.
constexpr double kRankTolerance = 1.0 / 256;

// A distinct ordinal of the sample, and the middle of the ranks that it takes.
struct Step {
  Ordinal ordinal;
  double rank;
};

// Drops the outermost ordinals where a gulf parts them from the rest. Infinities and sentinels
// such as 9999-12-31 would otherwise flatten the line just where the next real values will fall.
// Judging by distinct values finds a sentinel however many rows hold it.
std::span<const Ordinal> without_strays(std::span<const Ordinal> sorted, Allocator& allocator) {
  constexpr size_t kFewestToJudge = 8;
  constexpr Ordinal kGulf = 32;

  Vector<Ordinal> distinct(allocator);
  distinct.resize(sorted.size());
  const size_t count =
      std::unique_copy(sorted.begin(), sorted.end(), distinct.begin()) - distinct.begin();
  if (count >= kFewestToJudge) {
    const size_t quarter = std::max<size_t>(count / 4, 4);
    const size_t tail = std::max<size_t>(count / 16, 2);
    const Ordinal upper_quartile = distinct[count - 1 - quarter];
    size_t last = count - 1 - tail;
    while (last + 1 < count &&
           (distinct[last + 1] - distinct[last]) / kGulf <= distinct[last] - upper_quartile) {
      ++last;
    }
    size_t first = tail;
    while (first > 0 &&
           (distinct[first] - distinct[first - 1]) / kGulf <= distinct[quarter] - distinct[first]) {
      --first;
    }
    sorted = {std::lower_bound(sorted.begin(), sorted.end(), distinct[first]),
              std::upper_bound(sorted.begin(), sorted.end(), distinct[last])};
  }
  distinct.release();
  return sorted;
}

void rank_steps(std::span<const Ordinal> sorted, Vector<Step>& steps) {
  for (auto start = sorted.begin(); start != sorted.end();) {
    const auto end = std::upper_bound(start, sorted.end(), *start);
    const auto ranks = static_cast<double>((start - sorted.begin()) + (end - sorted.begin()));
    steps.push_back({*start, ranks / 2 / static_cast<double>(sorted.size())});
    start = end;
  }
}

// Starts from the two ends and keeps adding the step that lies furthest from the line. Unlike
// evenly spaced quantiles, this puts knots at the edges of gaps and of very common values.
void choose_steps(const Vector<Step>& steps, size_t most, Vector<size_t>& chosen) {
  chosen.push_back(0);
  if (steps.size() > 1) chosen.push_back(steps.size() - 1);
  while (chosen.size() < most) {
    double worst_error = kRankTolerance;
    size_t worst = 0;
    for (size_t k = 0; k + 1 < chosen.size(); ++k) {
      const Step& from = steps[chosen[k]];
      const Step& to = steps[chosen[k + 1]];
      const double slope = (to.rank - from.rank) / static_cast<double>(to.ordinal - from.ordinal);
      for (size_t i = chosen[k] + 1; i < chosen[k + 1]; ++i) {
        const double line =
            from.rank + slope * static_cast<double>(steps[i].ordinal - from.ordinal);
        const double error = std::abs(line - steps[i].rank);
        if (error > worst_error) {
          worst_error = error;
          worst = i;
        }
      }
    }
    if (worst == 0) return;
    chosen.push_back(worst);
    std::sort(chosen.begin(), chosen.end());
  }
}

// How many ordinals the sample would cover at the pace of its outer quarter. Rows that come in
// bursts may have all of that quarter in the last burst, so a gap further in counts too, until the
// rows beyond it are twice as many as those before.
Wide pace(const Vector<Step>& steps, bool upwards) {
  if (steps.size() < 2) return 1;
  const auto step = [&](size_t i) -> const Step& {
    return steps[upwards ? steps.size() - 1 - i : i];
  };
  const auto run = [&](size_t i, size_t k) {
    return static_cast<double>(upwards ? step(i).ordinal - step(k).ordinal
                                       : step(k).ordinal - step(i).ordinal);
  };
  const auto depth = [&](size_t i) { return std::abs(step(i).rank - step(0).rank); };
  const size_t quarter = std::min(steps.size() / 4 + 1, steps.size() - 1);
  double fastest = run(0, quarter) / depth(quarter);
  for (size_t i = quarter + 1; i < steps.size() && depth(i) < 2.0 / 3; ++i) {
    fastest = std::max(fastest, run(i - 1, i) / depth(i));
  }
  return static_cast<Wide>(fastest) + 1;
}

// Adds the knots from `end` outwards to the first or the last ordinal.
void continue_line(Knot end, Wide ordinals_per_unit, bool upwards, Vector<Knot>& knots) {
  const Ordinal room = upwards ? kLastOrdinal - end.ordinal : end.ordinal;
  const auto add = [&](Wide distance, Wide climb) {
    const auto run = static_cast<Ordinal>(distance);
    const auto rise = static_cast<uint32_t>(climb);
    knots.push_back(upwards ? Knot{end.ordinal + run, end.height + rise}
                            : Knot{end.ordinal - run, end.height - rise});
  };
  if (room == 0) return;

  Wide distance = ordinals_per_unit * kStraightUnits;
  if (distance >= room) {
    add(room, Wide{room} * kUnitHeight / ordinals_per_unit);
    return;
  }
  add(distance, Wide{kStraightUnits} * kUnitHeight);
  for (unsigned k = 1; distance < room; ++k) {
    distance = k == kFarKnots ? room : std::min<Wide>(distance * kFarFactor, room);
    add(distance, kStraightUnits * kUnitHeight + k * (kUnitHeight / kFarKnots - 1));
  }
}

void learn_dimension(std::span<const Ordinal> sorted, size_t most_quantiles, const Frame& frame,
                     unsigned dimension, Vector<Knot>& knots, Allocator& allocator) {
  Vector<Step> steps(allocator);
  Vector<size_t> chosen(allocator);
  rank_steps(without_strays(sorted, allocator), steps);
  choose_steps(steps, most_quantiles, chosen);

  for (const size_t i : chosen) {
    knots.push_back(
        {steps[i].ordinal,
         kSampleHeight + static_cast<uint32_t>(steps[i].rank * (kUnitHeight >> frame.zoom))});
  }
  const Knot first = knots[0];
  const Knot last = knots.back();
  // The scale of strings has flattened its own straight parts.
  const unsigned flatter = frame.axes[dimension].string_slot != 0 ? 0 : frame.zoom;
  continue_line(first, pace(steps, false) << flatter, false, knots);
  continue_line(last, pace(steps, true) << flatter, true, knots);
  std::sort(knots.begin(), knots.end(),
            [](const Knot& a, const Knot& b) { return a.ordinal < b.ordinal; });
  steps.release();
  chosen.release();
}

// A query meets the entries that start within its own side plus their length, so the sides of a
// cell should be in the ratio of those sums. The limit protects queries that ask for one end alone.
uint8_t learn_bulk(const Sample& sample, const Map& map, unsigned dimension, unsigned twin) {
  constexpr double kQuerySide = 1.0 / 128;  // of the sample
  constexpr double kMostBulk = 4;
  const uint32_t sample_height = kUnitHeight >> map.frame().zoom;
  uint64_t lengths = 0;
  size_t count = 0;
  for (size_t i = 0; i < sample.size(); ++i) {
    const Coordinate* point = sample[i];
    if (!has_ordinal(point[dimension].mark()) || !has_ordinal(point[twin].mark())) continue;
    const Position one = map.position(dimension, point[dimension]);
    const Position other = map.position(twin, point[twin]);
    lengths +=
        std::min<uint64_t>((std::max(one, other) - std::min(one, other)) >> 32, sample_height);
    ++count;
  }
  const double usual = static_cast<double>(lengths) / std::max<double>(count, 1) / sample_height;
  return static_cast<uint8_t>(std::min(kMostBulk, std::log2(1 + usual / kQuerySide)));
}

// Each takes an equal share of the room that those before it have left, and so do slabs.
void learn_string_scales(Sample& sample, Map& map, Allocator& allocator) {
  const Frame& frame = map.frame();
  Vector<std::string_view> strings(allocator);
  Vector<std::byte> stored(allocator);
  for (unsigned d = 0, left = frame.used_slots().strings() + (map.curve().has_slabs() ? 1 : 0);
       d < frame.dimensions; ++d) {
    if (frame.axes[d].string_slot == 0) continue;
    strings.clear();
    sample.collect(frame.axes[d].string_slot, strings);
    std::sort(strings.begin(), strings.end());

    // The bytes that follow a knot must not reach into the hash of a string that was cut.
    const size_t longest =
        std::min(StringScale::kMaxKnotBytes, frame.string_limit - sizeof(uint64_t));
    learn_string_scale(strings, longest,
                       map.annex().room() / std::max(left--, 1U) - sizeof(Annex::Header), stored,
                       allocator, frame.zoom);
    map.annex().append(Annex::Kind::kStringScale, d, stored);
    if (strings.empty()) continue;
    const StringScale scale = map.string_scale(d);
    sample.set_extremes(d, {scale.place(strings[0]).ordinal, scale.place(strings.back()).ordinal});
  }
  strings.release();
  stored.release();
}

}  // namespace

Frame latest_frame(const Sample& sample, Frame frame, Allocator& allocator) {
  Vector<Ordinal> times(allocator);
  for (Axis& axis : std::span(frame.axes.data(), frame.dimensions)) {
    times.clear();
    if (axis.motion_slot != 0) sample.collect(axis.motion_slot + 1, times);
    if (times.empty()) continue;
    // Queries and updates are yet to come, but the very latest times may be mistakes.
    Ordinal* late = times.begin() + times.size() * 15 / 16;
    std::nth_element(times.begin(), late, times.end());
    axis.reference = signed_of_ordinal(*late);
  }
  times.release();
  return frame;
}

Map learn_map(Sample& sample, Frame frame, Allocator& allocator, uint32_t leaves) {
  frame = latest_frame(sample, frame, allocator);
  Map map(frame);
  learn_string_scales(sample, map, allocator);
  for (size_t i = 0; i < sample.size(); ++i) map.project(sample[i]);
  map.lines() = learn_lines(sample, frame, allocator).lines();
  if (map.curve().has_slabs()) learn_slabs(sample, leaves, map, allocator);
  return map;
}

Map learn_lines(const Sample& sample, const Frame& frame, Allocator& allocator) {
  const unsigned most_quantiles =
      std::min(kMostQuantiles, Map::kMaxKnots / frame.dimensions - kOuterKnots);
  const auto line_of = [&](unsigned d) { return d - frame.axes[d].twin; };
  Map map(frame);
  Vector<Ordinal> ordinals(allocator);
  Vector<Knot> knots(allocator);
  for (unsigned d = 0; d < frame.dimensions; ++d) {
    ordinals.clear();
    knots.clear();
    for (unsigned other = 0; other < frame.dimensions; ++other) {
      if (line_of(other) != line_of(d)) continue;
      sample.collect(other, ordinals);
      // Whatever lies beyond the sample's unit, on any side, ends up in the first or the last leaf,
      // whose boxes would then be as large as the whole.
      const OrdinalRange extremes = sample.extremes(other);
      if (extremes.empty() || frame.axes[other].motion_slot != 0) continue;
      ordinals.push_back(extremes.low);
      ordinals.push_back(extremes.high);
    }
    if (ordinals.empty()) {
      map.append(Map::kStraightLine);
      continue;
    }
    std::sort(ordinals.begin(), ordinals.end());
    learn_dimension(ordinals, most_quantiles, frame, d, knots, allocator);
    map.append(knots);
  }
  ordinals.release();
  knots.release();

  for (unsigned d = 0; d < frame.dimensions; ++d) {
    if (line_of(d) == d) continue;
    const uint8_t bulk = learn_bulk(sample, map, d, line_of(d));
    map.set_bulk(d, bulk);
    map.set_bulk(line_of(d), bulk);
  }
  return map;
}

OrdinalRange learned_range(const Map& map, unsigned dimension) {
  const Span span = map.span(dimension, Position{kSampleHeight} << 32,
                             Position{kSampleHeight + (kUnitHeight >> map.frame().zoom)} << 32);
  return {span.low, span.high};
}

double onward_pace(std::span<const Ordinal> sorted, bool upwards, Allocator& allocator) {
  Vector<Step> steps(allocator);
  rank_steps(sorted, steps);
  const auto result = static_cast<double>(pace(steps, upwards));
  steps.release();
  return result;
}

bool lies_far(const Map& map, const Coordinate* point) {
  for (unsigned d = 0; d < map.frame().dimensions; ++d) {
    if (!has_ordinal(point[d].mark())) continue;
    const Position height = map.position(d, point[d]) >> 32;
    if (height < kSampleHeight - kStraightUnits * kUnitHeight ||
        height > kSampleHeight + (1 + kStraightUnits) * kUnitHeight) {
      return true;
    }
  }
  return false;
}

}  // namespace ubtree
