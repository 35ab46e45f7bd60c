// Converting an argument of type "any" to the type that a function needs.
#pragma once

#include "server/server.h"

namespace ubtree {

// None if there is no implicit cast. So no value is rounded.
inline std::optional<Datum> cast_implicitly(Datum value, Oid from, Oid to) {
  if (from == to) return value;
  if (from == INT4OID && to == INT8OID) return Int64GetDatum(DatumGetInt32(value));  // saves time
  int16 length = 0;
  bool by_value = false;
  get_typlenbyval(from, &length, &by_value);
  Const* constant = makeConst(from, -1, get_typcollation(from), length, value, false, by_value);
  Node* cast = coerce_to_target_type(nullptr, reinterpret_cast<Node*>(constant), from, to, -1,
                                     COERCION_IMPLICIT, COERCE_IMPLICIT_CAST, -1);
  if (cast == nullptr) return std::nullopt;
  const Const* result =
      castNode(Const, evaluate_expr(reinterpret_cast<Expr*>(cast), to, -1, InvalidOid));
  if (result->constisnull) {
    ereport(
        ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
        errmsg("cast from type %s to %s returned NULL", format_type_be(from), format_type_be(to)));
  }
  return result->constvalue;
}

}  // namespace ubtree
