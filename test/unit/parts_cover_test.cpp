#include "parts/pure/cover.h"

#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "parts/pure/universe.h"
#include "unit/arena.h"
#include "unit/grids.h"

namespace ubtree {
namespace {

Extent square(double x, double y) { return {{{x, x + 1}, {y, y + 1}}}; }

bool covered(std::span<const Group> groups, const Vertex& point) {
  const Extent spot{{{point.x, point.x}, {point.y, point.y}}};
  return std::ranges::any_of(groups, [&](const Group& group) { return meet(group.extent, spot); });
}

// By the sum of the angles, which shares nothing with the code under test.
bool winds_around(const std::vector<Vertex>& ring, const Vertex& point) {
  double angle = 0;
  Vertex from{ring.back().x - point.x, ring.back().y - point.y};
  for (const Vertex& vertex : ring) {
    const Vertex to{vertex.x - point.x, vertex.y - point.y};
    angle += std::atan2(from.x * to.y - from.y * to.x, from.x * to.x + from.y * to.y);
    from = to;
  }
  return std::abs(angle) > 1;
}

TEST(Grouper, BridgesTheSmallestGaps) {
  Arena arena;
  Grouper grouper(3, arena);
  for (uint32_t i = 0; const double at : {0, 2, 50, 52, 55, 200}) grouper.add(square(at, at), ++i);
  std::vector<uint32_t> lasts;
  for (const Group& group : grouper.finish()) lasts.push_back(group.last);
  EXPECT_EQ(lasts, (std::vector<uint32_t>{2, 5, 6}));
}

TEST(Grouper, CutsALongStraightLineEvenly) {
  constexpr uint32_t kCount = 20000;
  Arena arena;
  Grouper grouper(100, arena);
  for (uint32_t i = 0; i < kCount; ++i) grouper.add({{{1.0 * i, i + 1.0}, {5, 5}}}, i);
  const std::span groups = grouper.finish();
  EXPECT_EQ(groups.size(), 100U);
  uint32_t next = 0;
  for (const Group& group : groups) {
    EXPECT_EQ(group.first, std::exchange(next, group.last + 1));
    EXPECT_EQ(group.extent[0].low, group.first);
    EXPECT_EQ(group.extent[0].high, group.last + 1);
    EXPECT_LT(group.last - group.first, 3 * kCount / 100);
  }
  EXPECT_EQ(next, kCount);
}

TEST(Cover, HoldsTheEllipseAroundASegment) {
  for (const double length : {0.0, 1e-3, 1.0, 1e6}) {
    const Extent cover = cover_of_segment({0, 0}, {length, 0});
    EXPECT_GT(2 * std::hypot(length / 2, cover[1].high) - length, 1e-6) << length;
  }
}

TEST(Cover, HoldsEveryPointOfAPolygon) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(0, 1);
  NoInterrupts interrupts;
  size_t left_out = 0;
  for (size_t round = 0; round < 60; ++round) {
    std::vector<Vertex> ring(1 + round * round / 20);
    for (Vertex& vertex : ring) vertex = {std::floor(20 * unit(random)), 20 * unit(random)};
    Arena arena;
    const size_t limit = 1 + round % 7 * 9;
    const std::span groups = cover_of_polygon(ring, limit, arena, interrupts);
    ASSERT_LE(groups.size(), limit);
    const Universe universe({2, 18}, {2, 18}, 5);
    const PolygonCells cells(universe, ring, arena, interrupts);
    for (size_t i = 0; i < 200; ++i) {
      const Vertex point{20 * unit(random), 20 * unit(random)};
      if (!winds_around(ring, point)) {
        left_out += covered(groups, point) ? 0 : 1;
        continue;
      }
      ASSERT_TRUE(covered(groups, point));
      ASSERT_NE(cells.classify({universe.cells(point), universe.cells(point)}), Overlap::kMisses);
    }
    for (const Vertex& vertex : ring) ASSERT_TRUE(covered(groups, vertex));
  }
  EXPECT_GT(left_out, 2000U);
}

}  // namespace
}  // namespace ubtree
