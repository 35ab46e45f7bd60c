#pragma once

#include "index/schema.h"

namespace ubtree {

// Where a value is to be had that an index keeps only the start of.
struct LongValue {
  Relation index;
  Relation table;
  Snapshot snapshot;
  RowId row;
  size_t column;  // of the index, from 0

  // Both results lie in the current memory context. This one is null if the row is not visible.
  varlena* fetch() const;

  // A datum that fetches the value of a visible row when it is first looked at. A scan is not told
  // which columns a query needs, and must not visit the table for the others.
  //
  // An expression is evaluated at once. The first look may come from inside a SECURITY DEFINER
  // function, whose rights it would then have.
  Datum when_needed() const;
};

// Whether index-only scans give a column's values. They leave out an expression that may have to be
// fetched, and the server computes it from the table's columns if the query needs it.
bool is_returned(Relation index, const Schema& schema, size_t column);

}  // namespace ubtree
