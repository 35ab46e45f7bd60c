// text and char(n), for equality. The ordinal is a hash of the whole string, so a shared prefix
// does no harm. It is the hash that the server's own hash indexes store, and so cannot change.
#include "opclass/scalar.h"

namespace ubtree {
namespace {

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

const OperatorClass* string_class(ColumnType& column) {
  if (column.input == TEXTOID) return &kScalarClass<Characters<TEXTOID>>;
  return column.input == BPCHAROID ? &kScalarClass<Characters<BPCHAROID>> : nullptr;
}

const ClassFinder kStringFinder(string_class);

}  // namespace
}  // namespace ubtree
