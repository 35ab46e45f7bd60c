// CREATE INDEX: read the table once, learn a map from a sample, sort, and load from the bottom up.
#include "index/build_workers.h"
#include "index/entry_points.h"
#include "index/open_index.h"
#include "space/learn.h"
#include "tree/loader.h"

namespace ubtree {
namespace {

// As pg_stat_progress_create_index shows them.
enum Phase : int64 { kScanning = PROGRESS_CREATEIDX_SUBPHASE_INITIALIZE + 1, kSorting, kLoading };

void report(Phase phase) { pgstat_progress_update_param(PROGRESS_CREATEIDX_SUBPHASE, phase); }

void load_sorted(EntryMerge& sorted, size_t total, Loader& loader) {
  constexpr int64 kEntriesPerReport = 1024;
  pgstat_progress_update_param(PROGRESS_CREATEIDX_TUPLES_TOTAL, static_cast<int64>(total));
  int64 done = 0;
  while (const Entry* entry = sorted.next()) {
    loader.add(*entry);
    if (++done % kEntriesPerReport == 0) {
      pgstat_progress_update_param(PROGRESS_CREATEIDX_TUPLES_DONE, done);
    }
  }
  pgstat_progress_update_param(PROGRESS_CREATEIDX_TUPLES_DONE, done);
}

void log_fork(Relation index, ForkNumber fork) {
  log_newpage_range(index, fork, 0, RelationGetNumberOfBlocksInFork(index, fork), true);
}

}  // namespace

IndexBuildResult* build(Relation heap, Relation index, IndexInfo* info) {
  if (RelationGetNumberOfBlocks(index) != 0) {
    elog(ERROR, "index \"%s\" already contains data", RelationGetRelationName(index));
  }
  auto* result = static_cast<IndexBuildResult*>(palloc(sizeof(IndexBuildResult)));
  ContextAllocator allocator(new_context("ubtree build"));
  MemoryContext outer = MemoryContextSwitchTo(allocator.context());

  forget_cached(index);
  OpenIndex& open = *allocator.make<OpenIndex>(index, allocator);
  open.pager().defer_logging();
  const Frame frame = frame_of(index, open.schema());
  BuildWorkers workers(heap, index, info, allocator);
  BuildShare share(open.schema(), frame, workers.memory(), allocator);

  report(kScanning);
  ScanTally tally = share.scan(heap, index, info, workers.scan());
  workers.gather(tally, share.sample(), frame.used_slots());
  result->heap_tuples = tally.rows;
  result->index_tuples = static_cast<double>(tally.entries);
  info->ii_BrokenHotChain = tally.broken_hot_chain;

  report(kSorting);
  const Map map =
      learn_map(share.sample(), frame, allocator, likely_leaves(open.layout(), tally.entries));
  share.sample().release();
  workers.send_map(map);
  const Grid grid(map);
  share.sorter().sort(&grid);
  EntryMerge sorted(allocator);
  sorted.add(share.sorter());
  workers.add_entries(sorted, open.layout().all_slots());

  report(kLoading);
  Loader loader(open.forest(), grid, fill_of(index), allocator);
  load_sorted(sorted, tally.entries, loader);
  loader.finish();
  share.sorter().close();
  workers.finish();
  if (RelationNeedsWAL(index)) log_fork(index, MAIN_FORKNUM);

  MemoryContextSwitchTo(outer);
  MemoryContextDelete(allocator.context());
  return result;
}

// The init fork is logged whatever the index's persistence. Checkpoints write its buffers as they
// do those of permanent relations, and recovery writes them at once.
void build_empty(Relation index) {
  ContextAllocator allocator(new_context("ubtree build"));
  OpenIndex& open = *allocator.make<OpenIndex>(index, allocator, INIT_FORKNUM);
  open.pager().defer_logging();
  const Frame frame = frame_of(index, open.schema());
  Sample nothing(frame.used_slots(), 1, allocator);
  const Map map = learn_map(nothing, frame, allocator);
  const Grid grid(map);
  Loader(open.forest(), grid, Fill{}, allocator).finish();
  log_fork(index, INIT_FORKNUM);
  MemoryContextDelete(allocator.context());
}

char* build_phase_name(int64 phase) {
  static constexpr std::array kNames{"initializing", "scanning table", "sorting entries",
                                     "loading entries in tree"};
  if (phase < PROGRESS_CREATEIDX_SUBPHASE_INITIALIZE || phase > kLoading) return nullptr;
  return const_cast<char*>(kNames[phase - PROGRESS_CREATEIDX_SUBPHASE_INITIALIZE]);
}

}  // namespace ubtree
