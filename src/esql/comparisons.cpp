// Comparisons and aggregates. They are PostgreSQL's own, unless a type such as citext brings
// others. The search path has no say.
#include "esql/conditions.h"

namespace ubtree::esql {
namespace {

using language::Comparison;

// Only a superuser can make a base type. Invalid for other types, and for the built-in ones.
Oid schema_of_added_type(Oid type) {
  if (type < FirstNormalObjectId || get_typtype(type) != TYPTYPE_BASE) return InvalidOid;
  return GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace, ObjectIdGetDatum(type));
}

bool has_own_operator(Oid schema, const char* symbol, Oid left, Oid right) {
  const Oid owner =
      GetSysCacheOid4(OPERNAMENSP, Anum_pg_operator_oprowner, CStringGetDatum(symbol),
                      ObjectIdGetDatum(left), ObjectIdGetDatum(right), ObjectIdGetDatum(schema));
  return OidIsValid(owner) && superuser_arg(owner);
}

// Of a string or a number, the type is that of the column beside it.
Column operand_of(const Comparison& comparison, Oid type, Scope& scope) {
  const auto literal = [type](const char* sql) { return Column{nullptr, sql, type, false}; };
  if (comparison.operand == Comparison::kString) return literal(string_sql(comparison.string));
  if (comparison.operand == Comparison::kNumber) {
    const char* digits = number_sql(comparison.number);
    const float rounded = std::strtof(digits, nullptr);
    return literal(type == FLOAT4OID && std::isfinite(rounded) ? float_sql(rounded, type) : digits);
  }
  const language::DottedName& name = comparison.name;
  if (name.count > 1 || scope.has_column(name.parts[0])) return scope.column(name);
  return literal(string_sql(name.parts[0].text));
}

}  // namespace

const char* comparison_sql(const Comparison& comparison, Scope& scope) {
  const Column left = scope.column(comparison.column);
  const Column right = operand_of(comparison, left.type, scope);
  const char* symbol = server_string(comparison.symbol);
  for (const Oid type : {left.type, right.type}) {
    const Oid schema = schema_of_added_type(type);
    if (!OidIsValid(schema) || !has_own_operator(schema, symbol, left.type, right.type)) continue;
    const char* operand = comparison.operand == Comparison::kNumber ? quote_literal_cstr(right.sql)
                                                                    : right.base_sql();
    return operation_sql(left.base_sql(), symbol, operand,
                         identifier_sql(get_namespace_name(schema)));
  }
  return operation_sql(left.base_sql(), symbol, right.base_sql());
}

const char* output_sql(const language::Output& output, Scope& scope) {
  if (output.column.count == 0) return "pg_catalog.count(*)";
  const Column column = scope.column(output.column);
  if (output.aggregate.empty()) return column.sql;

  const char* aggregate = server_string(output.aggregate);
  const Oid schema = schema_of_added_type(column.type);
  if (OidIsValid(schema) && is_superusers_function(schema, aggregate, column.type)) {
    return psprintf("%s.%s(%s)", identifier_sql(get_namespace_name(schema)), aggregate,
                    column.base_sql());
  }
  return psprintf("pg_catalog.%s(%s)", aggregate, column.base_sql());
}

}  // namespace ubtree::esql
