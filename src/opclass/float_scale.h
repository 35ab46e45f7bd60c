#pragma once

#include "opclass/scalar.h"

namespace ubtree {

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

}  // namespace ubtree
