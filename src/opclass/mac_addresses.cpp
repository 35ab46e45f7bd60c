// macaddr and macaddr8, whose bytes are a number.
#include "opclass/scalar.h"

namespace ubtree {
namespace {

template <Oid TypeOid, size_t kBytes>
struct MacAddress : SelfComparing<MacAddress<TypeOid, kBytes>, TypeOid> {
  static Ordinal ordinal(Datum value) {
    uint64 bytes = 0;
    std::memcpy(&bytes, DatumGetPointer(value), kBytes);
    return pg_ntoh64(bytes) >> (64 - 8 * kBytes);
  }
  static Datum datum(Ordinal ordinal, void* room) {
    const uint64 bytes = pg_hton64(ordinal << (64 - 8 * kBytes));
    return PointerGetDatum(std::memcpy(room, &bytes, kBytes));
  }
  static Datum near(Ordinal ordinal) { return datum(ordinal, palloc(kBytes)); }
  static double measure(Ordinal ordinal) { return static_cast<double>(ordinal); }
};

const OperatorClass* mac_address_class(ColumnType& column) {
  if (column.input == MACADDROID) return &kScalarClass<MacAddress<MACADDROID, sizeof(macaddr)>>;
  if (column.input != MACADDR8OID) return nullptr;
  return &kScalarClass<MacAddress<MACADDR8OID, sizeof(macaddr8)>>;
}

const ClassFinder kMacAddressFinder(mac_address_class);

}  // namespace
}  // namespace ubtree
