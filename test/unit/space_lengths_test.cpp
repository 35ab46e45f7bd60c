// What the index knows of the distance between twins.
#include <gtest/gtest.h>

#include "unit/grids.h"
#include "unit/model_index.h"

namespace ubtree {
namespace {

constexpr Ordinal kLatestStart = 1000000;

TEST(Lengths, NarrowingKeepsEveryCellThatIsShortEnough) {
  Frame frame{2};
  frame.axes[1].twin = 1;
  for (const CellBox& box : all_boxes({3, 3})) {
    for (const Cell longest : {0, 1, 3, 7}) {
      CellBox narrowed = box;
      Lengths(frame, {0, longest}).narrow(frame, narrowed);
      CellBox expected{{8, 8}, {0, 0}};
      for (Cell x = 0; x < 8; ++x) {
        for (Cell y = 0; y < 8; ++y) {
          if (!holds(box, {x, y}) || std::max(x, y) - std::min(x, y) > longest) continue;
          expected = {{std::min(expected.low[0], x), std::min(expected.low[1], y)},
                      {std::max(expected.high[0], x), std::max(expected.high[1], y)}};
        }
      }
      if (expected.low[0] == 8) {
        EXPECT_TRUE(narrowed.low[0] > narrowed.high[0] || narrowed.low[1] > narrowed.high[1]);
      } else {
        EXPECT_TRUE(narrowed.low == expected.low && narrowed.high == expected.high);
      }
    }
  }
}

class IntervalsTest : public testing::TestWithParam<Layout> {
 protected:
  Point interval(Ordinal longest) {
    Point point = random_point(random_, GetParam(), kLatestStart);
    const Ordinal start = random_() % kLatestStart;
    point[0] = Coordinate(start);
    point[1] = Coordinate(start + random_() % longest);
    return point;
  }

  ModelIndex short_intervals() {
    std::vector<Point> points(8000);
    for (Point& point : points) point = interval(100);
    return {GetParam(), points, {}, true};
  }

  Region stabbing(Ordinal at) const {
    Region region(GetParam().dimensions);
    region.narrow(0, Span{0, at, kOrdinalMarks});
    region.narrow(1, Span{at, kLastOrdinal, kOrdinalMarks});
    return region;
  }

  Random random_{1};
  Arena arena_;
};

TEST_P(IntervalsTest, EverLongerOnesAreFound) {
  ModelIndex index = short_intervals();
  for (Ordinal longest = 100; longest < 100 * kLatestStart; longest *= 2) {
    const Point point = interval(longest);
    index.insert(point);
    for (const Region& region : {stabbing(point[0].ordinal()), stabbing(point[1].ordinal()),
                                 random_region(random_, GetParam(), kLatestStart, arena_)}) {
      const Rows expected = index.search_model(region);
      ASSERT_EQ(index.search(region), expected);
      ASSERT_EQ(index.search_in_stretches(region), expected);
      ASSERT_EQ(
          index
              .search_in_order(
                  region, ColumnRanking(std::array<ColumnRanking::Term, 2>{{{0, true}, {1, true}}}))
              .size(),
          expected.size());
    }
  }
  EXPECT_EQ(index.check(), index.rows());
}

TEST_P(IntervalsTest, ACrashNeverLeavesAnEntryTooLong) {
  ModelIndex index = short_intervals();
  int records = 0;
  index.pager().after_record = [&] {
    ++records;
    ModelIndex(index).check();
  };
  index.insert(interval(kLatestStart));
  EXPECT_GE(records, 2);
}

TEST_P(IntervalsTest, TheCheckerFindsLengthsThatAreTooShort) {
  ModelIndex index = short_intervals();
  index.forest().update_meta([](Meta& meta) {
    meta.generations[0].lengths = {};
    return true;
  });
  EXPECT_THROW(index.check(), Corruption);
}

TEST_P(IntervalsTest, AStabAmongShortOnesReadsALeafOrTwo) {
  ModelIndex index = short_intervals();
  const size_t before = index.pager().locks_taken;
  constexpr size_t kQueries = 50;
  for (size_t i = 0; i < kQueries; ++i) index.search(stabbing(random_() % kLatestStart));

  // Beside the leaves: the metapage, the map, the root and perhaps a page below it.
  EXPECT_LT(index.pager().locks_taken - before, kQueries * (index.height() + 2.5));
}

INSTANTIATE_TEST_SUITE_P(Layouts, IntervalsTest, testing::Values(Layout{2, 8}, Layout{2, 8, 1}));

}  // namespace
}  // namespace ubtree
