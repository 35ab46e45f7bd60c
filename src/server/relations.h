// What the SQL functions ask about a relation that they were given.
#pragma once

#include "server/server.h"

namespace ubtree {

[[noreturn]] inline void no_such_relation(Oid relation) {
  ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
          errmsg("relation with OID %u does not exist", relation));
}

inline const char* relation_name(Oid relation) {
  const char* name = get_rel_name(relation);
  if (name == nullptr) no_such_relation(relation);
  return name;
}

// With its schema, and quoted.
inline const char* relation_sql(Oid relation) {
  const char* name = relation_name(relation);
  return quote_qualified_identifier(get_namespace_name(get_rel_namespace(relation)), name);
}

// Whether the index may lack entries for rows that a snapshot with this xmin sees. One that was
// built over broken HOT chains has them only for the latest version. The planner makes the same
// test.
inline bool is_too_new_for(Relation index, TransactionId xmin) {
  return index->rd_index->indcheckxmin &&
         !TransactionIdPrecedes(HeapTupleHeaderGetXmin(index->rd_indextuple->t_data), xmin);
}

}  // namespace ubtree
