#include "ri_tree/query.h"

#include "server/functions.h"
#include "types/casts.h"

namespace ubtree {
namespace {

enum Argument { kLower = 1, kUpper, kLeast, kGreatest };

Datum parse(const char* literal, Oid type) {
  Oid function = InvalidOid;
  Oid parameter = InvalidOid;
  getTypeInputInfo(type, &function, &parameter);
  return OidInputFunctionCall(function, const_cast<char*>(literal), parameter, -1);
}

Datum convert(Datum value, Oid from, Oid to) {
  if (const std::optional<Datum> cast = cast_implicitly(value, from, to)) return *cast;
  ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
          errmsg("argument of ri_search must be of type %s, not %s", format_type_be(to),
                 format_type_be(from)),
          errhint("You might need to add an explicit type cast."));
}

// A quoted literal is read as a `literal_type`, as it would be in a comparison with the column. It
// arrives as a C string, or as text where the parser had to choose a type.
NullableDatum read_argument(FunctionCallInfo fcinfo, Argument argument, Oid literal_type,
                            Oid type) {
  if (PG_ARGISNULL(argument)) return {0, true};
  const Datum value = PG_GETARG_DATUM(argument);
  const Oid given = getBaseType(argument_type(fcinfo, argument));
  if (given != UNKNOWNOID && given != TEXTOID) return {convert(value, given, type), false};
  const char* literal = given == TEXTOID ? TextDatumGetCString(value) : DatumGetCString(value);
  return {convert(parse(literal, literal_type), literal_type, type), false};
}

RiInterval read_interval(FunctionCallInfo fcinfo, Oid type) {
  return BoundType::of(type).between(read_argument(fcinfo, kLower, type, type),
                                     read_argument(fcinfo, kUpper, type, type));
}

// A limit may be out of a narrow column's range, or between two of its values.
Oid limit_type(Oid column_type) {
  if (column_type == INT2OID || column_type == INT4OID) return INT8OID;
  return column_type == FLOAT4OID ? FLOAT8OID : column_type;
}

ValueRange read_values(FunctionCallInfo fcinfo, Relation table, AttrNumber column) {
  ValueRange range;
  if (PG_ARGISNULL(kLeast) && PG_ARGISNULL(kGreatest)) return range;
  if (column == InvalidAttrNumber) {
    ereport(
        ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
        errmsg("the RI-tree of table \"%s\" has no value column", RelationGetRelationName(table)),
        errhint("Name one in ri_create_indexes(), or test the value in a WHERE clause."));
  }

  const Oid column_type = getBaseType(attnumTypeId(table, column));
  range.type = limit_type(column_type);
  range.collation = attnumCollationId(table, column);
  range.least = read_argument(fcinfo, kLeast, column_type, range.type);
  range.greatest = read_argument(fcinfo, kGreatest, column_type, range.type);

  const TypeCacheEntry* of_column = lookup_type_cache(column_type, TYPECACHE_BTREE_OPFAMILY);
  TypeCacheEntry* of_limit = lookup_type_cache(range.type, TYPECACHE_CMP_PROC_FINFO);
  if (!OidIsValid(of_limit->cmp_proc)) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
            errmsg("could not identify a comparison function for type %s",
                   format_type_be(column_type)));
  }
  range.compare = static_cast<FmgrInfo*>(palloc(sizeof(FmgrInfo)));
  fmgr_info(get_opfamily_proc(of_column->btree_opf, of_column->btree_opintype,
                              of_limit->btree_opintype, BTORDER_PROC),
            range.compare);
  range.is_point = !range.least.isnull && !range.greatest.isnull &&
                   DatumGetInt32(FunctionCall2Coll(&of_limit->cmp_proc_finfo, range.collation,
                                                   range.least.value, range.greatest.value)) == 0;
  return range;
}

}  // namespace

bool ValueRange::holds(NullableDatum value) const {
  const auto against = [&](NullableDatum limit) {
    return DatumGetInt32(FunctionCall2Coll(compare, collation, value.value, limit.value));
  };
  return !value.isnull && (least.isnull || against(least) >= 0) &&
         (greatest.isnull || against(greatest) <= 0);
}

RiQuery::RiQuery(FunctionCallInfo fcinfo, Relation table, const RiColumns& columns)
    : columns_(columns),
      lower_type_(BoundType::of(attnumTypeId(table, columns.lower))),
      upper_type_(BoundType::of(attnumTypeId(table, columns.upper))),
      interval_(read_interval(fcinfo, lower_type_.family())),
      values_(read_values(fcinfo, table, columns.value)) {}

bool RiQuery::matches(const Datum* values, const bool* nulls) const {
  const auto column = [&](AttrNumber n) { return NullableDatum{values[n - 1], nulls[n - 1]}; };
  if (values_.restricts() && !values_.holds(column(columns_.value))) return false;
  if (!lower_type_.is_range()) {
    return lower_type_.lower(column(columns_.lower)) <= interval_.upper &&
           upper_type_.upper(column(columns_.upper)) >= interval_.lower;
  }
  const std::optional<RiInterval> range = lower_type_.of_range(column(columns_.lower));
  return range && range->overlaps(interval_);
}

}  // namespace ubtree
