#pragma once

#include "server/server.h"

namespace ubtree {

// Whether the index may lack entries for rows that a snapshot with this xmin sees. One that was
// built over broken HOT chains has them only for the latest version. The planner makes the same
// test.
inline bool is_too_new_for(Relation index, TransactionId xmin) {
  return index->rd_index->indcheckxmin &&
         !TransactionIdPrecedes(HeapTupleHeaderGetXmin(index->rd_indextuple->t_data), xmin);
}

}  // namespace ubtree
