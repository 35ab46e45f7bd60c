// The ordinals of signed integers and of floats.
#pragma once

#include <bit>
#include <cmath>
#include <limits>
#include <type_traits>

#include "space/coordinate.h"

namespace ubtree {

constexpr Ordinal kSignBit = Ordinal{1} << 63;
constexpr Ordinal ordinal_of_signed(int64_t value) {
  return static_cast<Ordinal>(value) ^ kSignBit;
}
constexpr int64_t signed_of_ordinal(Ordinal ordinal) {
  return static_cast<int64_t>(ordinal ^ kSignBit);
}

// Ordinals below `first` belong to lesser values than a constant, and those above `last` to greater
// ones. Either may lie outside the ordinals, and for a constant between two, first is last + 1.
struct Place {
  SignedWide first;
  SignedWide last;
  bool exact;  // those from `first` to `last` belong to equal values only
};

constexpr Place place_at(Ordinal ordinal, bool exact) { return {ordinal, ordinal, exact}; }

// What an ordinal says of the order of values: equal values have the same grade, and a greater
// value has no lesser one.
struct Grade {
  Ordinal ordinal;
  bool exact;  // only equal values have it
};

// Where a string lies on a map's scale. Equal strings have the same ordinal.
struct StringPlace {
  Ordinal ordinal;
  Place among_others;
};

// Every bit pattern of a float has an ordinal of its own, so an index-only scan returns -0 as it
// was stored. Patterns that SQL takes for equal are neighbours:
//
//   -Infinity ... -0  +0 ... Infinity  NaN ... NaN
template <typename Float>
class FloatScale {
  using Bits = std::conditional_t<sizeof(Float) == 4, uint32_t, uint64_t>;
  static constexpr Bits kSign = Bits{1} << (8 * sizeof(Bits) - 1);
  static constexpr Float kInfinity = std::numeric_limits<Float>::infinity();

  // Flipped bits ascend with the value, but start with the NaNs that have their sign bit set.
  // Counting from -Infinity instead wraps those round to the end.
  static constexpr Bits kStart = ~std::bit_cast<Bits>(-kInfinity);

 public:
  static Ordinal ordinal(Float value) {
    const Bits bits = std::bit_cast<Bits>(value);
    return static_cast<Bits>(((bits & kSign) != 0 ? ~bits : bits | kSign) - kStart);
  }

  static Float value(Ordinal ordinal) {
    const auto flipped = static_cast<Bits>(ordinal + kStart);
    return std::bit_cast<Float>((flipped & kSign) != 0 ? flipped ^ kSign : ~flipped);
  }

  static Grade grade(Ordinal at) {
    return {at == ordinal(-Float{0}) ? at + 1 : std::min(at, ordinal(kInfinity) + 1), true};
  }

  static Place place(double constant) {
    if (std::isnan(constant)) return {ordinal(kInfinity) + 1, kLastOrdinal, true};
    const auto near = static_cast<Float>(constant);
    const SignedWide first = ordinal(near == 0 ? -Float{0} : near);
    const SignedWide last = ordinal(near == 0 ? Float{0} : near);
    if (near < constant) return {last + 1, last, true};
    if (near > constant) return {first, first - 1, true};
    return {first, last, true};
  }
};

using DoubleScale = FloatScale<double>;

}  // namespace ubtree
