// numeric values as whole numbers of their last digit.
#pragma once

#include "server/server.h"

#include "space/coordinate.h"

namespace ubtree {

// units / 10^scale, shown with `scale` digits after the point.
struct Decimal64 {
  int64 units;
  int scale;
};

constexpr int kMaxPowerOfTen = 18;
constexpr auto kPowersOfTen = [] {
  std::array<int64, kMaxPowerOfTen + 1> powers{1};
  for (size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

// None for NaN, the infinities, and more digits than fit.
std::optional<Decimal64> decimal_of(Datum numeric);

// The same for the exact ordinal of a value with that scale.
std::optional<int64> units_of(Ordinal ordinal, int scale);

// Turns such ordinals, as signed numbers, into units. They must lie between two that have some.
void convert_to_units(std::span<int64> ordinals, int scale);

// The serialized state of sum and avg, for bigint or numeric, after `count` values whose sum is
// `units` / 10^scale.
Datum serialized_sum(Oid type, int64 count, SignedWide units, int scale);

}  // namespace ubtree
