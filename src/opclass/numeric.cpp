// numeric. The rest of most values is one byte, their scale. That of the others is all of them.
#include "opclass/decimal.h"
#include "opclass/scalar.h"

namespace ubtree {
namespace {

// A numeric as it lies in tables, and therefore for good:
//
//   short     | 10 | sign | scale (6) | weight (7) | digits
//   long      | 0 | sign | scale (14) |, weight (16), digits
//   special   | 11 | which (2) | zeros
class StoredNumeric {
 public:
  static constexpr uint16 kShort = 0x8000;
  static constexpr uint16 kShortNegative = 0x2000;
  static constexpr unsigned kShortScaleShift = 7;
  static constexpr unsigned kShortScales = 64;
  static constexpr int kShortWeights = 128;
  static constexpr uint16 kNaN = 0xC000;
  static constexpr uint16 kInfinity = 0xD000;
  static constexpr uint16 kMinusInfinity = 0xF000;

  explicit StoredNumeric(std::string_view bytes) : bytes_(bytes) {}

  bool is_short() const { return (word(0) & 0xC000) == kShort; }
  bool is_special() const { return (word(0) & 0xC000) == 0xC000; }
  unsigned short_scale() const { return (word(0) >> kShortScaleShift) % kShortScales; }

  bool valid() const {
    if (bytes_.size() < sizeof(uint16) || bytes_.size() % 2 != 0 || is_special() ||
        words() < first_digit()) {
      return false;
    }
    for (size_t i = first_digit(); i < words(); ++i) {
      if (word(i) > 9999) return false;
    }
    return true;
  }

  Ordinal ordinal() const {
    if (is_special()) {
      const unsigned which = word(0) & 0xF000;
      return which == kInfinity        ? decimal::kInfinity
             : which == kMinusInfinity ? decimal::kMinusInfinity
                                       : decimal::kNaN;
    }
    decimal::Number number{0, weight(), (word(0) & (is_short() ? kShortNegative : 0x4000)) != 0};
    for (size_t i = first_digit(); i < first_digit() + 4; ++i) {
      number.digits = number.digits * 10000 + (i < words() ? word(i) : 0);
    }
    return number.ordinal(words() > first_digit() + 4);
  }

 private:
  size_t words() const { return bytes_.size() / sizeof(uint16); }
  uint16 word(size_t i) const {
    return load<uint16>(reinterpret_cast<const std::byte*>(&bytes_[2 * i]));
  }
  size_t first_digit() const { return is_short() ? 1 : 2; }
  int weight() const {
    if (!is_short()) return static_cast<int16>(word(1));
    return (word(0) + kShortWeights / 2) % kShortWeights - kShortWeights / 2;
  }

  std::string_view bytes_;
};

// Requires a weight and a scale that the short form can hold.
Datum short_numeric(Ordinal ordinal, unsigned scale) {
  std::array<uint16, 5> words{};
  size_t count = 1;
  if (!decimal::is_finite(ordinal)) {
    words[0] = ordinal == decimal::kInfinity        ? StoredNumeric::kInfinity
               : ordinal == decimal::kMinusInfinity ? StoredNumeric::kMinusInfinity
                                                    : StoredNumeric::kNaN;
  } else {
    auto [digits, weight, negative] = decimal::Number::of(ordinal);
    words[0] = StoredNumeric::kShort | (negative ? StoredNumeric::kShortNegative : 0) |
               scale << StoredNumeric::kShortScaleShift |
               (weight & (StoredNumeric::kShortWeights - 1));
    for (size_t i = 4; i > 0; --i, digits /= 10000) {
      words[i] = static_cast<uint16>(digits % 10000);
      if (words[i] != 0) count = std::max(count, i + 1);
    }
  }
  return varlena_of({reinterpret_cast<const char*>(words.data()), count * sizeof(uint16)});
}

const char* numeric_text(Ordinal ordinal) {
  if (ordinal == decimal::kMinusInfinity) return "-Infinity";
  if (!decimal::is_finite(ordinal)) return ordinal == decimal::kInfinity ? "Infinity" : "NaN";
  const auto [digits, weight, negative] = decimal::Number::of(ordinal);
  return psprintf("%s" INT64_FORMAT "e%d", negative ? "-" : "", digits, 4 * (weight - 3));
}

struct Amount : SelfComparing<Amount, NUMERICOID> {
  static Ordinal ordinal(Datum value) { return StoredNumeric(bytes_of_varlena(value)).ordinal(); }
  static Place place(Oid /*type*/, Datum value) {
    const Ordinal at = ordinal(value);
    return place_at(at, decimal::is_exact(at));
  }
  static Grade grade(Ordinal ordinal) { return {ordinal, decimal::is_exact(ordinal)}; }
  static Datum near(Ordinal ordinal) {
    return DirectFunctionCall1(
        numeric_trim_scale,
        DirectFunctionCall3(numeric_in, CStringGetDatum(numeric_text(ordinal)), InvalidOid, -1));
  }
  static double measure(Ordinal ordinal) { return strtod(numeric_text(ordinal), nullptr); }

  static std::string_view encode_string(const ColumnType& /*column*/, Datum value,
                                        Coordinate* slots) {
    static constexpr auto kScales = [] {
      std::array<char, StoredNumeric::kShortScales> scales{};
      std::iota(scales.begin(), scales.end(), 0);
      return scales;
    }();
    const std::string_view bytes = bytes_of_varlena(value);
    const StoredNumeric number(bytes);
    slots[0] = Coordinate(number.ordinal());
    if (number.is_special()) return {kScales.data(), 1};
    if (!number.is_short() || !decimal::is_exact(slots[0].ordinal())) return bytes;
    return {&kScales[number.short_scale()], 1};
  }
  static Datum decode_string(const ColumnType& column, const Coordinate* slots,
                             std::string_view rest) {
    if (rest.size() == 1) {
      return short_numeric(slots[0].ordinal(),
                           static_cast<uint8>(rest[0]) % StoredNumeric::kShortScales);
    }
    if (!StoredNumeric(rest).valid()) damaged_string(column);
    return varlena_of(rest);
  }
};

const OperatorClass* numeric_class(ColumnType& column) {
  return column.input == NUMERICOID && column.keeps_strings ? &kClassWithRest<Amount> : nullptr;
}

const ClassFinder kNumericFinder(numeric_class);

}  // namespace
}  // namespace ubtree
