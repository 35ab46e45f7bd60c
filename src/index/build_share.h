#pragma once

#include "index/row_encoder.h"
#include "index/sorter.h"
#include "server/query_cancel.h"
#include "space/sample.h"

namespace ubtree {

// How the processes of a build divide maintenance_work_mem.
struct BuildMemory {
  explicit BuildMemory(int workers);

  // As many as leave each process something to sort in.
  static int most_workers();

  // The same for any number of workers, or the map would depend on it. The loader takes it over.
  size_t sample_bytes;
  size_t queue_bytes;  // from each worker to the leader
  size_t sorter_bytes;
};

// What a scan of the table has found.
struct ScanTally {
  double rows = 0;
  size_t entries = 0;
  bool broken_hot_chain = false;
};

// The rows that one process of a build reads: their entries, and a sample of those.
class BuildShare {
 public:
  BuildShare(const Schema& schema, const Frame& frame, const BuildMemory& memory,
             ContextAllocator& allocator);

  // Reads the whole table, or as much of a parallel scan as it can get.
  ScanTally scan(Relation heap, Relation index, IndexInfo* info, ParallelTableScanDesc parallel);

  Sample& sample() { return sample_; }
  Sorter& sorter() { return sorter_; }

 private:
  static void collect_row(Relation index, ItemPointer tid, Datum* values, bool* nulls, bool alive,
                          void* share);
  void take_encoded();

  const Schema* schema_;
  QueryCancel interrupts_;
  RowEncoder encoder_;
  Sample sample_;
  Sorter sorter_;
};

}  // namespace ubtree
