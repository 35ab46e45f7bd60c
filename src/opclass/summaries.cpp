// Classes that know 64 bits of a longer value, and leave the rest to the executor. An index of
// format 1 has them for its columns, and any index for the ends of a range.
#include "opclass/scalar.h"

namespace ubtree {
namespace {

Wide big_endian(const unsigned char* bytes, size_t count) {
  Wide value = 0;
  for (size_t i = 0; i < count; ++i) value = value << 8 | bytes[i];
  return value;
}

void put_big_endian(Wide value, unsigned char* bytes, size_t count) {
  for (size_t i = count; i-- > 0; value >>= 8) bytes[i] = static_cast<unsigned char>(value);
}

// As a float would: 7 bits for how far the number is shifted, and 57 of its leading bits. Numbers
// that were counted up from zero stay distinct that way.
struct Uuid : SelfComparing<Uuid, UUIDOID> {
  static constexpr unsigned kKept = 57;

  static Ordinal ordinal(Datum value) {
    const Wide number = big_endian(DatumGetUUIDP(value)->data, UUID_LEN);
    const unsigned shift = std::max(wide_width(number), kKept + 1) - (kKept + 1);
    return (Ordinal{shift} << kKept) + static_cast<Ordinal>(number >> shift);
  }
  static Wide number_of(Ordinal ordinal) {
    const unsigned shift = std::max<unsigned>(ordinal >> kKept, 1) - 1;
    return Wide{ordinal - (Ordinal{shift} << kKept)} << shift;
  }
  static Datum near(Ordinal ordinal) {
    auto* uuid = static_cast<pg_uuid_t*>(palloc(sizeof(pg_uuid_t)));
    put_big_endian(number_of(ordinal), uuid->data, UUID_LEN);
    return UUIDPGetDatum(uuid);
  }
  static double measure(Ordinal ordinal) { return static_cast<double>(number_of(ordinal)); }
};

// Addresses sort by family, and then by their network part before anything else.
struct Network : SelfComparing<Network, INETOID> {
  static Ordinal ordinal(Datum value) {
    inet* address = DatumGetInetPP(value);
    const Wide network = big_endian(ip_addr(address), ip_addrsize(address)) &
                         ~wide_low_bits(ip_maxbits(address) - ip_bits(address));
    if (ip_family(address) == PGSQL_AF_INET) return static_cast<Ordinal>(network);
    return kSignBit | static_cast<Ordinal>(network >> 65);
  }
  static Datum near(Ordinal ordinal) {
    auto* address = static_cast<inet*>(palloc0(sizeof(inet)));
    const bool is_short = ordinal < kSignBit;
    ip_family(address) = is_short ? PGSQL_AF_INET : PGSQL_AF_INET6;
    ip_bits(address) = ip_maxbits(address);
    put_big_endian(is_short ? std::min<Wide>(ordinal, PG_UINT32_MAX) : Wide{ordinal} << 65,
                   ip_addr(address), ip_addrsize(address));
    SET_INET_VARSIZE(address);
    return InetPGetDatum(address);
  }
  static double measure(Ordinal ordinal) { return static_cast<double>(ordinal); }
};

// numeric is cut to its four leading digits of base 10000.
//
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

// For equality. It is the hash that the server's own hash indexes store, and so cannot change.
template <Oid TypeOid>
struct Characters : SelfComparing<Characters<TypeOid>, TypeOid> {
  static constexpr bool kOrdered = false;
  static constexpr bool kComparesBytes = true;

  static double measure(Ordinal ordinal) { return static_cast<double>(ordinal); }
  static Ordinal ordinal(Datum value) {
    text* string = DatumGetTextPP(value);
    char* bytes = VARDATA_ANY(string);
    int length = static_cast<int>(VARSIZE_ANY_EXHDR(string));
    if (TypeOid == BPCHAROID) length = bpchartruelen(bytes, length);
    return hash_bytes(reinterpret_cast<const unsigned char*>(bytes), length);
  }
};

const OperatorClass* summary_class(ColumnType& column) {
  switch (column.keeps_strings ? InvalidOid : column.input) {
    case UUIDOID:
      return &kScalarClass<Uuid>;
    case INETOID:
      return &kScalarClass<Network>;
    case NUMERICOID:
      return &kScalarClass<Decimal>;
    case TEXTOID:
      return &kScalarClass<Characters<TEXTOID>>;
    case BPCHAROID:
      return &kScalarClass<Characters<BPCHAROID>>;
    default:
      return nullptr;
  }
}

const ClassFinder kSummaryFinder(summary_class);

}  // namespace
}  // namespace ubtree
