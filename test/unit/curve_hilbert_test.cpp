#include "curve/hilbert_curve.h"

#include <gtest/gtest.h>

#include <random>

#include "curve/z_curve.h"
#include "curve_functions/pure/runs.h"
#include "unit/grids.h"

namespace ubtree {
namespace {

// The definition, with no frame and no table: mirror or exchange the lower bits after each bit that
// is read, and take the result for a Gray code.
Address plain_address(Cells cells, unsigned dimensions, unsigned bits) {
  Wide address = 0;
  for (unsigned level = bits; level-- > 0;) {
    const Cell below = low_bits(level);
    for (unsigned d = 0; d < dimensions; ++d) {
      const Cell bit = cells[d] >> level & 1;
      address = address << 1 | ((address & 1) ^ bit);
      const Cell first = cells[0];
      cells[0] = (first & ~below) | ((bit != 0 ? ~first : cells[d]) & below);
      if (bit == 0) cells[d] = (cells[d] & ~below) | (first & below);
    }
  }
  return Address::of(address);
}

TEST(HilbertCurve, HasSkillingsOrientation) {
  EXPECT_EQ(HilbertCurve(3, 5).address({5, 10, 20}), Address::of(7865));
  EXPECT_EQ(HilbertCurve(3, 21).address({5, 10, 20}), Address::of(30249));
  EXPECT_EQ(HilbertCurve(2, 31).address({3, 4}), Address::of(31));
  EXPECT_EQ(HilbertCurve(2, 3).address({6, 3}), Address::of(51));
}

TEST(HilbertCurve, FollowsTheDefinitionAtEveryWidth) {
  std::mt19937_64 random(1);
  for (unsigned dimensions = 1; dimensions <= kMaxDimensions; ++dimensions) {
    for (unsigned bits = 1; bits <= ZCurve::finest(dimensions); ++bits) {
      const HilbertCurve curve(dimensions, bits);
      const Widths widths(dimensions, bits);
      const Curve general(CurveKind::kHilbert, widths);
      for (int i = 0; i < 20; ++i) {
        const Cells cells = random_cells(widths, random);
        const Address address = curve.address(cells);
        ASSERT_EQ(address, plain_address(cells, dimensions, bits)) << dimensions << "x" << bits;
        ASSERT_EQ(general.address(cells), LongAddress(address));
        ASSERT_EQ(curve.cells(address), cells);
      }
    }
  }
}

const std::vector<HilbertCurve> kSmallCurves{{1, 4}, {2, 3}, {3, 2}, {5, 1}};

TEST(HilbertCurve, ABlockIsJustItsAddresses) {
  for (const HilbertCurve& curve : kSmallCurves) {
    for (unsigned free = 0; free <= curve.dimensions() * curve.bits() + 1; ++free) {
      for (uint64_t a = 0; a <= curve.last().low; ++a) {
        const CellBox block = curve.block(Address::of(a), free);
        for (uint64_t b = 0; b <= curve.last().low; ++b) {
          ASSERT_EQ(holds(block, curve.cells(Address::of(b))), a >> free == b >> free);
        }
      }
    }
  }
  EXPECT_EQ(HilbertCurve(2, 64).block(kLastAddress, 128).high, (Cells{~Cell{0}, ~Cell{0}}));
}

TEST(HilbertCurve, FindsTheNextAddressInEveryBox) {
  for (const HilbertCurve& curve : kSmallCurves) {
    std::vector<Cells> cells;
    for (uint64_t a = 0; a <= curve.last().low; ++a) cells.push_back(curve.cells(Address::of(a)));
    for (const CellBox& box : all_boxes(Widths(curve.dimensions(), curve.bits()))) {
      std::optional<Address> next;
      ASSERT_TRUE(curve.next_in(Address::of(cells.size()), box) == next);
      for (size_t from = cells.size(); from-- > 0;) {
        if (holds(box, cells[from])) next = Address::of(from);
        ASSERT_TRUE(curve.next_in(Address::of(from), box) == next) << "from " << from;
      }
    }
  }
  EXPECT_FALSE(HilbertCurve(2, 3).next_in(Address::of(0), {{3, 0}, {2, 7}}));
}

TEST(HilbertCurve, FindsTheNextAddressAtFullWidth) {
  std::mt19937_64 random(2);
  NoInterrupts interrupts;
  for (unsigned dimensions = 1; dimensions <= kMaxDimensions; ++dimensions) {
    const HilbertCurve curve(dimensions, ZCurve::finest(dimensions));
    const Widths widths(dimensions, curve.bits());
    const Curve general(CurveKind::kHilbert, widths);
    for (int i = 0; i < 100; ++i) {
      CellBox box = random_box(widths, random);
      for (unsigned d = i % 4; i % 2 == 0 && d < dimensions; ++d) {
        if (random() % 4 > 0) box.low[d] = 0;
        if (random() % 4 > 0) box.high[d] = low_bits(curve.bits());
      }
      for (unsigned d = 0; i % 3 == 0 && d < dimensions; ++d) {
        box.low[d] &= ~low_bits(i % curve.bits());
        box.high[d] |= low_bits(i % curve.bits());
      }
      const Wide noise = Wide{random()} << (random() % 65) >> (random() % 64);
      const Address from =
          Address::of((curve.address(box.low).wide() ^ noise) & curve.last().wide());
      const auto expected = walk_box(general, box, [&](Walk& walk) {
        return Runs(walk, interrupts).next_in(LongAddress(from));
      });
      const std::optional<Address> found = curve.next_in(from, box);
      ASSERT_TRUE(expected == (found ? std::optional(LongAddress(*found)) : std::nullopt));
    }
  }
}

}  // namespace
}  // namespace ubtree
