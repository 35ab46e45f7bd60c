#include <gtest/gtest.h>

#include <random>

#include "motion/pure/partition.h"
#include "unit/grids.h"
#include "unit/motion_model.h"

namespace ubtree::motion {
namespace {

using Random = std::mt19937_64;

constexpr Time kSecond = 1'000'000;

// Of any sign, and of any size up to 2^most.
double any_number(Random& random, int most = 1023) {
  if (random() % 16 == 0) return 0;
  const int exponent = random() % 2 == 0 ? static_cast<int>(random() % 40) - 20
                                         : most - static_cast<int>(random() % (most + 1075));
  return std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random), exponent);
}

Time any_time(Random& random) {
  const auto distance = static_cast<Time>(random() >> (1 + random() % 63));
  return std::clamp(random() % 4 == 0 ? -distance : distance, kFirstTime, kLastTime);
}

MovingValue any_value(Random& random, int most = 1023) {
  return {any_number(random), any_number(random, most), any_time(random)};
}

// Whether a moment is within the band, straight from the definition.
bool within_by_definition(const MovingValue& moving, const Band& band, Moment moment) {
  const Band values = Band::spanning(moving.at(moment.floor()), moving.at(moment.ceiling()));
  if (values.low == values.high) return holds(band, values.low);
  return band.low <= band.high && band.low < values.high && values.low < band.high;
}

Moment moment_number(int i) { return {i >> 1, (i & 1) != 0}; }

void try_all_periods(const MovingValue& moving, const Band& band) {
  for (int first = -6; first <= 6; ++first) {
    Period expected = Period::never();
    for (int last = first; last <= 6; ++last) {
      if (within_by_definition(moving, band, moment_number(last))) {
        expected = {std::min(expected.first, moment_number(last)), moment_number(last)};
      }
      const ValueWindow window{{band}, {moment_number(first), moment_number(last)}};
      ASSERT_EQ(reaches(moving, window), !expected.empty());
      ASSERT_TRUE(time_within(moving, window) == expected);
    }
  }
}

// Near 2^53 the numbers are whole, so rounding holds the slower values still for several ticks.
TEST(MotionValues, AgreeWithALookAtEveryMoment) {
  for (const double base : {0.0, 0x1p53 - 100}) {
    for (const double rate : {-3e6, -1e6, -3e5, 0.0, 3e5, 1e6, 3e6}) {
      for (int low = -4; low <= 4; ++low) {
        for (int high = low - 1; high <= 4; ++high) {
          try_all_periods({base, rate, 0}, {base + low, base + high});
        }
      }
    }
  }
}

TEST(MotionValues, EnterAndLeaveWhereTheirValuesDo) {
  Random random(1);
  for (int i = 0; i < 20000; ++i) {
    const MovingValue moving = any_value(random);
    const Band band = Band::spanning(moving.at(any_time(random)), any_number(random));
    const Period period = time_within(moving, {{band}, Period::always()});
    ASSERT_FALSE(period.empty());
    for (const Moment end : {period.first, period.last}) {
      ASSERT_TRUE(within_by_definition(moving, band, end));
      for (const Moment near : {Moment{end.floor()}, Moment{end.ceiling()},
                                Moment::before(end.floor()), Moment::after(end.ceiling())}) {
        ASSERT_EQ(within_by_definition(moving, band, near), period.overlaps({near, near}));
      }
    }
  }
}

TEST(MotionValues, KeepTheRoundingContract) {
  using Real = long double;
  Random random(2);
  for (int i = 0; i < 100000; ++i) {
    MovingValue moving = any_value(random, std::ilogb(kSafeRate));
    const Time time = any_time(random);
    const Real change = moving.rate * ((Real(time) - Real(moving.since)) / 1e6L);
    if (i % 2 == 0) moving.value = static_cast<double>(-change);  // the worst case: cancellation
    const double value = moving.at(time);
    ASSERT_TRUE(std::isfinite(value));
    const Real bound = std::abs(moving.rate) * Real{kTimeError} +
                       std::abs(value) * Real{kRelativeError} + kAbsoluteError;
    ASSERT_LE(std::abs(value - (moving.value + change)), bound * 1.001L);  // for the oracle's own
    const double next = moving.at(next_tick(time));
    ASSERT_TRUE(moving.falls() ? next <= value : next >= value);
  }
}

TEST(MotionValues, ReachNothingThatIsEmpty) {
  const MovingValue still{5, 0, 0};
  EXPECT_TRUE(reaches(still, {{Band{5, 5}}, Period::always()}));
  EXPECT_FALSE(reaches(still, {{Band{6, 7}}, Period::always()}));
  EXPECT_FALSE(reaches(still, {{Band{5, 5}}, Period::never()}));
  EXPECT_FALSE(reaches({0, 1, 0}, {{Band{7, 6}}, Period::always()}));
  EXPECT_FALSE(reaches({0, -1, 0}, {{Band{0, std::nan("")}}, Period::always()}));
}

