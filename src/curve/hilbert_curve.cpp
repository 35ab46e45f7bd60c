#include "curve/hilbert_curve.h"

#include <algorithm>

#include "curve/hilbert_frame.h"

namespace ubtree {
namespace {

// Makes each bit the parity of itself and all above it.
template <typename Word>
Word gray_decode(Word gray) {
#pragma GCC unroll 7
  for (unsigned shift = 1; shift < 8 * sizeof(Word); shift *= 2) gray ^= gray >> shift;
  return gray;
}

// With few dimensions there are few frames, and a table takes several levels in one step.
template <unsigned Dimensions, unsigned Levels>
class StepTable {
 public:
  static const StepTable& get() {
    static const StepTable table;
    return table;
  }

  template <typename Word>
  Word gray_code(const Cells& cells, unsigned bits) const {
    // Levels added at the bottom fill the last step, and have no effect on those above.
    const unsigned padded = round_up(bits, Levels);
    std::array<Cell, Dimensions> rest;
    for (unsigned d = 0; d < Dimensions; ++d) rest[d] = cells[d] << (64 - bits);
    Word gray = 0;
    unsigned entry = 0;
    for (unsigned level = 0; level < padded; level += Levels) {
      unsigned input = 0;
#pragma GCC unroll 4
      for (Cell& cell : rest) {
        input = input << Levels | cell >> (64 - Levels);
        cell <<= Levels;
      }
      entry = entries_[(entry & ~kStepMask) | input];
      gray = gray << kStepBits | (entry & kStepMask);
    }
    return gray >> (Dimensions * (padded - bits));
  }

  Cells cells(Wide gray, unsigned bits) const {
    const unsigned padded = round_up(bits, Levels);
    gray <<= kAddressBits - Dimensions * bits;
    std::array<Cell, Dimensions> found{};
    unsigned entry = 0;
    for (unsigned level = 0; level < padded; level += Levels, gray <<= kStepBits) {
      entry = inverse_[(entry & ~kStepMask) | gray >> (kAddressBits - kStepBits)];
#pragma GCC unroll 4
      for (unsigned d = 0; d < Dimensions; ++d) {
        found[d] = found[d] << Levels | (entry >> (Dimensions - 1 - d) * Levels & low_bits(Levels));
      }
    }
    Cells cells{};
    for (unsigned d = 0; d < Dimensions; ++d) cells[d] = found[d] >> (padded - bits);
    return cells;
  }

  static constexpr bool fits_one_word(unsigned bits) {
    return Dimensions * round_up(bits, Levels) <= 64;
  }

 private:
  static constexpr unsigned kStepBits = Dimensions * Levels;
  static constexpr unsigned kStepMask = (1U << kStepBits) - 1;
  static constexpr unsigned kFrames = std::array{1, 2, 8, 48, 384}[Dimensions];  // d! * 2^d

  StepTable() {
    std::array<HilbertFrame, kFrames> frames;
    std::array<int16_t, 1U << (3 * Dimensions)> numbers;
    numbers.fill(-1);
    unsigned count = 0;
    const auto number_of = [&](const HilbertFrame& frame) {
      unsigned key = 0;
      for (unsigned s = 0; s < Dimensions; ++s) key = key * 8 + frame.axis(s) * 2 + frame.mirror(s);
      if (numbers[key] < 0) {
        frames[count] = frame;
        numbers[key] = count++;
      }
      return numbers[key];
    };

    number_of(HilbertFrame());
    for (unsigned index = 0; index < count << kStepBits; ++index) {
      HilbertFrame frame = frames[index >> kStepBits];
      unsigned gray = 0;
      for (unsigned level = Levels; level-- > 0;) {
        for (unsigned slot = 0; slot < Dimensions; ++slot) {
          const unsigned position = (Dimensions - 1 - frame.axis(slot)) * Levels + level;
          gray = gray << 1 | ((index >> position & 1) ^ frame.mirror(slot));
          frame.turn(slot, gray & 1);
        }
      }
      const unsigned next = number_of(frame) << kStepBits;
      entries_[index] = next | gray;
      inverse_[(index & ~kStepMask) | gray] = next | (index & kStepMask);
    }
  }

  // (frame, a few bits of each cell) to (next frame, Gray bits), and with those two exchanged
  std::array<uint16_t, kFrames << kStepBits> entries_{};
  std::array<uint16_t, kFrames << kStepBits> inverse_{};
};

using Table2 = StepTable<2, 4>;
using Table3 = StepTable<3, 2>;
using Table4 = StepTable<4, 1>;

template <typename Table>
Address address_by_table(const Cells& cells, unsigned bits) {
  const Table& table = Table::get();
  if (Table::fits_one_word(bits)) {
    return {0, gray_decode(table.template gray_code<uint64_t>(cells, bits))};
  }
  return Address::of(gray_decode(table.template gray_code<Wide>(cells, bits)));
}

// Turns the cells themselves instead of a frame, which needs fewer instructions a bit.
Address address_by_bits(Cells cells, unsigned dimensions, unsigned bits) {
  Wide gray = 0;
  Cell first = cells[0];
  for (unsigned level = bits; level-- > 0;) {
    unsigned step = first >> level & 1;
    first ^= -Cell{step};
    for (unsigned slot = 1; slot < dimensions; ++slot) {
      const Cell bit = cells[slot] >> level & 1;
      const Cell exchanged = (first ^ cells[slot]) & (bit - 1);
      first ^= exchanged | -bit;
      cells[slot] ^= exchanged;
      step = step << 1 | bit;
    }
    gray = gray << dimensions | step;
  }
  return Address::of(gray_decode(gray));
}

}  // namespace

Address HilbertCurve::address(const Cells& cells) const {
  switch (dimensions_) {
    case 1:
      return {0, cells[0]};
    case 2:
      return address_by_table<Table2>(cells, bits_);
    case 3:
      return address_by_table<Table3>(cells, bits_);
    case 4:
      return address_by_table<Table4>(cells, bits_);
    default:
      return address_by_bits(cells, dimensions_, bits_);
  }
}

Cells HilbertCurve::cells(Address address) const {
  const Wide gray = address.wide() ^ address.wide() >> 1;
  if (dimensions_ == 2) return Table2::get().cells(gray, bits_);
  if (dimensions_ == 3) return Table3::get().cells(gray, bits_);
  if (dimensions_ == 4) return Table4::get().cells(gray, bits_);
  return block(address, 0).low;
}

CellBox HilbertCurve::block(Address address, unsigned free_bits) const {
  CellBox box{};
  std::fill_n(box.high.begin(), dimensions_, low_bits(bits_));
  HilbertFrame frame;
  unsigned left = dimensions_ * bits_;
  Wide rest = (address.wide() ^ address.wide() >> 1) << (kAddressBits - left);
  for (unsigned level = bits_; level-- > 0;) {
    for (unsigned slot = 0; slot < dimensions_; ++slot, rest <<= 1) {
      if (left-- <= free_bits) return box;
      const auto gray = static_cast<unsigned>(rest >> (kAddressBits - 1));
      const Cell bit = gray ^ frame.mirror(slot);
      box.low[frame.axis(slot)] |= bit << level;
      box.high[frame.axis(slot)] ^= (bit ^ 1) << level;
      frame.turn(slot, gray);
    }
  }
  return box;
}

}  // namespace ubtree
