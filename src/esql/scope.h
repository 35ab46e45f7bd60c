// The tables of an ESQL query, and how its names and values are written in SQL. All that comes from
// the query reaches the SQL through the functions here, which quote it.
#pragma once

#include "server/server.h"

#include "esql/pure/query.h"

namespace ubtree::esql {

// Always in quotes, unlike the server's quote_identifier().
const char* identifier_sql(const char* name);
const char* name_sql(const language::DottedName& name);
const char* string_sql(std::string_view utf8);
const char* number_sql(const language::Number& number);
// `type` is real or double precision, and holds the value exactly.
const char* float_sql(double value, Oid type);

// Operators with a schema all have one precedence, and bind to the left. So `right` needs
// parentheses if it has an operator.
const char* operation_sql(const char* left, const char* symbol, const char* right,
                          const char* schema_sql = "pg_catalog");
const char* cast_sql(const char* value, Oid type);

// Raises an error unless the user may read at least one column.
void check_may_select(Oid relation);

// Whether the schema has a function of just this argument type that a superuser owns.
bool is_superusers_function(Oid schema, const char* name, Oid argument);

struct Column {
  const char* name;
  const char* sql;
  Oid type;  // of a domain, the base type; invalid if it is not known
  bool is_domain;

  // For a function or operator that must match exactly.
  const char* base_sql() const { return is_domain ? cast_sql(sql, type) : sql; }
};

// Looks the tables up only when asked about a column.
class Scope {
 public:
  explicit Scope(std::span<const language::DottedName> tables) : tables_(tables) {}

  bool has_column(const language::Identifier& name);

  // Raises an error unless just one table has it. `argument` is where the user can name another.
  Column column(const char* name, const char* argument);

  // A column that the query names. Its table need not exist yet.
  Column column(const language::DottedName& name);

 private:
  Oid relation(size_t table, bool missing_ok = false);

  std::span<const language::DottedName> tables_;
  Oid* relations_ = nullptr;
};

// The extension's own functions, which the SQL calls with arguments of just their types: others may
// have put overloads into its schema.
class Extension {
 public:
  explicit Extension(Oid schema) : schema_(schema) {}

  const char* function_sql(const char* name) const;

  // Whether the catalog has the functions of version 1.1.
  bool is_updated() const;

 private:
  Oid schema_;
};

}  // namespace ubtree::esql
