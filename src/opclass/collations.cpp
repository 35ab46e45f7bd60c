#include "opclass/collations.h"

#include "opclass/builtin.h"

namespace ubtree {
namespace {

bool is_c_locale(char provider, int cache, HeapTuple row, AttrNumber field) {
  constexpr char kBuiltinProvider = 'b';  // from 17; all its locales sort by code point
  if (provider != COLLPROVIDER_LIBC) return provider == kBuiltinProvider;
  bool null = false;
  const Datum name = SysCacheGetAttr(cache, row, field, &null);
  return !null && (bytes_of_varlena(name) == "C" || bytes_of_varlena(name) == "POSIX");
}

}  // namespace

bool sorts_by_bytes(Oid collation) {
  const bool of_database = collation == DEFAULT_COLLATION_OID;
  HeapTuple row = of_database ? SearchSysCache1(DATABASEOID, ObjectIdGetDatum(MyDatabaseId))
                              : SearchSysCache1(COLLOID, ObjectIdGetDatum(collation));
  if (!HeapTupleIsValid(row)) return false;
  const bool result =
      of_database ? is_c_locale(reinterpret_cast<Form_pg_database>(GETSTRUCT(row))->datlocprovider,
                                DATABASEOID, row, Anum_pg_database_datcollate)
                  : is_c_locale(reinterpret_cast<Form_pg_collation>(GETSTRUCT(row))->collprovider,
                                COLLOID, row, Anum_pg_collation_collcollate);
  ReleaseSysCache(row);
  return result;
}

// The bytes after a knot's own may be any.
const char* show_characters(const ColumnType& /*column*/, std::string_view bytes) {
  const int length =
      pg_encoding_verifymbstr(GetDatabaseEncoding(), bytes.data(), static_cast<int>(bytes.size()));
  return pnstrdup(bytes.data(), length);
}

}  // namespace ubtree
