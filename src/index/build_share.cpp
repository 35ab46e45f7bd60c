#include "index/build_share.h"

namespace ubtree {
namespace {

size_t maintenance_bytes() { return static_cast<size_t>(maintenance_work_mem) * 1024; }

}  // namespace

BuildMemory::BuildMemory(int workers)
    : sample_bytes(std::min(maintenance_bytes() / 4, size_t{4} << 20)) {
  const size_t rest = maintenance_bytes() / (workers + 1) - sample_bytes;
  queue_bytes = workers == 0 ? 0 : MAXALIGN_DOWN(std::min(rest / 16, size_t{1} << 20));
  sorter_bytes = rest - queue_bytes;
}

int BuildMemory::most_workers() {
  constexpr size_t kLeastSorterBytes = size_t{64} << 10;
  const size_t sample = BuildMemory(0).sample_bytes;
  const size_t processes = maintenance_bytes() / (sample + std::max(sample / 4, kLeastSorterBytes));
  return std::max(static_cast<int>(processes) - 1, 0);
}

BuildShare::BuildShare(const Schema& schema, const Frame& frame, const BuildMemory& memory,
                       ContextAllocator& allocator)
    : schema_(&schema),
      encoder_(schema.layout(), allocator),
      sample_(frame.used_slots(), Sample::capacity_within(memory.sample_bytes, frame.used_slots()),
              allocator),
      sorter_(schema.layout().all_slots(), memory.sorter_bytes, allocator, interrupts_) {}

ScanTally BuildShare::scan(Relation heap, Relation index, IndexInfo* info,
                           ParallelTableScanDesc parallel) {
  TableScanDesc scan = parallel == nullptr ? nullptr : table_beginscan_parallel(heap, parallel);
  const double rows =
      table_index_build_scan(heap, index, info, true, !IsParallelWorker(), collect_row, this, scan);
  take_encoded();
  return {rows, sorter_.size(), info->ii_BrokenHotChain};
}

// Entries are passed on a chunk at a time, which the sorter can write out as it is.
void BuildShare::collect_row(Relation /*index*/, ItemPointer tid, Datum* values, bool* nulls,
                             bool /*alive*/, void* share) {
  auto& self = *static_cast<BuildShare*>(share);
  if (EntryChunk::filled_by(self.encoder_.encode_more(*self.schema_, values, nulls, row_of(tid)))) {
    self.take_encoded();
  }
}

void BuildShare::take_encoded() {
  EntryArray& entries = encoder_.entries();
  for (size_t i = 0; i < entries.size(); ++i) sample_.add(entries[i].slots());
  sorter_.append_all(entries);
  entries.clear();
}

}  // namespace ubtree
