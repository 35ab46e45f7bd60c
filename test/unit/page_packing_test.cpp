// Packing entries by blocks, against adding them one by one.
#include <gtest/gtest.h>

#include "base/division.h"
#include "page/packing.h"
#include "unit/model_index.h"

namespace ubtree {
namespace {

uint64_t of_any_width(Random& random) { return random() >> random() % 64; }

TEST(Division, AgreesWithTheOperators) {
  Random random(1);
  EXPECT_TRUE(ExactDivisor(0).divides(0));
  for (int i = 0; i < 100000; ++i) {
    const uint64_t divisor = (of_any_width(random) | 1) << random() % 64;
    const uint64_t number = of_any_width(random);
    const ExactDivisor exact(divisor);
    ASSERT_EQ(exact.divides(number), number % divisor == 0);
    ASSERT_TRUE(exact.divides(number - number % divisor));
    ASSERT_EQ(exact.quotient(number - number % divisor), number / divisor);
    ASSERT_EQ(ExactDivisor(0).divides(number), number == 0);

    const uint64_t part = i % 2 == 0 ? divisor : random() % divisor;
    ASSERT_EQ(multiply_divide(number, part, divisor),
              static_cast<uint64_t>(Wide{number} * part / divisor));
  }
}

// Multiples of a stride, with a rare one that is none, or has another mark.
void draw_entries(Random& random, EntryArray& entries) {
  entries.resize(1 + random() % 2500);
  for (size_t i = 0; i < entries.size(); ++i) entries[i].key = {{0, 0}, row_id(i / 90, 1 + i % 90)};
  for (unsigned c = 0; c < entries.slots(); ++c) {
    const uint64_t base = random() / 2;
    const uint64_t stride = random() % 4 * (1 + random() % 1000);
    const uint64_t steps = uint64_t{1} << random() % 30;
    for (size_t i = 0; i < entries.size(); ++i) {
      entries[i].slots()[c] = random() % 2000 == 0
                                  ? random_coordinate(random, 1000)
                                  : Coordinate(base + random() % steps * stride +
                                               (random() % 1000 == 0 ? stride / 2 : 0));
    }
  }
}

TEST(Packing, FillsAndGoesBackAsIfEntriesCameSingly) {
  Random random(2);
  for (int round = 0; round < 300; ++round) {
    Arena arena;
    Layout layout{};
    layout.slots = layout.dimensions = 1 + random() % 12;
    EntryArray entries(layout.all_slots(), arena);
    draw_entries(random, entries);
    const unsigned percent = 10 + random() % 91;

    Packing singly(layout);
    size_t fitting = 0;
    for (; fitting < entries.size(); ++fitting) {
      singly.add(entries[fitting]);
      if (fitting > 0 && !singly.fits(percent)) break;
    }
    Packing blocks(layout);
    for (size_t seen = 0; seen < entries.size();) {
      seen = std::min(entries.size(), seen + random() % 200);
      if (!blocks.fill({entries, 0, seen}, percent)) break;
    }
    ASSERT_EQ(blocks.count(), singly.count());

    const EntrySpan kept(entries, 0, fitting - random() % fitting);
    blocks.cover(kept);
    singly.clear();
    for (size_t i = 0; i < kept.size(); ++i) singly.add(kept[i]);
    Image expected{};
    Image written{};
    singly.write(Head{}, kept, Room::kTight, expected);
    blocks.write(Head{}, kept, Room::kTight, written);
    for (unsigned c = 0; c < layout.slots; ++c) {
      for (size_t i = 0; i < kept.size(); ++i) {
        ASSERT_EQ(Leaf(written.data(), layout).coordinate(c, i), kept[i].slots()[c]);
      }
    }
    ASSERT_TRUE(written.bytes == expected.bytes);
  }
}

}  // namespace
}  // namespace ubtree
