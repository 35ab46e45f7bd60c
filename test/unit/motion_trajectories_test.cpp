#include <gtest/gtest.h>

#include <random>

#include "motion/pure/sweep.h"
#include "unit/arena.h"
#include "unit/motion_model.h"

namespace ubtree::motion {
namespace {

using Random = std::mt19937_64;

// Coordinates are whole numbers below 9 and a segment lasts a multiple of this, the least common
// multiple of 1 to 8. Every edge of a box is then crossed at a tick, and ticks tell the whole
// truth.
constexpr Time kLeg = 840;

ListedTrajectory random_walk(Random& random) {
  ListedTrajectory walk;
  Time time = 0;
  for (uint64_t count = 1 + random() % 5; count > 0; --count) {
    walk.add({time, {1.0 * (random() % 9), 1.0 * (random() % 9)}});
    time += kLeg * static_cast<Time>(1 + random() % 2);
  }
  return walk;
}

Band random_band(Random& random) { return Band::spanning(random() % 9, random() % 9); }

// Without rounding: all is multiplied by the length of the segment.
bool inside_exactly(const ListedTrajectory& walk, const PlaneWindow& window, Time time) {
  for (size_t i = 0; i < walk.samples.size(); ++i) {
    const Sample& a = walk.samples[i];
    const Sample& b = walk.samples[std::min(i + 1, walk.samples.size() - 1)];
    if (time < a.time || time > b.time) continue;
    const Time length = std::max<Time>(b.time - a.time, 1);
    const auto inside = [&](const Band& band, double from, double to) {
      return holds({band.low * length, band.high * length},
                   from * length + (to - from) * (time - a.time));
    };
    return inside(window.bands[0], a.position.x, b.position.x) &&
           inside(window.bands[1], a.position.y, b.position.y);
  }
  return false;
}

TEST(MotionTrajectories, AgreeWithExactArithmeticAtEveryTick) {
  Random random(1);
  int hits = 0;
  for (int i = 0; i < 500; ++i) {
    ListedTrajectory walk = random_walk(random);
    const Time first = static_cast<Time>(random() % 12) * kLeg / 4 - kLeg;
    const Time last = first + static_cast<Time>(random() % 16) * kLeg / 4;
    const PlaneWindow window{{random_band(random), random_band(random)},
                             Period::closed(first, last)};
    std::vector<Period> expected;
    for (Time time = first; time <= last; ++time) {
      if (!inside_exactly(walk, window, time)) continue;
      if (expected.empty() || expected.back().last.tick + 1 < time) {
        expected.push_back({{time}, {}});
      }
      expected.back().last = {time};
    }
    Arena arena;
    Vector<Period> periods(arena);
    times_inside(walk, window, periods);
    ASSERT_TRUE(std::vector(periods.begin(), periods.end()) == expected) << i;
    ASSERT_EQ(passes(walk, window), !expected.empty());
    hits += !expected.empty();
  }
  EXPECT_GT(hits, 50);
}

TEST(MotionTrajectories, PassWhatOneOfTheirSegmentsPasses) {
  Random random(2);
  for (int i = 0; i < 3000; ++i) {
    ListedTrajectory walk = random_walk(random);
    const auto near_a_sample = [&] {
      return Moment{static_cast<Time>(random() % 5) * kLeg - static_cast<Time>(random() % 2),
                    random() % 2 == 0};
    };
    const PlaneWindow window{{random_band(random), random_band(random)},
                             {near_a_sample(), near_a_sample()}};
    bool any = false;
    for (size_t segment = 0; segment < walk.outline().segments(); ++segment) {
      ListedTrajectory part;
      part.add(walk.sample(segment));
      if (segment + 1 < walk.outline().samples) part.add(walk.sample(segment + 1));
      any |= passes(part, window);
    }
    ASSERT_EQ(passes(walk, window), any);
  }
}

TEST(MotionTrajectories, InterpolateWithinTheirEndsAtAnyScale) {
  constexpr double kMost = std::numeric_limits<double>::max();
  constexpr std::array kNumbers{-kMost, -1e300, -0.1, -5e-324, 0.0, 1e-310, 0.3, 0x1p899, kMost};
  const uint64_t steps = ticks_between(kFirstTime, kLastTime);
  for (const double from : kNumbers) {
    for (const double to : kNumbers) {
      double before = from;
      for (const uint64_t step : {uint64_t{0}, uint64_t{1}, steps / 3, steps - 1, steps}) {
        const double value = interpolate(from, to, step, steps);
        ASSERT_TRUE(holds(Band::spanning(before, to), value));
        before = value;
      }
      ASSERT_EQ(before, to);
    }
  }
  EXPECT_EQ(interpolate(-kMost, kMost, 1, 2), 0);
  EXPECT_EQ(interpolate(0, 100, 29, 100), 29);
}

TEST(MotionNotation, AllowsSpacesAndQuotes) {
  PlainLiterals literals;
  ListedTrajectory walk;
  parse_trajectory(" [ ( 1 , \"2\" ) @ 3 ,(4,5)@\" 6 \" ]\n", literals, walk);
  EXPECT_TRUE((walk.samples == std::vector<Sample>{{3, {1, 2}}, {6, {4, 5}}}));
  const ValueWindow window = parse_window<1>("[1,2]@(3,)", literals);
  EXPECT_TRUE((window.period == Period{Moment::after(3), {kFuture}}));
}

TEST(MotionNotation, ReadsAPeriodAsARange) {
  PlainLiterals literals;
  for (const char* text : {"EMPTY", " Empty ", "[1,2]@eMPTY", "[1,2]@[3,3)", "[1,2]@(3,3)"}) {
    EXPECT_TRUE(parse_window<1>(text, literals).empty()) << text;
  }
  EXPECT_FALSE(parse_window<1>("[1,2]@[3,3]", literals).empty());
  EXPECT_THROW(parse_window<1>("[1,2]@[4,3]", literals), Refusal);
  EXPECT_THROW(parse_window<2>("[1,2],[1,2]@(4,3)", literals), Refusal);
}

TEST(MotionNotation, SaysWhatIsMissingAndWhere) {
  for (const auto& [text, reason] : std::vector<std::pair<const char*, const char*>>{
           {"", "\"(\" at 0"},
           {"(1,,3)", "a number at 3"},
           {"(1,2,", "a time at 5"},
           {"(1,2,\"3)", "a closing quote at 8"},
           {"(1,2,3) x", "the end of the input at 8"}}) {
    PlainLiterals literals;
    try {
      parse_moving_value(text, literals);
      ADD_FAILURE() << text;
    } catch (const Refusal& refusal) {
      EXPECT_EQ(refusal.reason, reason);
    }
  }
}

}  // namespace
}  // namespace ubtree::motion
