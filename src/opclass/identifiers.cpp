// uuid and inet: 128 bits in order, of which an ordinal keeps the leading ones.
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

const OperatorClass* identifier_class(ColumnType& column) {
  if (column.input == UUIDOID) return &kScalarClass<Uuid>;
  return column.input == INETOID ? &kScalarClass<Network> : nullptr;
}

const ClassFinder kIdentifierFinder(identifier_class);

}  // namespace
}  // namespace ubtree
