// The tree beside other backends, and after a crash. A page cannot change while it is locked, so
// others get their turn whenever none is. GTEST_RANDOM_SEED chooses other histories.
#include <gtest/gtest.h>

#include "unit/model_index.h"

namespace ubtree {
namespace {

constexpr Ordinal kSpread = Ordinal{1} << 56;

enum class Reader : uint8_t { kPlain, kOrdered, kInStretches, kChecker };
constexpr std::array kReaders{Reader::kPlain, Reader::kOrdered, Reader::kInStretches,
                              Reader::kChecker};

bool has(const Rows& rows, RowId row) { return std::binary_search(rows.begin(), rows.end(), row); }

bool includes(const Rows& all, const Rows& some) {
  return std::includes(all.begin(), all.end(), some.begin(), some.end());
}

// Wide entries make leaves small, and trees of a few rows tall.
class Interleaving : public testing::TestWithParam<Layout> {
 protected:
  const Layout& layout() const { return GetParam(); }

  // Three levels of thin pages, which the first sweep will merge.
  ModelIndex tall_index() {
    ModelIndex index(layout(), random_points(random_, layout(), kSpread, 700), Fill{10, 40});
    index.set_fill({1, 0});  // only empty pages are merged
    index.vacuum([](RowId row, const Point&) { return offset_of(row) > 6; });
    index.set_fill({});
    EXPECT_GE(index.height(), 3);
    return ModelIndex(index);
  }

  // The first dimension drifts, as a time does, and so outgrows one map after another.
  void insert(ModelIndex& index, size_t count) {
    for (Point& point : random_points(random_, layout(), kSpread, count)) {
      point[0] = Coordinate(clock_ += kSpread / 256);
      index.insert(point);
    }
  }

  void open_generation(ModelIndex& index) {
    index.open_generation(random_points(random_, layout(), kSpread, 20));
  }

  void thin_out(ModelIndex& index) {
    index.vacuum([&](RowId, const Point&) { return random_() % 3 == 0; });
  }

  void keep_latest(ModelIndex& index, size_t count) {
    const Rows rows = index.rows();
    if (rows.size() <= count) return;
    index.vacuum([&](RowId row, const Point&) { return row <= rows[rows.size() - count - 1]; });
  }

  void write_at_random(ModelIndex& index) {
    const uint64_t choice = random_() % 16;
    if (choice == 0) return thin_out(index);
    if (choice == 1) return keep_latest(index, random_() % 4 == 0 ? 0 : 150);
    if (choice == 2) return static_cast<void>(index.reorganize());
    if (choice == 3) return open_generation(index);
    insert(index, 1 + random_() % 30);
  }

  // `others` runs before each step of the reader, and returns whether it has changed anything. Rows
  // that were there throughout must come once, and in order; no row may come that never was there.
  void expect_sound_read(ModelIndex& index, Reader reader, const Region& region,
                         const std::function<bool()>& others) {
    const Rows before = index.search_model(region);
    std::set<RowId> possible(before.begin(), before.end());
    index.pager().between_steps = [&] {
      if (!others()) return;
      for (const RowId row : index.search_model(region)) possible.insert(row);
    };
    const ColumnRanking ranking(std::array{ColumnRanking::Term{
        static_cast<unsigned>(random_() % 2), random_() % 2 == 0, random_() % 2 == 0}});
    Rows found = reader == Reader::kPlain         ? index.search(region)
                 : reader == Reader::kOrdered     ? index.search_in_order(region, ranking)
                 : reader == Reader::kInStretches ? index.search_in_stretches(region)
                                                  : index.check();
    index.pager().between_steps = nullptr;

    Rows lasting = index.search_model(region);
    std::erase_if(lasting, [&](RowId row) { return !has(before, row); });
    std::vector<Rank> ranks;
    for (const RowId row : found) {
      if (has(lasting, row)) ranks.push_back(ranking.rank(&index.point_of(row)[ranking.first()]));
    }
    ASSERT_TRUE(reader != Reader::kOrdered || std::is_sorted(ranks.begin(), ranks.end()));
    std::sort(found.begin(), found.end());
    ASSERT_TRUE(includes(found, lasting)) << "a row was lost";
    ASSERT_EQ(std::adjacent_find(found.begin(), found.end()), found.end()) << "a row came twice";
    ASSERT_TRUE(includes({possible.begin(), possible.end()}, found)) << "a row was invented";
  }

  bool has_seen_everything(const MemoryPager::History& history) const {
    return history.splits > 0 && history.inner_merges > 0 && history.reuses > 0 &&
           history.openings > 1 && history.retirements > 1 &&
           (history.bounds_changes > 0) == (layout().has_bounds());
  }

