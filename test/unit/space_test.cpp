// Unions, ranks, samples and drift.
#include <gtest/gtest.h>

#include <set>
#include <string>

#include "space/drift.h"
#include "space/learn.h"
#include "space/ranking.h"
#include "space/union.h"
#include "unit/model_index.h"

namespace ubtree {
namespace {

TEST(Union, HoldsWhatOneOfItsPiecesHolds) {
  Random random(1);
  Arena arena;
  for (size_t count = 1; count < 70; ++count) {
    std::vector<Piece> pieces(count);
    for (Piece& piece : pieces) {
      for (unsigned d = 0; d < 2; ++d) {
        const Ordinal low = random() % 100;
        piece.box[d] = {low, low + random() % 10, kOrdinalMarks};
      }
    }
    const Union all(2, pieces, arena);
    for (int i = 0; i < 100; ++i) {
      const std::array point{Coordinate(random() % 110), Coordinate(random() % 110)};
      const bool inside = std::any_of(pieces.begin(), pieces.end(), [&](const Piece& piece) {
        return piece.box[0].holds(point[0]) && piece.box[1].holds(point[1]);
      });
      const std::array box{Span::at(point[0]), Span::at(point[1])};
      ASSERT_EQ(all.may_hold(point.data()), inside);
      ASSERT_EQ(all.classify(box.data()) != Overlap::kMisses, inside);
    }
  }
}

TEST(ColumnRanking, NoPointComesBeforeItsBox) {
  Random random(2);
  for (int round = 0; round < 20000; ++round) {
    const std::array<ColumnRanking::Term, 2> terms{
        {{0, round / 2 % 2 == 0, round / 4 % 2 == 0}, {1, round / 8 % 2 == 0}}};
    const auto used = std::span(terms).first(1 + round % 2);
    const ColumnRanking ranking(used);
    const auto draw = [&] { return Coordinate(random() % 4, static_cast<Mark>(1 + random() % 3)); };
    std::array point{random() % 4 == 0 ? Coordinate(Mark::kLeast) : draw(),
                     random() % 4 == 0 ? Coordinate(Mark::kGreatest) : draw()};
    if (random() % 8 == 0) point.fill(Coordinate(random() % 2 == 0 ? Mark::kNull : Mark::kEmpty));
    std::array box{Span::at(point[0]), Span::at(point[1])};
    for (Span& span : box) span.cover(Span::at(random_coordinate(random, 4)));
    ASSERT_LE(ranking.least(box.data(), nullptr), ranking.rank(point.data()));
  }
}

// All that a map is learned from, in a sample of a number and a string.
auto contents_of(const Sample& sample, Arena& arena) {
  Vector<Ordinal> ordinals(arena);
  Vector<std::string_view> strings(arena);
  sample.collect(0, ordinals);
  sample.collect(1, strings);
  return std::tuple(sample.size(), sample.extremes(0).low, sample.extremes(0).high,
                    std::multiset<Ordinal>(ordinals.begin(), ordinals.end()),
                    std::multiset<std::string>(strings.begin(), strings.end()));
}

TEST(Sample, MergesToTheSampleOfAllPoints) {
  constexpr Slots kSlots(2, 1);
  constexpr size_t kCapacity = 32;
  Random random(4);
  for (size_t count = 0; count < 400; ++count) {
    Arena arena;
    StringStore strings(arena);
    Sample whole(kSlots, kCapacity, arena);
    std::array shares{Sample(kSlots, kCapacity, arena), Sample(kSlots, kCapacity, arena),
                      Sample(kSlots, kCapacity, arena)};
    for (size_t i = 0; i < count; ++i) {
      // Some strings differ only beyond what a sample keeps.
      const std::string string =
          std::string(random() % 2 * 400, 'x') + std::to_string(random() % 9);
      const std::array point{random_coordinate(random, 20),
                             random() % 8 == 0 ? Coordinate(Mark::kNull) : strings.add(string)};
      whole.add(point.data());
      shares[2 - random() % (1 + count % 3)].add(point.data());
    }
    for (Sample& share : std::span(shares).subspan(1)) {
      const EntryArray& digest = share.digest();
      for (size_t i = 0; i < digest.size(); ++i) shares[0].merge(digest[i]);
    }
    ASSERT_EQ(contents_of(shares[0], arena), contents_of(whole, arena)) << count;
  }
}

// Four ordinals of every width, some of which do not fit a rank together.
TEST(ColumnRanking, RanksAreInTheOrderOfTheOrdinals) {
  Random random(4);
  const auto draw = [&] {
    const Ordinal distance = random() >> random() % 64;
    return (random() % 2 == 0 ? distance : ~distance) + (random() % 2 << 63);
  };
  int ties = 0;
  for (int round = 0; round < 50000; ++round) {
    std::array<ColumnRanking::Term, 4> terms;
    std::array<Coordinate, 4> a;
    std::array<Coordinate, 4> b;
    std::strong_ordering order = std::strong_ordering::equal;
    for (unsigned d = 0; d < 4; ++d) {
      terms[d] = {d, random() % 2 == 0};
      const Ordinal x = draw();
      const Ordinal y = random() % 4 == 0 ? draw() : x + random() % 4 / 3;
      std::tie(a[d], b[d]) = std::pair(Coordinate(x), Coordinate(y));
      if (std::is_eq(order)) order = terms[d].descending ? y <=> x : x <=> y;
    }
    const ColumnRanking ranking(terms);
    const Rank first = ranking.rank(a.data());
    const Rank second = ranking.rank(b.data());
    if (first == second && ranking.end_of_ties(first)) {
      ++ties;
    } else {
      ASSERT_TRUE((first <=> second) == order);
    }
  }
  EXPECT_GT(ties, 100);
}

// How far a map of the unit square has drifted for points in another rectangle.
double drift_to(OrdinalRange x, OrdinalRange y) {
  Random random(3);
  Arena arena;
  const auto fill = [&](Sample& sample, OrdinalRange across, OrdinalRange up) {
    for (int i = 0; i < 2000; ++i) {
      const std::array point{Coordinate(across.low + random() % (across.high - across.low)),
                             Coordinate(up.low + random() % (up.high - up.low))};
      sample.add(point.data());
    }
  };
  Sample before(2, 4096, arena);
  Sample after(2, 4096, arena);
  fill(before, {0, 100000}, {0, 100000});
  fill(after, x, y);
  return drift(learn_map(before, Frame{2}, arena), after, 100, arena).amount;
}

TEST(Drift, CountsOnlyWhatDistortsLeaves) {
  EXPECT_LT(drift_to({0, 100000}, {0, 100000}), 0.6);
  EXPECT_LT(drift_to({0, 25000}, {50000, 75000}), 0.8);
  EXPECT_NEAR(drift_to({100000, 500000}, {0, 100000}), 2, 0.5);
  EXPECT_GT(drift_to({90000000, 90100000}, {0, 100000}), 8);
}

}  // namespace
}  // namespace ubtree
