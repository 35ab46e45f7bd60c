#include "curve_functions/pure/curve.h"

#include <gtest/gtest.h>

#include <map>
#include <numeric>
#include <string>

#include "curve_functions/pure/runs.h"
#include "unit/arena.h"
#include "unit/grids.h"

namespace ubtree {
namespace {

using enum CurveKind;
using RunList = std::vector<std::pair<uint64_t, uint64_t>>;

NoInterrupts uninterrupted;

LongAddress at(uint64_t address) { return LongAddress(Address::of(address)); }

struct Collector final : RunSink {
  void add(const LongAddress& first, const LongAddress& last) override {
    runs.emplace_back(first.word(0), last.word(0));
  }
  RunList runs;
};

RunList cover_of(Walk& walk, size_t max_runs) {
  Arena arena;
  Collector collector;
  Runs(walk, uninterrupted).cover(max_runs, arena, collector);
  return collector.runs;
}

std::vector<Curve> curves_of(const Widths& widths) {
  std::vector<Curve> curves;
  for (const CurveKind kind : {kZ, kHilbert, kGray, kCompound, kSnake}) {
    curves.emplace_back(kind, widths);
  }
  if (widths.size() == 2) {
    curves.emplace_back(kZigzag, widths);
    curves.emplace_back(Widths{0, 1, 1}, widths);
  }
  return curves;
}

std::vector<Cells> cells_of(const Curve& curve) {
  std::vector<Cells> cells;
  for (uint64_t a = 0; a >> curve.address_bits() == 0; ++a) cells.push_back(curve.cells(at(a)));
  return cells;
}

template <typename Holds>
RunList enumerate(const std::vector<Cells>& cells, Holds inside) {
  RunList runs;
  for (uint64_t a = 0; a < cells.size(); ++a) {
    if (!inside(cells[a])) continue;
    if (runs.empty() || runs.back().second + 1 != a) runs.emplace_back(a, a);
    runs.back().second = a;
  }
  return runs;
}

uint64_t length_of(const RunList& runs) {
  uint64_t length = 0;
  for (const auto& [first, last] : runs) length += last - first + 1;
  return length;
}

// The length of the shortest cover: all but the widest gaps are filled.
uint64_t least_length(const RunList& runs, size_t max_runs) {
  std::vector<uint64_t> gaps;
  for (size_t i = 1; i < runs.size(); ++i) gaps.push_back(runs[i].first - runs[i - 1].second - 1);
  std::sort(gaps.begin(), gaps.end());
  gaps.resize(runs.size() - std::min(runs.size(), max_runs));
  return std::accumulate(gaps.begin(), gaps.end(), length_of(runs));
}

// Each run of the cover must be some consecutive exact runs, and all of those must be used.
void expect_cover(const RunList& cover, const RunList& exact, size_t max_runs) {
  ASSERT_LE(cover.size(), max_runs);
  auto run = exact.begin();
  for (const auto& [first, last] : cover) {
    ASSERT_TRUE(run != exact.end() && run->first == first);
    while (run != exact.end() && run->second < last) ++run;
    ASSERT_TRUE(run != exact.end() && run->second == last);
    ++run;
  }
  ASSERT_TRUE(run == exact.end());
}

TEST(Curves, LongAddressesGoToDecimalAndBack) {
  LongAddress::Digits digits;
  EXPECT_STREQ(LongAddress().print(digits), "0");
  EXPECT_STREQ(LongAddress(kLastAddress).successor().print(digits),
               "340282366920938463463374607431768211456");
  for (size_t zeros = 0; zeros <= 308; ++zeros) {
    const std::string text = "1" + std::string(zeros, '0');
    const LongAddress address = LongAddress::parse(text).value_or(LongAddress());
    ASSERT_EQ(address.print(digits), text);
    ASSERT_EQ(address.predecessor().print(digits), zeros == 0 ? "0" : std::string(zeros, '9'));
    ASSERT_EQ(address.distance_from(address.predecessor()), 1);
  }
  for (const std::string& bad : {"2" + std::string(308, '0'), {""}, {"-1"}, {"1.5"}}) {
    EXPECT_FALSE(LongAddress::parse(bad)) << bad;
  }
}

TEST(Curves, AreBijections) {
  for (const Widths& widths : {Widths{5}, {4, 4}, {2, 5}, {5, 1}, {3, 1, 2}, {2, 2, 2, 2, 2}}) {
    for (const Curve& curve : curves_of(widths)) {
      CellBox grid{};
      for (size_t d = 0; d < widths.size(); ++d) grid.high[d] = low_bits(widths[d]);
      size_t in_grid = 0;
      for (uint64_t a = 0; const Cells& cells : cells_of(curve)) {
        ASSERT_EQ(curve.address(cells), at(a++));
        in_grid += holds(grid, cells) ? 1 : 0;
      }
      ASSERT_EQ(in_grid, size_t{1} << std::accumulate(widths.begin(), widths.end(), 0));
    }
  }
}

TEST(Curves, GoThereAndBackOnTheWidestGrids) {
  std::mt19937_64 random(1);
  for (const Widths& widths : {Widths(16, 64), Widths(2, 63), {63, 1}, {7, 63}, {1, 64, 33}}) {
    for (const Curve& curve : curves_of(widths)) {
      for (int i = 0; i < 50; ++i) {
        const Cells cells = random_cells(widths, random);
        ASSERT_EQ(curve.cells(curve.address(cells)), cells);
      }
    }
  }
}

TEST(Curves, HilbertAndSnakeTakeUnitSteps) {
  for (const Widths& widths : {Widths{5, 5}, {3, 3, 3}, {2, 2, 2, 2}, {1, 3, 2}, Widths(9, 1)}) {
    for (const CurveKind kind : {kHilbert, kSnake}) {
      const std::vector<Cells> cells = cells_of(Curve(kind, widths));
      for (size_t a = 1; a < cells.size(); ++a) {
        int64_t distance = 0;
        for (size_t d = 0; d < widths.size(); ++d) {
          distance += std::abs(static_cast<int64_t>(cells[a][d] - cells[a - 1][d]));
        }
        ASSERT_EQ(distance, 1);
      }
    }
  }
}

void check_box(Walk& walk, const RunList& exact, uint64_t addresses) {
  Runs runs(walk, uninterrupted);
  Collector listed;
  runs.list(listed);
  ASSERT_EQ(listed.runs, exact);
  ASSERT_EQ(runs.count(3), std::min<size_t>(exact.size(), 3));

  std::array<std::optional<LongAddress>, 2> next;  // outside, inside
  auto run = exact.rbegin();
  for (uint64_t from = addresses; from-- > 0;) {
    if (run != exact.rend() && from < run->first) ++run;
    next[run != exact.rend() && from <= run->second ? 1 : 0] = at(from);
    ASSERT_TRUE(runs.next_out(at(from)) == next[0] && runs.next_in(at(from)) == next[1]) << from;
  }
  for (const size_t max_runs : {1, 3}) {
    const RunList cover = cover_of(walk, max_runs);
    expect_cover(cover, exact, max_runs);
    ASSERT_EQ(length_of(cover), least_length(exact, max_runs));
  }
}

TEST(Curves, RunsOfEveryBoxMatchEnumeration) {
  for (const Widths& widths : {Widths{3}, {2, 2}, {3, 2}, {1, 3}, {2, 1, 2}}) {
    for (const Curve& curve : curves_of(widths)) {
      const std::vector<Cells> cells = cells_of(curve);
      for (const CellBox& box : all_boxes(widths)) {
        const RunList exact = enumerate(cells, [&](const Cells& cell) { return holds(box, cell); });
        ASSERT_LE(curve.fewest_runs(box), exact.size());
        walk_box(curve, box, [&](Walk& walk) { check_box(walk, exact, cells.size()); });
        ASSERT_FALSE(HasFailure()) << "curve " << static_cast<int>(curve.kind());
      }
    }
  }
}

// These boxes have far more runs than a cover looks at.
TEST(Curves, CoversOfLargeBoxesAreNearlyTheShortest) {
  std::mt19937_64 random(3);
  for (const Widths& widths : {Widths{13, 13}, {7, 7, 7}}) {
    for (const Curve& curve : curves_of(widths)) {
      const CellBox box = random_box(widths, random);
      walk_box(curve, box, [&](Walk& walk) {
        Collector exact;
        Runs(walk, uninterrupted).list(exact);
        EXPECT_GE(curve.fewest_runs(box), exact.runs.size() / 16);
        for (const size_t max_runs : {1, 10, 100}) {
          const RunList cover = cover_of(walk, max_runs);
          expect_cover(cover, exact.runs, max_runs);
          EXPECT_LE(length_of(cover), 1.1 * least_length(exact.runs, max_runs));
        }
        EXPECT_EQ(cover_of(walk, exact.runs.size()), exact.runs);
      });
    }
  }
}

// The cells below a diagonal, from a region that is in doubt about every block but a single cell.
struct DoubtfulTriangle final : CellRegion {
  static bool has(const Cells& cells) { return cells[0] + cells[1] < 40 && cells[0] > 9; }
  Overlap classify(const CellBox& block) const override {
    return block.low != block.high || has(block.low) ? Overlap::kOverlaps : Overlap::kMisses;
  }
};

TEST(Curves, CoverAnyShape) {
  const Curve curve(kZ, Widths{6, 6});
  const DoubtfulTriangle region;
  RegionWalk walk(curve, region);
  const RunList exact = enumerate(cells_of(curve), DoubtfulTriangle::has);
  for (const size_t max_runs : {1, 8}) expect_cover(cover_of(walk, max_runs), exact, max_runs);
  EXPECT_EQ(cover_of(walk, 1000), exact);
}

TEST(Curves, HaveTheThesisMeanRunCounts) {
  for (const auto& [kind, mean] :
       std::map<CurveKind, double>{{kZ, 2.625}, {kGray, 2.5}, {kHilbert, 2}}) {
    const Curve curve(kind, Widths{7, 7});
    double runs = 0;
    for (Cell x = 0; x < 127; ++x) {
      for (Cell y = 0; y < 127; ++y) {
        runs += walk_box(curve, {{x, y}, {x + 1, y + 1}},
                         [](Walk& walk) { return Runs(walk, uninterrupted).count(5); });
      }
    }
    EXPECT_NEAR(runs / (127 * 127), mean, 0.02);
  }
}

}  // namespace
}  // namespace ubtree
