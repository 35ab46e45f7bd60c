#include "aggregate/decimals.h"

#include "opclass/decimal.h"

namespace ubtree {
namespace {

// A numeric's digits are of base 10000. The first one counts 10000^weight.
constexpr int kDecimalsPerDigit = 4;
constexpr int kDigitBase = 10000;

// The digits of a decimal::Number are so many powers of ten short of its units.
int exponent_of(int weight, int scale) { return kDecimalsPerDigit * (weight - 3) + scale; }
constexpr int kLeastExponent = 1 - 4 * kDecimalsPerDigit;

// A division by 10^k that leaves no remainder is a shift by k, and a multiplication by the inverse
// of 5^k modulo 2^64.
constexpr auto kFactors = [] {
  constexpr uint64 kFifth = 0xcccccccccccccccd;
  std::array<uint64, kMaxPowerOfTen - kLeastExponent + 1> factors{};
  std::ranges::copy(kPowersOfTen, factors.begin() - kLeastExponent);
  for (int i = -kLeastExponent; i-- > 0;) factors[i] = factors[i + 1] * kFifth;
  return factors;
}();

}  // namespace

std::optional<Decimal64> decimal_of(Datum numeric) {
  const std::string_view shown = DatumGetCString(DirectFunctionCall1(numeric_out, numeric));
  const int sign = shown.starts_with('-') ? -1 : 1;
  Decimal64 result{0, 0};
  for (size_t i = sign < 0 ? 1 : 0; i < shown.size(); ++i) {
    if (shown[i] == '.') {
      result.scale = static_cast<int>(shown.size() - i - 1);
    } else if (shown[i] < '0' || shown[i] > '9' ||
               __builtin_mul_overflow(result.units, 10, &result.units) ||
               __builtin_add_overflow(result.units, sign * (shown[i] - '0'), &result.units)) {
      return std::nullopt;
    }
  }
  return result;
}

std::optional<int64> units_of(Ordinal ordinal, int scale) {
  if (!decimal::is_finite(ordinal)) return std::nullopt;
  const decimal::Number number = decimal::Number::of(ordinal);
  const int exponent = exponent_of(number.weight, scale);
  int64 units = 0;
  if (number.digits != 0 && exponent > 0 &&
      (exponent > kMaxPowerOfTen ||
       __builtin_mul_overflow(number.digits, kPowersOfTen[exponent], &units))) {
    return std::nullopt;
  }
  units = signed_of_ordinal(ordinal);
  convert_to_units({&units, 1}, scale);
  return units;
}

void convert_to_units(std::span<int64> ordinals, int scale) {
  for (int64& value : ordinals) {
    const decimal::Number number = decimal::Number::of(ordinal_of_signed(value));
    const int exponent =
        std::clamp(exponent_of(number.weight, scale), kLeastExponent, kMaxPowerOfTen);
    const auto units = static_cast<int64>((number.digits >> std::max(0, -exponent)) *
                                          kFactors[exponent - kLeastExponent]);
    value = number.negative ? -units : units;
  }
}

// As int8_avg_serialize and numeric_avg_serialize write it, in every server that we support.
Datum serialized_sum(Oid type, int64 count, SignedWide units, int scale) {
  constexpr int kNegative = 0x4000;
  std::array<int16, 12> digits;  // the last one first
  int length = 0;
  Wide rest = units < 0 ? -static_cast<Wide>(units) : units;
  if (const int odd = scale % kDecimalsPerDigit; odd != 0 && rest != 0) {
    digits[length++] =
        static_cast<int16>(rest % kPowersOfTen[odd] * kPowersOfTen[kDecimalsPerDigit - odd]);
    rest /= kPowersOfTen[odd];
  }
  for (; rest != 0; rest /= kDigitBase) digits[length++] = static_cast<int16>(rest % kDigitBase);
  const int after_point = (scale + kDecimalsPerDigit - 1) / kDecimalsPerDigit;

  StringInfoData state;
  pq_begintypsend(&state);
  pq_sendint64(&state, count);
  pq_sendint32(&state, length);
  pq_sendint32(&state, length == 0 ? 0 : length - 1 - after_point);
  pq_sendint32(&state, units < 0 ? kNegative : 0);
  pq_sendint32(&state, scale);
  while (length > 0) pq_sendint16(&state, digits[--length]);
  if (type == NUMERICOID) {
    pq_sendint32(&state, scale);  // the greatest one met, and how often
    pq_sendint64(&state, count);
    for (int special = 0; special < 3; ++special) pq_sendint64(&state, 0);  // NaN, infinities
  }
  return PointerGetDatum(pq_endtypsend(&state));
}

}  // namespace ubtree
