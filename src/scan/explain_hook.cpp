// An index-only scan looks up dead rows in the heap by itself. This adds those visits to the "Heap
// Fetches" of EXPLAIN ANALYZE, which an access method has no other way to reach.
#include "scan/entry_points.h"
#include "server/compat.h"

namespace ubtree {
namespace {

ExecutorFinish_hook_type next_finish_hook = nullptr;

bool add_heap_fetches(PlanState* node, void* /*unused*/) {
  if (IsA(node, IndexOnlyScanState)) {
    IndexScanDesc scan = castNode(IndexOnlyScanState, node)->ioss_ScanDesc;
    if (scan != nullptr && scan->indexRelation->rd_indam->ambeginscan == begin_scan) {
      InstrCountTuples2(node, take_hidden_heap_fetches(scan));
    }
  }
  return planstate_tree_walker(node, compat::as_callback(add_heap_fetches), nullptr);
}

// A parallel worker comes this way too, before it reports its counts.
void finish_query(QueryDesc* query) {
  (next_finish_hook != nullptr ? next_finish_hook : standard_ExecutorFinish)(query);
  if (query->instrument_options != 0) add_heap_fetches(query->planstate, nullptr);
}

}  // namespace

void install_explain_hook() { next_finish_hook = std::exchange(ExecutorFinish_hook, finish_query); }

}  // namespace ubtree
