// Dead entries go between two sweeps, and pages are announced before they are read.
#include <gtest/gtest.h>

#include "unit/model_index.h"

namespace ubtree {
namespace {

class Pruning : public testing::TestWithParam<Layout> {
 protected:
  static constexpr Ordinal kValues = Ordinal{1} << 40;

  const Layout& layout() const { return GetParam(); }
  Region all() const { return Region(layout().dimensions); }
  std::vector<Point> points(size_t count) {
    return random_points(random_, layout(), kValues, count);
  }

  void kill(ModelIndex& index, unsigned one_in) {
    index.kill([&](RowId, const Point&) { return random_() % one_in == 0; });
  }

  static void expect_no_row_lost(ModelIndex& index) {
    ASSERT_TRUE(std::ranges::includes(index.check(), index.rows()));
  }

  // Readers take the extent of a column for its least and greatest value.
  void expect_exact_extents(ModelIndex& index) const {
    for (const MemoryPager::Body& body : index.pager().pages) {
      const Leaf leaf(body.data(), layout());
      if (leaf.head().kind != PageKind::kTree || leaf.head().level > 0) continue;
      for (unsigned c = 0; c < column_count(layout()); ++c) {
        Span extent = Span::none();
        for (size_t i = 0; i < leaf.count(); ++i) extent.cover(Span::at(leaf.coordinate(c, i)));
        ASSERT_EQ(extent.marks, leaf.column(c).marks);
        ASSERT_TRUE(c >= layout().first_string() || extent == leaf.column(c).extent());
      }
    }
  }

  Random random_{static_cast<uint64_t>(GTEST_FLAG_GET(random_seed))};
  Arena arena_;
};

TEST_P(Pruning, AScanRemovesJustTheDead) {
  ModelIndex index(layout(), points(2000));
  index.pager().sound = true;
  for (const unsigned one_in : {200, 50, 50, 2, 20, 1, 3}) {
    kill(index, one_in);
    index.prune(all());
    ASSERT_EQ(index.check(), index.rows());
    expect_exact_extents(index);
    const Region region = random_region(random_, layout(), kValues, arena_);
    ASSERT_EQ(index.search(region), index.search_model(region));
    for (const Point& point : points(150)) index.insert(point);
  }
}

TEST_P(Pruning, EmptiedLeavesAreNotVisited) {
  ModelIndex index(layout(), points(2000));
  kill(index, 1);
  index.prune(all());
  index.pager().unannounced_leaves = 0;
  EXPECT_EQ(index.search(all()), Rows());
  EXPECT_EQ(index.pager().unannounced_leaves == 0, layout().has_bounds());
}

TEST_P(Pruning, NewVersionsTakeTheRoomOfOldOnes) {
  const std::vector<Point> values = points(1000);
  ModelIndex index(layout(), values);
  const size_t built = index.pager().pages.size();
  for (int round = 0; round < 8; ++round) {
    kill(index, 1);
    for (const Point& point : values) index.insert(point);
  }
  expect_no_row_lost(index);
  EXPECT_LT(index.pager().pages.size(), 3 * built);
}

TEST_P(Pruning, OthersOvertakeItAndTheLogMayEnd) {
  ModelIndex index(layout(), points(500));
  index.pager().sound = true;
  index.pager().busy = [&] { return random_() % 4 == 0; };
  index.pager().after_record = [&] {
    if (random_() % 16 != 0) return;
    ModelIndex recovered(index);
    expect_no_row_lost(recovered);
  };
  for (int round = 0; round < 6; ++round) {
    kill(index, 2 + round % 2 * 20);
    int turns = 4;
    index.pager().between_steps = [&] {
      if (random_() % 3 != 0 || turns-- <= 0) return;
      if (random_() % 3 == 0) return index.vacuum([](RowId, const Point&) { return false; });
      for (const Point& point : points(40)) index.insert(point);
    };
    index.prune(all());
    index.pager().between_steps = nullptr;
    expect_no_row_lost(index);
  }
}

TEST_P(Pruning, WalksAnnounceTheirLeaves) {
  const ModelIndex original(layout(), points(2000), Fill{20, 40});
  const auto surprises = [&](size_t depth, const std::function<void(ModelIndex&)>& walk) {
    ModelIndex index(original);
    index.set_fill({1, 40});
    index.pager().depth = depth;
    walk(index);
    EXPECT_EQ(index.pager().announced.empty(), depth == 0);
    return index.pager().unannounced_leaves;
  };
  for (const std::function<void(ModelIndex&)>& walk : std::vector<std::function<void(ModelIndex&)>>{
           [&](ModelIndex& index) { index.search(all()); },
           [](ModelIndex& index) { index.check(); },
           [](ModelIndex& index) { index.vacuum([](RowId, const Point&) { return false; }); }}) {
    EXPECT_LT(5 * surprises(8, walk), surprises(0, walk));
  }
}

INSTANTIATE_TEST_SUITE_P(Layouts, Pruning,
                         testing::Values(Layout{2, 3}, Layout{2, 24, kBoxAndRun},
                                         Layout{3, 3, kBoxOnly}, Layout{2, 4, kBoxOnly, 2}));

}  // namespace
}  // namespace ubtree
