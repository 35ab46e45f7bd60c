// numeric, cut to its four leading digits of base 10000. Staying decimal keeps amounts in whole
// cents a fixed stride apart, which leaves store in few bytes.
#include "opclass/scalar.h"

namespace ubtree {
namespace {

// The binary form that clients see: the one stable view of a numeric's digits.
class WireNumeric {
 public:
  explicit WireNumeric(Datum value)
      : bytes_(reinterpret_cast<const uint8*>(
            VARDATA(DatumGetPointer(DirectFunctionCall1(numeric_send, value))))) {}

  static constexpr unsigned kNegative = 0x4000;
  static constexpr unsigned kNaN = 0xC000;
  static constexpr unsigned kInfinity = 0xD000;
  static constexpr unsigned kMinusInfinity = 0xF000;

  unsigned digit_count() const { return word(0); }
  int weight() const { return static_cast<int16>(word(1)); }
  unsigned sign() const { return word(2); }
  unsigned digit(unsigned i) const { return i < digit_count() ? word(4 + i) : 0; }

 private:
  unsigned word(size_t i) const { return bytes_[2 * i] << 8 | bytes_[2 * i + 1]; }

  const uint8* bytes_;
};

// Each weight has a band of ordinals, and the next band starts where it ends.
constexpr int kGreatestWeight = 400;
constexpr int64 kLeastDigits = 1'0000'0000'0000;
constexpr int64 kBand = 9999 * kLeastDigits;

int64 magnitude(const WireNumeric& number) {
  if (number.digit_count() == 0 || number.weight() < -kGreatestWeight) return 0;
  if (number.weight() > kGreatestWeight) return (2 * kGreatestWeight + 2) * kBand;

  int64 digits = 0;
  for (unsigned i = 0; i < 4; ++i) digits = digits * 10000 + number.digit(i);
  return (number.weight() + kGreatestWeight) * kBand + digits;
}

const char* notation(Ordinal ordinal) {
  if (ordinal == 0) return "-Infinity";
  if (ordinal >= kLastOrdinal - 1) return ordinal == kLastOrdinal ? "NaN" : "Infinity";
  const int64 number = signed_of_ordinal(ordinal);
  const int64 above_least = std::abs(number) - kLeastDigits;
  if (above_least < 0) return "0";
  return psprintf("%s" INT64_FORMAT "e%d", number < 0 ? "-" : "",
                  above_least % kBand + kLeastDigits,
                  4 * static_cast<int>(above_least / kBand - kGreatestWeight - 3));
}

struct Decimal : SelfComparing<Decimal, NUMERICOID> {
  static Ordinal ordinal(Datum value) {
    const WireNumeric number(value);
    switch (number.sign()) {
      case WireNumeric::kNaN:
        return kLastOrdinal;
      case WireNumeric::kInfinity:
        return kLastOrdinal - 1;
      case WireNumeric::kMinusInfinity:
        return 0;
      case WireNumeric::kNegative:
        return ordinal_of_signed(-magnitude(number));
      default:
        return ordinal_of_signed(magnitude(number));
    }
  }
  static Datum near(Ordinal ordinal) {
    return DirectFunctionCall1(
        numeric_trim_scale,
        DirectFunctionCall3(numeric_in, CStringGetDatum(notation(ordinal)), InvalidOid, -1));
  }
  static double measure(Ordinal ordinal) { return strtod(notation(ordinal), nullptr); }
};

const OperatorClass* numeric_class(ColumnType& column) {
  return column.input == NUMERICOID ? &kScalarClass<Decimal> : nullptr;
}

const ClassFinder kNumericFinder(numeric_class);

}  // namespace
}  // namespace ubtree