TEST(MotionValues, CrossAtTheNearestTick) {
  EXPECT_EQ(crossing_time({0, 2, 0}, {10, -1, 0}), 3'333'333);
  EXPECT_EQ(crossing_time({0, 1, 0}, {0, 2, 10 * kSecond}), 20 * kSecond);
  EXPECT_EQ(crossing_time({0, 2, 10 * kSecond}, {0, 1, 0}), 20 * kSecond);
  EXPECT_EQ(crossing_time({1.5e308, 1e308, 0}, {-1.5e308, -1e308, 0}), -1'500'000);
  EXPECT_EQ(crossing_time({0, 1, kLastTime}, {0, 0, kFirstTime}), kLastTime);
  EXPECT_EQ(crossing_time({0, 1, kLastTime}, {1, 0, 0}), std::nullopt);
  EXPECT_EQ(crossing_time({0, 1e-300, 0}, {1, 0, 0}), std::nullopt);
  EXPECT_EQ(crossing_time({0, 1, 0}, {0, 1, 0}), std::nullopt);
}

struct Entries final : RunSink, VisitSink {
  void add(const LongAddress& first, const LongAddress& last) override {
    runs.push_back({first.word(0), last.word(0)});
  }
  void add(uint32_t bucket, const Period& stay) override { visits.emplace_back(bucket, stay); }

  bool has(uint64_t cell) const {
    return std::any_of(runs.begin(), runs.end(),
                       [&](const Run& run) { return run.first <= cell && cell <= run.last; });
  }

  std::vector<Run> runs;
  std::vector<std::pair<uint32_t, Period>> visits;
};

// Small whole numbers, so that lines often go through edges and corners.
TEST(MotionPartitions, LoseNoValueThatReachesAWindow) {
  Random random(3);
  const auto small = [&] { return static_cast<int>(random() % 25) - 4; };
  int found = 0;
  for (int i = 0; i < 6000; ++i) {
    const Period session{moment_number(small() / 4), moment_number(8 + 2 * small() + i % 2)};
    const MovingValue moving{1.0 * small(), (small() - 8) * 25e4, small()};
    const ValueWindow window{{Band::spanning(small(), small())},
                             {moment_number(small()), moment_number(2 * small())}};
    if (!reaches(moving, {window.bands, window.period.intersection(session)})) continue;
    ++found;

    const Quadtree tree({0, 16}, session, 1 + i % 4);
    Entries cells;
    Entries cover;
    tree.trace(moving, cells);
    NoInterrupts interrupts;
    tree.cover(window, interrupts, cover);
    ASSERT_TRUE(std::any_of(cells.runs.begin(), cells.runs.end(),
                            [&](const motion::Run& cell) { return cover.has(cell.first); }));

    const Buckets buckets({0, 16}, 1 + i % 17);
    list_visits(moving, buckets, session, cells);
    ASSERT_TRUE(std::any_of(cells.visits.begin(), cells.visits.end(), [&](const auto& visit) {
      return buckets.of(window.bands[0].low) <= visit.first &&
             visit.first <= buckets.of(window.bands[0].high) &&
             visit.second.overlaps(window.period);
    }));
  }
  EXPECT_GT(found, 1000);
}

TEST(MotionPartitions, CoverEveryWindowWithItsCellsInTheFewestRuns) {
  const Quadtree tree({0, 8}, {{0}, Moment::before(8)}, 3);
  const ZCurve curve(2, 3);
  NoInterrupts interrupts;
  for (uint64_t low = 0; low < 64; ++low) {
    for (uint64_t high = 0; high < 64; ++high) {
      const Cells from = curve.cells(Address::of(low));
      const Cells to = curve.cells(Address::of(high));
      Entries cover;
      tree.cover({{Band{1.0 * from[1], 1.0 * to[1]}}, Period::closed(from[0], to[0])}, interrupts,
                 cover);
      for (uint64_t cell = 0; cell < 64; ++cell) {
        const Cells at = curve.cells(Address::of(cell));
        ASSERT_EQ(cover.has(cell),
                  from[0] <= at[0] && at[0] <= to[0] && from[1] <= at[1] && at[1] <= to[1]);
      }
      for (size_t i = 1; i < cover.runs.size(); ++i) {
        ASSERT_GT(cover.runs[i].first, cover.runs[i - 1].last + 1);
      }
    }
  }
}

}  // namespace
}  // namespace ubtree::motion
