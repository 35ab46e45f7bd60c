#include "curve/z_curve.h"

#include <gtest/gtest.h>

#include <random>

namespace ubtree {
namespace {

TEST(ZCurve, GivesTheFirstDimensionTheLowestBit) {
  EXPECT_EQ(ZCurve(2, 3).address({4, 2}), Address::of(24));
  EXPECT_EQ(ZCurve(3, 2).address({1, 2, 3}), Address::of(53));
  EXPECT_EQ(ZCurve(2, 64).address({0, ~Cell{0}}),
            (Address{0xAAAAAAAAAAAAAAAA, 0xAAAAAAAAAAAAAAAA}));
}

TEST(ZCurve, Bmi2AgreesWithThePortableCode) {
  std::mt19937_64 random(1);
  for (unsigned dimensions = 1; dimensions <= kMaxDimensions; ++dimensions) {
    const unsigned bits = ZCurve::finest(dimensions);
    const ZCurve portable(dimensions, bits, false);
    const ZCurve chosen(dimensions, bits);
    for (int i = 0; i < 200; ++i) {
      Cells cells{};
      for (unsigned d = 0; d < dimensions; ++d) cells[d] = random() & low_bits(bits);
      const Address address = portable.address(cells);
      ASSERT_EQ(chosen.address(cells), address);
      ASSERT_EQ(portable.cells(address), cells);
      ASSERT_EQ(chosen.cells(address), cells);
    }
  }
}

bool between(const Cells& low, const Cells& cells, const Cells& high) {
  return std::equal(low.begin(), low.end(), cells.begin(), std::less_equal()) &&
         std::equal(cells.begin(), cells.end(), high.begin(), std::less_equal());
}

// Every box of the grid, from every address.
void try_all_boxes(const ZCurve& curve) {
  std::vector<Cells> cells;
  for (uint64_t a = 0; a <= curve.last().low; ++a) cells.push_back(curve.cells(Address::of(a)));
  for (size_t low = 0; low < cells.size(); ++low) {
    for (size_t high = low; high < cells.size(); ++high) {
      if (!between(cells[low], cells[low], cells[high])) continue;
      std::optional<Address> next;
      for (size_t from = cells.size(); from-- > 0;) {
        if (between(cells[low], cells[from], cells[high])) next = Address::of(from);
        ASSERT_TRUE(curve.next_in(Address::of(from), Address::of(low), Address::of(high)) == next)
            << "from " << from << " in " << low << " to " << high;
      }
    }
  }
}

TEST(ZCurve, FindsTheNextAddressInEveryBox) {
  try_all_boxes(ZCurve(1, 4));
  try_all_boxes(ZCurve(2, 3));
  try_all_boxes(ZCurve(3, 2));
  try_all_boxes(ZCurve(6, 1));
}

}  // namespace
}  // namespace ubtree
