// The tree against a trivial model.
#include <gtest/gtest.h>

#include "unit/model_index.h"

namespace ubtree {
namespace {

struct Setting {
  Layout layout;
  Ordinal spread;
  size_t rows;
};

class TreeTest : public testing::TestWithParam<Setting> {
 protected:
  const Layout& layout() const { return GetParam().layout; }
  std::vector<Point> points(size_t count) {
    return random_points(random_, layout(), GetParam().spread, count);
  }

  void expect_like_model(ModelIndex& index) {
    ASSERT_EQ(index.check(), index.rows());
    for (int i = 0; i < 15; ++i) {
      const Region region = random_region(random_, layout(), GetParam().spread, arena_);
      ASSERT_EQ(index.search(region), index.search_model(region));
    }
    EXPECT_FALSE(index.pager().holds_locks());
  }

  Random random_{1};
  Arena arena_;
};

TEST_P(TreeTest, Builds) {
  for (const size_t rows : {size_t{0}, size_t{1}, GetParam().rows}) {
    ModelIndex index(layout(), points(rows));
    expect_like_model(index);
  }
}

TEST_P(TreeTest, FollowsSlabs) {
  ModelIndex index(layout(), points(GetParam().rows / 2), {}, false, CurveKind::kSlabs);
  expect_like_model(index);
  for (const Point& point : points(GetParam().rows / 8)) index.insert(point);
  index.vacuum([&](RowId, const Point&) { return random_() % 2 != 0; });
  expect_like_model(index);
}

TEST_P(TreeTest, GrowsShrinksAndGrowsAgain) {
  ModelIndex index(layout(), {});
  for (const Point& point : points(GetParam().rows)) index.insert(point);
  expect_like_model(index);
  EXPECT_GT(index.height(), 1);
  const PageNumber grown = index.pager().page_count();

  index.vacuum([&](RowId, const Point&) { return random_() % 10 != 0; });
  expect_like_model(index);
  index.reorganize();
  expect_like_model(index);
  index.vacuum([](RowId, const Point&) { return true; });
  expect_like_model(index);
  EXPECT_EQ(index.height(), 1);

  for (const Point& point : points(GetParam().rows / 4)) index.insert(point);
  expect_like_model(index);
  EXPECT_EQ(index.pager().page_count(), grown);
}

// Stripes empty some leaves almost wholly, beside others that stay too full to merge with.
TEST(Sweeper, LeavesNoLeafThin) {
  for (const Fill fill : {Fill{90, 40}, Fill{100, 50}, Fill{30, 40}}) {
    for (const uint8_t bounding : {kUnbounded, kBoxAndRun}) {
      Random random(7);
      const Layout layout{2, 8, bounding};
      std::vector<Point> points(9000);
      for (Point& point : points) {
        for (unsigned s = 0; s < layout.slots; ++s) point.emplace_back(random() % 1'000'000'000);
      }
      ModelIndex index(layout, points, fill);
      index.vacuum([&](RowId, const Point& point) {
        return (point[0].ordinal() / 200'000'000 + point[1].ordinal() / 200'000'000) % 2 == 0 &&
               random() % 5 != 0;
      });
      ASSERT_EQ(index.check(), index.rows());
      for (const MemoryPager::Body& body : index.pager().pages) {
        const Head& head = head_of(body.data());
        EXPECT_FALSE(head.kind == PageKind::kTree && head.level == 0 && fill.is_thin(head))
            << head.count << " of " << head.capacity;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Layouts, TreeTest,
                         testing::Values(Setting{{1, 1}, 3, 6000}, Setting{{2, 2}, 1000, 6000},
                                         Setting{{3, 5}, kLastOrdinal / 2, 4000},
                                         Setting{{16, 32}, kLastOrdinal / 2, 1000},
                                         Setting{{1, 1, 1}, 3, 6000},
                                         Setting{{2, 2, 1}, 1000, 6000},
                                         Setting{{3, 5, 1}, kLastOrdinal / 2, 4000},
                                         Setting{{16, 32, 1}, kLastOrdinal / 2, 1000},
                                         Setting{{2, 2, kBoxOnly}, 1000, 6000},
                                         Setting{{2, 4, kBoxOnly, 2}, 100000, 3000},
                                         Setting{{2, 3, kBoxAndRun, 1}, 40, 4000},
                                         Setting{{16, 64, kBoxAndRun, 32}, kLastOrdinal / 2, 150}));

TEST(Tree, SplitsAndMergesInnerPages) {
  Random random(2);
  const Layout layout{2, 32};
  const auto points = [&](size_t count) {
    return random_points(random, layout, 1ULL << 62, count);
  };
  ModelIndex index(layout, points(4000));
  EXPECT_EQ(index.height(), 2);
  for (const Point& point : points(4000)) index.insert(point);
  EXPECT_EQ(index.height(), 3);
  EXPECT_EQ(index.check(), index.rows());
  index.vacuum([&](RowId, const Point&) { return random() % 4 != 0; });
  EXPECT_EQ(index.height(), 2);
  EXPECT_EQ(index.check(), index.rows());
}

TEST(Tree, ASmallBoxReadsFewPages) {
  Random random(3);
  const Layout layout{2, 8};
  ModelIndex index(layout, random_points(random, layout, 1000000, 30000));
  Region region(2);
  region.narrow(0, Span{400000, 410000, kOrdinalMarks});
  region.narrow(1, Span{700000, 710000, kOrdinalMarks});
  const size_t before = index.pager().locks_taken;
  EXPECT_EQ(index.search(region), index.search_model(region));
  EXPECT_LT(index.pager().locks_taken - before, 10);
  EXPECT_GT(index.pager().page_count(), 200);
}

// Example 6.4 of Fenk's thesis: each address halves the distance to a limit, so the widest gap of
// a leaf always follows its first entry. Cutting there would leave one entry a leaf.
void expect_no_degeneration(const Fill& fill, bool backwards) {
  constexpr unsigned kEntries = 120;
  const Layout layout{2, 32, 1};
  Random random(5);
  Arena arena;
  ModelIndex index(layout, {});
  Inserter inserter(layout, arena);
  Inserter::Trail trail;
  EntryArray entries(layout.slots, arena);
  Entry& entry = entries.append();

  // All go to the first generation, whose map gave them these addresses.
  index.for_each_tree([&](const Tree& tree) {
    const Grid& grid = tree.grid();
    for (unsigned i = 1; i <= kEntries; ++i) {
      const unsigned ones = backwards ? kEntries + 1 - i : i;
      const Address address = Address::of(wide_low_bits(ones) << (126 - ones));
      const CellBox cell = grid.curve().block(address, 0);
      for (unsigned s = 0; s < layout.slots; ++s) {
        entry.slots()[s] =
            Coordinate(s < 2 ? grid.span(s, cell.low[s], cell.high[s]).low : random());
      }
      entry.key.row = row_id(i, 1);
      Inserter::Upkeep upkeep;
      inserter.insert(tree, entry, fill, trail, upkeep);
      ASSERT_EQ(entry.key.address, address);
    }
  });
  EXPECT_EQ(index.check().size(), kEntries);

  size_t leaves = 0;
  for (const MemoryPager::Body& body : index.pager().pages) {
    const Head& head = head_of(body.data());
    if (head.kind != PageKind::kTree || head.level > 0 || head.generation != 1) continue;
    ++leaves;
    const bool still_filling = head.fences.high == kEndKey && !backwards;
    EXPECT_TRUE(still_filling || head.count + 1U >= head.capacity * fill.min_fill / 100)
        << head.count << " of " << head.capacity;
  }
  EXPECT_GE(leaves, 4);
}

TEST(Tree, EverNarrowerGapsDoNotDegenerateIt) {
  for (const unsigned min_fill : {25, 40, 50}) {
    expect_no_degeneration({90, min_fill}, false);
    expect_no_degeneration({90, min_fill}, true);
  }
}

// Whatever is overwritten, each operation ends with a report or a result.
void expect_to_survive_damage(const Layout& layout) {
  Random random(4);
  const ModelIndex sound(layout, random_points(random, layout, 1000, 600));
  int reported = 0;
  for (int round = 0; round < 100; ++round) {
    ModelIndex index(sound);
    MemoryPager::Body& body = index.pager().pages[random() % index.pager().page_count()];
    for (int i = 0; i < 4; ++i) body[random() % 440] = static_cast<std::byte>(random());
    const auto attempt = [&](auto operation) {
      try {
        operation();
      } catch (const Corruption&) {
        ++reported;
      }
    };
    attempt([&] { index.check(); });
    attempt([&] { index.search(Region(2)); });
    attempt([&] {
      index.search_in_order(Region(2), ColumnRanking(std::array{ColumnRanking::Term{1}}));
    });
    attempt([&] { index.reorganize(); });
    attempt([&] {
      for (const Point& point : random_points(random, layout, 1000, 30)) index.insert(point);
    });
    attempt([&] { index.vacuum([](RowId row, const Point&) { return offset_of(row) > 10; }); });
  }
  EXPECT_GT(reported, 100);
}

// An inserter tries its last leaf first, while splits and widening go by what the parent says.
TEST(Tree, AnInsertEndsThoughALeafClaimsTheKeysOfOthers) {
  for (const Layout& layout : {Layout{2, 32}, Layout{2, 32, 1}}) {
    Random random(6);
    ModelIndex index(layout, random_points(random, layout, 1000, 1000));
    MemoryPager& pager = index.pager();
    store(pager.pages[1].data() + offsetof(Head, fences), kAllKeys);
    pager.between_steps = [&] {
      if (pager.locks_taken > 10000) throw std::logic_error("it goes round for ever");
    };
    const auto insert_many = [&] {
      for (const Point& point : random_points(random, layout, 1000, 1000)) index.insert(point);
    };
    EXPECT_THROW(insert_many(), Corruption);
  }
}

TEST(Tree, SurvivesDamage) {
  expect_to_survive_damage({2, 6});
  expect_to_survive_damage({2, 6, 1});
}

}  // namespace
}  // namespace ubtree
