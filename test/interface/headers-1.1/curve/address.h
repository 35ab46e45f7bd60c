// Cells of a grid, and their addresses on a curve through it.
#pragma once

#include <array>
#include <bit>
#include <compare>
#include <cstdint>

#include "base/bits.h"

namespace ubtree {

constexpr unsigned kMaxDimensions = 16;
constexpr unsigned kAddressBits = 128;

// An index stores one of the first two, or the last.
enum class CurveKind : uint8_t { kZ, kHilbert, kGray, kCompound, kSnake, kZigzag, kSlabs };

using Cell = uint64_t;
using Cells = std::array<Cell, kMaxDimensions>;

// Both corners are inside the box.
struct CellBox {
  Cells low;
  Cells high;
};

// A 128-bit number that needs only 8-byte alignment.
struct Address {
  uint64_t high;
  uint64_t low;

  static constexpr Address of(Wide value) {
    return {static_cast<uint64_t>(value >> 64), static_cast<uint64_t>(value)};
  }
  constexpr Wide wide() const { return Wide{high} << 64 | low; }

  friend constexpr auto operator<=>(const Address&, const Address&) = default;
};

constexpr Address kLastAddress = Address::of(~Wide{0});

// The number of bits that `value` needs.
constexpr unsigned wide_width(Wide value) {
  const Address halves = Address::of(value);
  return halves.high != 0 ? 64 + std::bit_width(halves.high) : std::bit_width(halves.low);
}

// The lowest `count` bits set, for 0 <= count <= 128.
constexpr Wide wide_low_bits(unsigned count) {
  return count >= kAddressBits ? ~Wide{0} : (Wide{1} << count) - 1;
}

}  // namespace ubtree
