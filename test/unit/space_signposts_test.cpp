#include <gtest/gtest.h>

#include <set>

#include "space/learn.h"
#include "space/signposts.h"
#include "unit/model_index.h"

namespace ubtree {
namespace {

struct OneReader final : Signposts {
  void put_up(Name name) override { names.insert(name); }
  bool stands(Name name) override { return names.contains(name); }
  void alert(Name name) override { alerted |= names.contains(name); }

  bool finds(const Coordinate* point, uint32_t generation, const Map& map) {
    alerted = false;
    find_posted(point, generation, map, *this);
    return alerted;
  }

  std::set<Name> names;
  bool alerted = false;
};

Map map_for(const Frame& frame, Ordinal base, Ordinal spread, size_t points, Random& random) {
  Arena arena;
  Sample sample(frame.dimensions, 1024, arena);
  for (size_t i = 0; i < points; ++i) {
    std::array<Coordinate, kMaxDimensions> point{};
    for (Coordinate& coordinate : point) coordinate = Coordinate(base + random() % spread);
    sample.add(point.data());
  }
  return learn_map(sample, frame, arena);
}

TEST(Signposts, EveryPointOfARegionIsFound) {
  Random random(1);
  const auto any_size = [&] { return random() >> random() % 64; };
  for (int round = 0; round < 3000; ++round) {
    Frame frame{4};
    frame.axes[1 + round % 3].twin = round % 2;
    frame.zoom = static_cast<uint8_t>(round % 5 * 4);
    const Ordinal base = random();
    const Map map = map_for(frame, base, any_size() | 1, round % 7 * 5, random);

    std::array<Coordinate, 4> point{};
    Region region(4);
    for (unsigned d = 0; d < 4; ++d) {
      const Ordinal at = base + any_size();
      point[d] =
          random() % 8 == 0 ? Coordinate(static_cast<Mark>(4 + random() % 3)) : Coordinate(at);
      Span span = Span::at(point[d]);
      const auto reach = [&](Ordinal most) {
        return random() % 3 == 0 ? 0 : std::min(most, any_size());
      };
      span.cover({at - reach(at), at + reach(~at), kOrdinalMarks});
      if (random() % 4 != 0) region.narrow(d, span);
    }
    OneReader reader;
    post_region(region, 17, map, reader);
    ASSERT_TRUE(reader.finds(point.data(), 17, map)) << round;
  }
}

TEST(Signposts, ABoxIsFoundFromNearbyOnlyUntilTheNextGeneration) {
  Random random(2);
  const Map map = map_for(Frame{2}, 0, 100000, 1000, random);
  Region region(2);
  for (unsigned d = 0; d < 2; ++d) region.narrow(d, Span{50000, 50100, kOrdinalMarks});
  OneReader reader;
  post_region(region, 14, map, reader);
  EXPECT_EQ(reader.names.size(), 6U);
  for (const Ordinal outside : {49970, 50130}) {
    const std::array point{Coordinate(50050), Coordinate(outside)};
    EXPECT_FALSE(reader.finds(point.data(), 14, map));
    for (const uint32_t later : {15, 16, 1000}) EXPECT_TRUE(reader.finds(point.data(), later, map));
  }
}

}  // namespace
}  // namespace ubtree
