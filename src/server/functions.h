// What a function can know for certain of its call, and of other functions.
#pragma once

#include "server/server.h"

namespace ubtree {

// A call through the protocol's fast path has no expression, so only a declared type is known.
inline Oid argument_type(FunctionCallInfo fcinfo, int number) {
  const Oid given = get_fn_expr_argtype(fcinfo->flinfo, number);
  if (OidIsValid(given)) return given;
  Oid* declared = nullptr;
  int count = 0;
  get_func_signature(fcinfo->flinfo->fn_oid, &declared, &count);
  if (number < count && get_typtype(declared[number]) != TYPTYPE_PSEUDO) return declared[number];
  ereport(ERROR, errcode(ERRCODE_INDETERMINATE_DATATYPE),
          errmsg("could not determine data type of argument %d", number + 1));
}

// The symbol of a function in C, which only a superuser can make; else nothing. A name would not
// tell our functions from those that another user has put into the same schema.
inline std::string_view symbol_of(Oid function) {
  HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
  if (!HeapTupleIsValid(tuple)) elog(ERROR, "cache lookup failed for function %u", function);
  std::string_view symbol;
  if (reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple))->prolang == ClanguageId) {
    bool is_null = false;
    symbol = TextDatumGetCString(SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_prosrc, &is_null));
  }
  ReleaseSysCache(tuple);
  return symbol;
}

// One of the extension's functions in C, by its declared types. Invalid if the catalog has none, or
// has another user's in its place. The schema is not given by name, which its owner can change.
inline Oid own_function(Oid schema, const char* name, std::span<const Oid> types) {
  const Oid function =
      GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                      PointerGetDatum(buildoidvector(types.data(), static_cast<int>(types.size()))),
                      ObjectIdGetDatum(schema));
  return OidIsValid(function) && !symbol_of(function).empty() ? function : InvalidOid;
}

// Whether a restriction estimator was called for an operator of the function with this symbol. A
// user can attach it to any other, whose operands may differ in number and type.
inline bool estimates_for(FunctionCallInfo fcinfo, std::string_view symbol) {
  return symbol_of(get_opcode(PG_GETARG_OID(1))) == symbol;
}

}  // namespace ubtree
