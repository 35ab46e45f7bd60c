// The ordinals of numeric: its four leading digits of base 10000. Staying decimal keeps amounts in
// whole cents a fixed stride apart, which leaves store in few bytes.
//
// Each weight has a band of magnitudes, and the next band starts where it ends. An ordinal is twice
// the magnitude, and one more if digits were cut off. So an even one stands for a single value.
#pragma once

#include "space/scales.h"

namespace ubtree::decimal {

constexpr int kGreatestWeight = 200;
constexpr int64_t kLeastDigits = 1'0000'0000'0000;
constexpr int64_t kBand = 9999 * kLeastDigits;

constexpr Ordinal kMinusInfinity = 0;
constexpr Ordinal kInfinity = kLastOrdinal - 3;
constexpr Ordinal kNaN = kLastOrdinal - 1;

constexpr bool is_exact(Ordinal ordinal) { return ordinal % 2 == 0; }
constexpr bool is_finite(Ordinal ordinal) {
  return ordinal != kMinusInfinity && ordinal < kInfinity;
}

// The value digits * 10000^(weight - 3). The digits are zero, or at least kLeastDigits.
struct Number {
  int64_t digits;
  int weight;
  bool negative;

  // Requires a finite ordinal.
  static constexpr Number of(Ordinal ordinal) {
    const int64_t twice = signed_of_ordinal(ordinal);
    const int64_t above_least = (twice < 0 ? -twice : twice) / 2 - kLeastDigits;
    if (above_least < 0) return {0, 0, false};
    return {above_least % kBand + kLeastDigits,
            static_cast<int>(above_least / kBand) - kGreatestWeight, twice < 0};
  }

  constexpr Ordinal ordinal(bool cut) const {
    int64_t twice = 0;
    if (digits == 0) {
      twice = 0;
    } else if (weight < -kGreatestWeight) {
      twice = 1;
    } else if (weight > kGreatestWeight) {
      twice = kBand * 2 * (2 * kGreatestWeight + 2) + 1;
    } else {
      twice = 2 * ((weight + kGreatestWeight) * kBand + digits) + (cut ? 1 : 0);
    }
    return ordinal_of_signed(negative ? -twice : twice);
  }
};

}  // namespace ubtree::decimal
