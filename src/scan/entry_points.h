// The functions of a scan that the server calls, by the file that holds them.
#pragma once

#include "server/server.h"

namespace ubtree {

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

}  // namespace ubtree
