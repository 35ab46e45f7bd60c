#include "esql/streets.h"

#include "schedule/typed_text.h"
#include "server/context_allocator.h"
#include "server/relations.h"

namespace ubtree::esql {
namespace {

// ICU knows the letters of all languages, whatever the database's locale is.
Oid collation_for_case() {
  List* name = lappend(NIL, makeString(pstrdup("pg_catalog")));
  const Oid icu = get_collation_oid(lappend(name, makeString(pstrdup("und-x-icu"))), true);
  return OidIsValid(icu) ? icu : DEFAULT_COLLATION_OID;
}

// Equal for all spellings of a name.
std::string_view key_of_street(const char* name, Oid collation) {
  if (!pg_is_ascii(name)) {
    Datum folded = DirectFunctionCall1Coll(lower, DEFAULT_COLLATION_OID, CStringGetTextDatum(name));
    folded = DirectFunctionCall1Coll(upper, collation, folded);
    if (GetDatabaseEncoding() == PG_UTF8) {
      folded = DirectFunctionCall2(unicode_normalize_func, folded, CStringGetTextDatum("NFC"));
    }
    name = TextDatumGetCString(folded);
  }
  ContextAllocator allocator;
  return language::street_key(utf8_string(name), allocator);
}

// The street's names as the table has them, in an array of text.
Datum stored_names(Oid streets, const char* street) {
  const char* sql =
      psprintf("SELECT DISTINCT name::pg_catalog.text COLLATE pg_catalog.\"C\" FROM %s",
               relation_sql(streets));
  if (SPI_execute(sql, true, 0) != SPI_OK_SELECT) elog(ERROR, "could not read the streets");

  const Oid collation = collation_for_case();
  const std::string_view wanted = key_of_street(street, collation);
  ArrayBuildState* names = initArrayResult(TEXTOID, CurrentMemoryContext, true);
  MemoryContext scratch = new_context("ESQL street");
  for (uint64 row = 0; row < SPI_processed; ++row) {
    CHECK_FOR_INTERRUPTS();
    in_scratch(scratch, [&] {
      const char* name = SPI_getvalue(SPI_tuptable->vals[row], SPI_tuptable->tupdesc, 1);
      if (name == nullptr || key_of_street(name, collation) != wanted) return;
      accumArrayResult(names, CStringGetTextDatum(name), false, TEXTOID, names->mcontext);
    });
  }
  return makeArrayResult(names, CurrentMemoryContext);
}

}  // namespace

void select_blocks(Oid streets, const char* street) {
  if (!OidIsValid(streets)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("a query with STREET needs a table of streets"),
            errhint("Name it in the argument \"streets\"."));
  }
  const char* table = relation_name(streets);
  for (const char* column : {"name", "first_number", "last_number", "line"}) {
    if (get_attnum(streets, column) != InvalidAttrNumber) continue;
    ereport(
        ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
        errmsg("table of streets \"%s\" has no column \"%s\"", table, column),
        errhint("It needs name text, first_number integer, last_number integer and line path."));
  }

  const char* sql = psprintf(
      "SELECT first_number::pg_catalog.float8, last_number::pg_catalog.float8, "
      "line::pg_catalog.path "
      "FROM %s WHERE name::pg_catalog.text OPERATOR(pg_catalog.=) ANY ($1) ORDER BY 1, 2",
      relation_sql(streets));
  Oid type = TEXTARRAYOID;
  Datum names = stored_names(streets, street);
  if (SPI_execute_with_args(sql, 1, &type, &names, nullptr, true, 0) != SPI_OK_SELECT) {
    elog(ERROR, "could not read the streets");
  }
  if (SPI_processed == 0) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("street \"%s\" is not in table \"%s\"", street, table));
  }
}

language::Block block_in_row(uint64 row, const char* street, Vector<Vertex>& line) {
  Datum values[3];
  bool nulls[3];
  heap_deform_tuple(SPI_tuptable->vals[row], SPI_tuptable->tupdesc, values, nulls);
  bool sound = !nulls[0] && !nulls[1] && !nulls[2] &&
               std::isfinite(DatumGetFloat8(values[0]) - DatumGetFloat8(values[1]));
  line.clear();
  if (sound) {
    const PATH* path = DatumGetPathP(values[2]);
    for (int i = 0; i < path->npts + (path->closed ? 1 : 0); ++i) {
      const Point& point = path->p[i % path->npts];
      sound = sound && std::isfinite(point.x) && std::isfinite(point.y);
      line.push_back({point.x, point.y});
    }
  }
  if (!sound) {
    ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
            errmsg("street \"%s\" has a null or non-finite house number or line", street));
  }
  return {{line.data(), line.size()}, DatumGetFloat8(values[0]), DatumGetFloat8(values[1])};
}

}  // namespace ubtree::esql
