#include <gtest/gtest.h>

#include "space/learn.h"
#include "unit/model_index.h"

namespace ubtree {
namespace {

bool lies_in(const Cells& cells, const CellBox& box, unsigned dimensions) {
  for (unsigned d = 0; d < dimensions; ++d) {
    if (cells[d] < box.low[d] || cells[d] > box.high[d]) return false;
  }
  return true;
}

// The second dimension has few values, and the third follows the first.
TEST(SlabCurve, SkipsNoCellOfABoxAndStopsAtNoOther) {
  for (const uint8_t dimensions : {2, 3, 5, 16}) {
    Random random(dimensions);
    Arena arena;
    std::vector<Point> points = random_points(random, {dimensions, dimensions}, 100000, 600);
    Sample sample(dimensions, points.size(), arena);
    for (Point& point : points) {
      point[1] = Coordinate(random() % 3);
      if (dimensions > 2) point[2] = Coordinate(point[0].ordinal() + random() % 100);
      sample.add(point.data());
    }
    const Map map = learn_map(sample, {dimensions, CurveKind::kSlabs}, arena, 200);
    ASSERT_TRUE(map.valid(dimensions, dimensions));
    const Grid grid(map);
    const IndexCurve& curve = grid.curve();

    for (int round = 0; round < 30; ++round) {
      const Cells one = grid.cells(points[random() % points.size()].data());
      const Cells other = grid.cells(points[random() % points.size()].data());
      CellBox box{};
      for (unsigned d = 0; d < dimensions; ++d) {
        std::tie(box.low[d], box.high[d]) = std::minmax(one[d], other[d]);
      }
      const Address from =
          round == 0 ? Address{0, 0} : grid.address(points[random() % points.size()].data());
      const std::optional<Address> next = curve.next_in(from, curve.target(box));
      if (next) {
        EXPECT_GE(*next, from);
        EXPECT_TRUE(lies_in(curve.cells(*next), box, dimensions));
        EXPECT_EQ(curve.address(curve.cells(*next)), *next);
      }
      for (const Point& point : points) {
        const Cells cells = grid.cells(point.data());
        const Address address = curve.address(cells);
        ASSERT_TRUE(lies_in(cells, curve.block(address, random() % 129), dimensions));
        ASSERT_FALSE(lies_in(cells, box, dimensions) && address >= from &&
                     (!next || address < *next));
      }
    }
  }
}

}  // namespace
}  // namespace ubtree
