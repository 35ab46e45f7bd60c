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
  Datum when_needed() const;
};

}  // namespace ubtree
