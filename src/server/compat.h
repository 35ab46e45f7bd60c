// All that differs between the servers that we support. Each function has the form that the newest
// server gives it, as far as we use it.
#pragma once

#include "server/server.h"

#if PG_VERSION_NUM < 150000 || PG_VERSION_NUM >= 190000
#error "ubtree supports PostgreSQL 15 to 18"
#endif

namespace ubtree::compat {

// Privileges

inline bool owns_relation(Oid relation, Oid role) {
#if PG_VERSION_NUM >= 160000
  return object_ownercheck(RelationRelationId, relation, role);
#else
  return pg_class_ownercheck(relation, role);
#endif
}

inline bool may_execute(Oid function, Oid role) {
#if PG_VERSION_NUM >= 160000
  return object_aclcheck(ProcedureRelationId, function, role, ACL_EXECUTE) == ACLCHECK_OK;
#else
  return pg_proc_aclcheck(function, role, ACL_EXECUTE) == ACLCHECK_OK;
#endif
}

// Whether the role could REINDEX the table.
inline bool may_maintain(Oid table, Oid role) {
#if PG_VERSION_NUM >= 170000
  return pg_class_aclcheck(table, role, ACL_MAINTAIN) == ACLCHECK_OK || owns_relation(table, role);
#else
  return owns_relation(table, role);
#endif
}

// Until the present level of settings ends.
inline void restrict_search_path() {
#if PG_VERSION_NUM >= 170000
  RestrictSearchPath();
#else
  set_config_option("search_path", "pg_catalog, pg_temp", PGC_USERSET, PGC_S_SESSION,
                    GUC_ACTION_SAVE, true, 0, false);
#endif
}

// Values

inline bool has_virtual_columns([[maybe_unused]] TupleDesc table) {
#if PG_VERSION_NUM >= 180000
  return table->constr != nullptr && table->constr->has_generated_virtual;
#else
  return false;
#endif
}

inline RangeType* make_range(TypeCacheEntry* type, RangeBound* lower, RangeBound* upper) {
#if PG_VERSION_NUM >= 160000
  return ::make_range(type, lower, upper, false, nullptr);
#else
  return ::make_range(type, lower, upper, false);
#endif
}

inline bool is_infinite([[maybe_unused]] const Interval& interval) {
#if PG_VERSION_NUM >= 170000
  return INTERVAL_NOT_FINITE(&interval);
#else
  return false;
#endif
}

// Of the whole string.
inline float8 float8in_internal(char* number) {
#if PG_VERSION_NUM >= 160000
  return ::float8in_internal(number, nullptr, "double precision", number, nullptr);
#else
  return ::float8in_internal(number, nullptr, "double precision", number);
#endif
}

inline AttrMap* build_attrmap_by_name(TupleDesc from, TupleDesc to) {
#if PG_VERSION_NUM >= 160000
  return ::build_attrmap_by_name(from, to, false);
#else
  return ::build_attrmap_by_name(from, to);
#endif
}

// Looks in timezone_abbreviations only, where 18 would ask the connection's own zone first. Returns
// TZ, DTZ, DYNTZ or UNKNOWN_FIELD.
inline int decode_timezone_abbrev(const char* lower_case, int* offset, pg_tz** zone) {
#if PG_VERSION_NUM >= 160000
  int type = UNKNOWN_FIELD;
  DateTimeErrorExtra extra;
  const auto decode = [&] {
    const int error = DecodeTimezoneAbbrev(0, lower_case, &type, offset, zone, &extra);
    if (error != 0) DateTimeParseError(error, &extra, nullptr, nullptr, nullptr);
  };
#if PG_VERSION_NUM >= 180000
  pg_tz* const own_zone = std::exchange(session_timezone, nullptr);
  ClearTimeZoneAbbrevCache();
  PG_TRY();
  { decode(); }
  PG_FINALLY();
  {
    session_timezone = own_zone;
    ClearTimeZoneAbbrevCache();
  }
  PG_END_TRY();
#else
  decode();
#endif
  return type;
#else
  return DecodeTimezoneAbbrev(0, const_cast<char*>(lower_case), offset, zone);
#endif
}

// The planner

// A clause that stands for `original`, and holds at the same place among the joins.
inline RestrictInfo* make_restrictinfo(PlannerInfo* root, Expr* clause,
                                       const RestrictInfo& original) {
#if PG_VERSION_NUM >= 160000
  return ::make_restrictinfo(root, clause, original.is_pushed_down, original.has_clone,
                             original.is_clone, original.pseudoconstant, original.security_level,
                             original.required_relids, original.incompatible_relids,
                             original.outer_relids);
#else
  return ::make_restrictinfo(root, clause, original.is_pushed_down, original.outerjoin_delayed,
                             original.pseudoconstant, original.security_level,
                             original.required_relids, original.outer_relids,
                             original.nullable_relids);
#endif
}

// Only for an order that the query knows of.
inline List* build_expression_pathkey(PlannerInfo* root, Expr* expression, Oid less_than,
                                      Relids relids) {
#if PG_VERSION_NUM >= 160000
  return ::build_expression_pathkey(root, expression, less_than, relids, false);
#else
  return ::build_expression_pathkey(root, expression, nullptr, less_than, relids, false);
#endif
}

// The keys that an Agg node groups by.
inline List* group_clause(PlannerInfo* root) {
#if PG_VERSION_NUM >= 160000
  return root->processed_groupClause;
#else
  return root->parse->groupClause;
#endif
}

inline bool is_descending(const PathKey& key) {
#if PG_VERSION_NUM >= 180000
  return key.pk_cmptype == COMPARE_GT;
#else
  return key.pk_strategy == BTGreaterStrategyNumber;
#endif
}

inline double estimate_array_length([[maybe_unused]] PlannerInfo* root, Node* array) {
#if PG_VERSION_NUM >= 170000
  return ::estimate_array_length(root, array);
#else
  return ::estimate_array_length(array);
#endif
}

// Walkers

// Before 16 a callback is declared in the manner of old C, without its parameters.
template <typename Result, typename Subject>
auto as_callback(Result (*callback)(Subject*, void*)) {
#if PG_VERSION_NUM >= 160000
  return callback;
#else
  return reinterpret_cast<Result (*)()>(reinterpret_cast<void (*)()>(callback));
#endif
}

// Scans

inline IndexScanDesc index_beginscan(Relation table, Relation index, Snapshot snapshot, int keys) {
#if PG_VERSION_NUM >= 180000
  return ::index_beginscan(table, index, snapshot, nullptr, keys, 0);
#else
  return ::index_beginscan(table, index, snapshot, keys, 0);
#endif
}

// For pg_stat_user_indexes, and for the "Index Searches" of EXPLAIN.
inline void count_index_search(IndexScanDesc scan) {
  pgstat_count_index_scan(scan->indexRelation);
#if PG_VERSION_NUM >= 180000
  if (scan->instrument != nullptr) ++scan->instrument->nsearches;
#endif
}

// The access method's own part of a parallel scan's shared memory.
inline void* parallel_scan_state(ParallelIndexScanDesc shared) {
#if PG_VERSION_NUM >= 180000
  return OffsetToPointer(shared, shared->ps_offset_am);
#else
  return OffsetToPointer(shared, shared->ps_offset);
#endif
}

// 17 has dropped old_snapshot_threshold.
inline void test_for_old_snapshot([[maybe_unused]] Snapshot snapshot,
                                  [[maybe_unused]] Relation relation, [[maybe_unused]] Page page) {
#if PG_VERSION_NUM < 170000
  TestForOldSnapshot(snapshot, relation, page);
#endif
}

// Builds

inline void allow_parallel_build([[maybe_unused]] IndexAmRoutine* method) {
#if PG_VERSION_NUM >= 170000
  method->amcanbuildparallel = true;
#endif
}

// Before 17 the server plans workers only for a B-tree.
inline int planned_build_workers([[maybe_unused]] Relation table, [[maybe_unused]] Relation index,
                                 [[maybe_unused]] const IndexInfo* info) {
#if PG_VERSION_NUM >= 170000
  return info->ii_ParallelWorkers;
#else
  return plan_create_index_workers(RelationGetRelid(table), RelationGetRelid(index));
#endif
}

// Storage and upkeep

// A new page of zeros at the end, locked exclusively before anyone else can read it.
inline Buffer extend_buffered_rel(Relation relation, ForkNumber fork,
                                  BufferAccessStrategy strategy) {
#if PG_VERSION_NUM >= 160000
  BufferManagerRelation target{};
  target.rel = relation;
  return ExtendBufferedRel(target, fork, strategy, EB_LOCK_FIRST);
#else
  const bool shared = !RELATION_IS_LOCAL(relation);
  if (shared) LockRelationForExtension(relation, ExclusiveLock);
  const Buffer buffer = ReadBufferExtended(relation, fork, P_NEW, RBM_ZERO_AND_LOCK, strategy);
  if (shared) UnlockRelationForExtension(relation, ExclusiveLock);
  return buffer;
#endif
}

inline void advance_conflict_horizon(HeapTupleHeader tuple, TransactionId* horizon) {
#if PG_VERSION_NUM >= 160000
  HeapTupleHeaderAdvanceConflictHorizon(tuple, horizon);
#else
  HeapTupleHeaderAdvanceLatestRemovedXid(tuple, horizon);
#endif
}

// A record that conflicts with a standby's snapshots up to `horizon`. It is about no page.
inline xl_btree_reuse_page snapshot_conflict([[maybe_unused]] Relation table, Relation index,
                                             FullTransactionId horizon) {
#if PG_VERSION_NUM >= 160000
  return {index->rd_locator, InvalidBlockNumber, horizon,
          RelationIsAccessibleInLogicalDecoding(table)};
#else
  return {index->rd_node, InvalidBlockNumber, horizon};
#endif
}

inline void vacuum_delay_point([[maybe_unused]] bool is_analyze) {
#if PG_VERSION_NUM >= 180000
  ::vacuum_delay_point(is_analyze);
#else
  ::vacuum_delay_point();
#endif
}

}  // namespace ubtree::compat
