#include <gtest/gtest.h>

#include "space/learn.h"
#include "unit/model_index.h"

namespace ubtree {
namespace {

Map map_of(const std::vector<Ordinal>& ordinals) {
  Arena arena;
  Sample sample(1, 4096, arena);
  for (const Ordinal ordinal : ordinals) {
    const Coordinate point(ordinal);
    sample.add(&point);
  }
  return learn_map(sample, Frame{1}, arena);
}

// In the units of learn.h.
double units(const Map& map, Ordinal ordinal) {
  return static_cast<double>(map.position(0, Coordinate(ordinal)) >> 32) / kUnitHeight;
}

TEST(Map, NeverDescendsAndCanBeInverted) {
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    const Ordinal base = random();
    const auto draw = [&] { return base + (random() >> (random() % 20 + round % 45)); };
    std::vector<Ordinal> ordinals(random() % 300);
    std::generate(ordinals.begin(), ordinals.end(), draw);
    const Map map = map_of(ordinals);
    ASSERT_TRUE(map.valid(1, 1));

    ordinals.insert(ordinals.end(), {0, 1, random(), draw(), kLastOrdinal - 1, kLastOrdinal});
    std::sort(ordinals.begin(), ordinals.end());
    Position previous = 0;
    for (const Ordinal ordinal : ordinals) {
      const Position position = map.position(0, Coordinate(ordinal));
      ASSERT_GE(position, std::exchange(previous, position));
      ASSERT_TRUE(map.span(0, position, position).holds(Coordinate(ordinal)));
    }
  }
}

TEST(Map, SpreadsSkewedValuesEvenly) {
  std::vector<Ordinal> cubes;
  for (Ordinal i = 0; i < 1000; ++i) cubes.push_back(i * i * i);
  const Map map = map_of(cubes);
  for (size_t i = 0; i < cubes.size(); i += 50) {
    EXPECT_NEAR(units(map, cubes[i]), 7 + static_cast<double>(i) / 1000, 0.01);
  }
}

TEST(Map, KeepsItsPacePastTheSampleDespiteSentinels) {
  std::vector<Ordinal> ordinals{0, kLastOrdinal, Ordinal{1} << 50};
  for (Ordinal i = 0; i < 1000; ++i) ordinals.push_back(1000000000 + i);
  EXPECT_NEAR(units(map_of(ordinals), 1000003000), 10, 0.1);
}

TEST(Map, DoesNotDependOnTheOrderOfTheRows) {
  Random random(2);
  std::vector<Ordinal> ordinals(20000);
  for (Ordinal& ordinal : ordinals) ordinal = random() >> (random() % 30);
  const Map first = map_of(ordinals);
  std::sort(ordinals.begin(), ordinals.end());
  const Map second = map_of(ordinals);
  EXPECT_EQ(std::memcmp(&first, &second, sizeof(Map)), 0);
}

}  // namespace
}  // namespace ubtree