  Random random_{static_cast<uint64_t>(GTEST_FLAG_GET(random_seed))};
  Ordinal clock_ = 0;
  Arena arena_;
};

// Before one step, the reader's pages are merged, freed, and reused by splits and a new generation.
TEST_P(Interleaving, AReaderPausesAtEachStep) {
  const ModelIndex original = tall_index();
  for (const Reader reader : {Reader::kPlain, Reader::kOrdered}) {
    size_t pause = 0;
    for (bool paused = true; paused && !HasFailure(); ++pause) {
      ModelIndex index(original);
      index.pager().sound = true;
      size_t step = 0;
      expect_sound_read(index, reader, Region(layout().dimensions), [&] {
        if (step++ != pause) return false;
        thin_out(index);
        while (index.pager().history.splits < 2) insert(index, 1);
        open_generation(index);
        return true;
      });
      paused = step > pause;
      const MemoryPager::History& history = index.pager().history;
      EXPECT_TRUE(!paused ||
                  (history.inner_merges > 0 && history.splits > 0 && history.reuses > 0));
    }
    EXPECT_GT(pause, 30);
  }
}

// The other way round: pages that the reader has yet to open hand some of their keys to new ones.
TEST_P(Interleaving, EveryStepFollowsASplit) {
  for (const Reader reader : kReaders) {
    ModelIndex index(layout(), random_points(random_, layout(), kSpread, 200));
    index.pager().sound = true;
    size_t splits = 0;
    expect_sound_read(index, reader, Region(layout().dimensions), [&] {
      if (++splits > 15) return false;
      while (index.pager().history.splits < splits) {
        index.insert(random_point(random_, layout(), kSpread));
      }
      return true;
    });
    EXPECT_GT(splits, 8);
  }
}

TEST_P(Interleaving, AnyoneIsOvertakenByWriters) {
  ModelIndex index = tall_index();
  index.pager().sound = true;
  int turns = 0;
  const auto others = [&] {
    if (turns == 0 || random_() % 4 != 0) return false;
    --turns;
    write_at_random(index);
    return true;
  };
  for (size_t round = 0; round < 24 || !has_seen_everything(index.pager().history); ++round) {
    ASSERT_LT(round, 1000);
    const Reader reader = kReaders[round % kReaders.size()];
    const bool all = reader == Reader::kChecker || random_() % 2 == 0;
    turns = 3;
    ASSERT_NO_FATAL_FAILURE(expect_sound_read(
        index, reader,
        all ? Region(layout().dimensions) : random_region(random_, layout(), kSpread, arena_),
        others));

    turns = 3;
    index.pager().between_steps = others;
    write_at_random(index);
    index.pager().between_steps = nullptr;
    ASSERT_EQ(index.check(), index.rows());
    if (clock_ > kLastOrdinal / 2) clock_ = 0;
  }
}

// The insert that was on its way must not follow its generation's root into the free pages.
TEST_P(Interleaving, AGenerationIsRetiredUnderEachStepOfAnInsert) {
  ModelIndex original(layout(), {});
  while (original.pager().history.splits == 0) insert(original, 1);
  for (size_t pause = 0, step = 0; step >= pause; ++pause) {
    ModelIndex index(original);
    step = 0;
    index.pager().between_steps = [&] {
      if (step++ != pause) return;
      open_generation(index);
      keep_latest(index, 0);
      insert(index, 60);
      EXPECT_GT(index.pager().history.retirements, 0);
    };
    insert(index, 1);
    index.pager().between_steps = nullptr;
    ASSERT_EQ(index.check(), index.rows());
  }
}

// Recovery may bring back entries that the model has not yet, or no longer: those of the one
// operation that was under way.
TEST_P(Interleaving, TheLogMayEndAfterAnyRecord) {
  ModelIndex index = tall_index();
  Rows before;
  index.pager().after_record = [&] {
    ModelIndex recovered(index);
    const Rows entries = recovered.check();
    ASSERT_TRUE(includes(entries, index.rows()));
    ASSERT_LE(
        std::count_if(entries.begin(), entries.end(), [&](RowId row) { return !has(before, row); }),
        1);
    ASSERT_EQ(recovered.search(Region(layout().dimensions)), entries);
  };
  for (size_t round = 1; !has_seen_everything(index.pager().history); ++round) {
    ASSERT_LT(round, 5000);
    ASSERT_FALSE(HasFailure());
    before = index.rows();
    if (round % 45 == 0) {
      keep_latest(index, 10);
      open_generation(index);
    } else if (round % 45 == 1) {
      index.reorganize();
    } else {
      insert(index, 1);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Methods, Interleaving,
                         testing::Values(Layout{2, 32}, Layout{2, 32, 1}, Layout{2, 32, kBoxOnly}));

}  // namespace
}  // namespace ubtree
