// The functions that the server calls, by the file that holds them. "Index Access Method Interface
// Definition" in PostgreSQL's manual says what each must do.
#pragma once

#include "server/server.h"

#include "tree/tree.h"

namespace ubtree {

class Schema;

// handler.cpp
bool is_bounded(Relation index);  // whether it is a BUB-Tree

// build.cpp
IndexBuildResult* build(Relation heap, Relation index, IndexInfo* info);
void build_empty(Relation index);
char* build_phase_name(int64 phase);

// insert.cpp
bool insert(Relation index, Datum* values, bool* nulls, ItemPointer tid, Relation heap,
            IndexUniqueCheck unique, bool unchanged, IndexInfo* info);

// scan.cpp
IndexScanDesc begin_scan(Relation index, int key_count, int order_by_count);
void rescan(IndexScanDesc scan, ScanKey keys, int key_count, ScanKey order_bys, int order_by_count);
bool get_tuple(IndexScanDesc scan, ScanDirection direction);
int64 get_bitmap(IndexScanDesc scan, TIDBitmap* bitmap);
void end_scan(IndexScanDesc scan);
bool can_return(Relation index, int attribute);
Size estimate_parallel_scan();
void init_parallel_scan(void* memory);
void restart_parallel_scan(IndexScanDesc scan);
uint64 take_hidden_heap_fetches(IndexScanDesc scan);

// explain_hook.cpp
void install_explain_hook();

// vacuum.cpp
IndexBulkDeleteResult* bulk_delete(IndexVacuumInfo* info, IndexBulkDeleteResult* stats,
                                   IndexBulkDeleteCallback callback, void* callback_state);
IndexBulkDeleteResult* vacuum_cleanup(IndexVacuumInfo* info, IndexBulkDeleteResult* stats);

// cost.cpp
void estimate_cost(PlannerInfo* root, IndexPath* path, double loop_count, Cost* startup_cost,
                   Cost* total_cost, Selectivity* selectivity, double* correlation, double* pages);

// definition.cpp
void install_definition_hook();

// planner_hook.cpp
void install_planner_hook();

// options.cpp
void register_options();
bytea* parse_options(Datum options, bool validate);
void check_altered_options(Relation index);
Fill fill_of(Relation index);
Frame frame_of(Relation index, const Schema& schema);  // for a build: later, the maps say

// validate.cpp
bool validate_class(Oid class_oid);

}  // namespace ubtree
