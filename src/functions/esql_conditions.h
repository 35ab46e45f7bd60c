// The conditions in SQL for the spatial and the temporal part of an ESQL query. They include plain
// comparisons of each column with constants of a type that an index on it can take.
#pragma once

#include "functions/esql_scope.h"
#include "functions/typed_text.h"

namespace ubtree::esql {

// Writes conditions that must all hold, one to a line.
class WhereClause {
 public:
  explicit WhereClause(StringInfo sql) : sql_(sql) {}

  void add(const char* condition) {
    appendStringInfo(sql_, "\n%s %s", std::exchange(keyword_, "  AND"), condition);
  }

 private:
  StringInfo sql_;
  const char* keyword_ = "WHERE";
};

// `streets` may be invalid. If the area is along a street, it is read now, with the caller's
// rights.
void add_area(const language::Area& area, const Column& x, const Column& y, Oid streets,
              WhereClause& where);

// `times` were parsed from `query`. `schema` is the extension's.
void add_times(const language::Times& times, const TypedText& query, const Column& at, Oid schema,
               WhereClause& where);

}  // namespace ubtree::esql
