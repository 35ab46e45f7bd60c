#pragma once

#include "index/schema.h"

namespace ubtree {

// Where a value is to be had that an index keeps only the start of. The row must be visible.
struct LongValue {
  Relation index;
  Relation table;
  Snapshot snapshot;
  RowId row;
  size_t column;  // of the index, from 0

  // A datum that fetches the value when it is first looked at. A scan is not told which columns a
  // query needs, and must not visit the table for the others. It lies in the current memory
  // context.
  Datum when_needed() const;
};

}  // namespace ubtree
