// The workers of a parallel build. Each has a queue to the leader and one from it, and waits for
// nothing else:
//
//   worker                               leader
//   scans                                scans
//          ── its tally, its sample ──>  merges the samples, learns the map
//          <───────── the map ─────────
//   sorts                                sorts
//          ── its entries, in order ──>  merges the entries, loads the tree
//
// A worker writes only temporary files of its own, which the server removes however it ends.
#pragma once

#include "index/build_share.h"

namespace ubtree {

// The leader's side. If a worker fails, the next of these functions to need it raises its error.
class BuildWorkers {
 public:
  // Launches as many as the settings allow and the server can spare, which may be none.
  BuildWorkers(Relation heap, Relation index, IndexInfo* info, ContextAllocator& allocator);

  // Each process's part.
  const BuildMemory& memory() const { return memory_; }

  // Null without workers.
  ParallelTableScanDesc scan() const { return scan_; }

  // These are called once each, in this order.
  void gather(ScanTally& tally, Sample& sample, Slots sample_slots);
  void send_map(const Map& map);
  void add_entries(EntryMerge& merge, Slots slots);
  void finish();

 private:
  class Inbox;

  struct Worker {
    shm_mq_handle* from;
    shm_mq_handle* to;
  };

  void launch(Relation heap, Relation index, bool concurrent, int wanted);
  std::span<const std::byte> receive(const Worker& worker);
  [[noreturn]] void report_lost_worker();

  Allocator* allocator_;
  BuildMemory memory_{0};
  ParallelContext* context_ = nullptr;
  Snapshot snapshot_ = SnapshotAny;
  ParallelTableScanDesc scan_ = nullptr;
  Vector<Worker> workers_;
};

}  // namespace ubtree
