// uuid and inet: 128 bits in order, of which an ordinal keeps the leading ones.
#include "opclass/scalar.h"

namespace ubtree {
namespace {

Wide big_endian(const unsigned char* bytes, size_t count) {
  Wide value = 0;
  for (size_t i = 0; i < count; ++i) value = value << 8 | bytes[i];
  return value;
}

// As a float would: 7 bits for how far the number is shifted, and 57 of its leading bits. Numbers
// that were counted up from zero stay distinct that way.
struct Uuid : SelfComparing<Uuid, UUIDOID> {
  static Ordinal ordinal(Datum value) {
    constexpr unsigned kKept = 57;
    const Wide number = big_endian(DatumGetUUIDP(value)->data, UUID_LEN);
    const unsigned shift = std::max(wide_width(number), kKept + 1) - (kKept + 1);
    return (Ordinal{shift} << kKept) + static_cast<Ordinal>(number >> shift);
  }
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
};

}  // namespace

const OperatorClass* identifier_class(Oid type) {
  if (type == UUIDOID) return &kScalarClass<Uuid>;
  return type == INETOID ? &kScalarClass<Network> : nullptr;
}

}  // namespace ubtree
