// The parts of an ESQL query in SQL, where every function, operator and type has its schema. Areas
// and periods include plain comparisons of each column with constants of a type that an index can
// take.
#pragma once

#include "esql/scope.h"
#include "schedule/typed_text.h"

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

const char* output_sql(const language::Output& output, Scope& scope);

// Without the parentheses, AND or OR around it.
const char* comparison_sql(const language::Comparison& comparison, Scope& scope);

// `streets` may be invalid. If the area is along a street, it is read now, with the caller's
// rights.
void add_area(const language::Area& area, const Column& x, const Column& y, Oid streets,
              const Extension& extension, WhereClause& where);

// `times` were parsed from `query`.
void add_times(const language::Times& times, const TypedText& query, const Column& at,
               const Extension& extension, WhereClause& where);

}  // namespace ubtree::esql
