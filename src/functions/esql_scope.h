// The tables of an ESQL query, and how its names and values are written in SQL. All that comes from
// the query reaches the SQL through the functions here, which quote it.
#pragma once

#include "server/server.h"

#include "language/query.h"

namespace ubtree::esql {

// Always in quotes, unlike the server's quote_identifier().
const char* identifier_sql(const char* name);
const char* name_sql(const language::DottedName& name);
const char* string_sql(std::string_view utf8);
const char* number_sql(const language::Number& number);

struct Column {
  const char* name;
  const char* sql;
  const char* table_sql;
  Oid type;  // of a domain, the base type
  bool is_domain;
};

// Looks the tables up only when asked about a column.
class Scope {
 public:
  explicit Scope(std::span<const language::DottedName> tables) : tables_(tables) {}

  bool has_column(const language::Identifier& name);

  // Raises an error unless just one table has it. `argument` is where the user can name another.
  Column column(const char* name, const char* argument);

 private:
  Oid relation(size_t table);

  std::span<const language::DottedName> tables_;
  Oid* relations_ = nullptr;
};

}  // namespace ubtree::esql
