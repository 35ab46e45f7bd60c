// CREATE INDEX: read the table once, learn a map from a sample, sort, and load from the bottom up.
#include "index/entry_points.h"
#include "index/open_index.h"
#include "index/row_encoder.h"
#include "index/sorter.h"
#include "space/learn.h"
#include "tree/loader.h"

namespace ubtree {
namespace {

// As pg_stat_progress_create_index shows them.
enum Phase : int64 { kScanning = PROGRESS_CREATEIDX_SUBPHASE_INITIALIZE + 1, kSorting, kLoading };

void report(Phase phase) { pgstat_progress_update_param(PROGRESS_CREATEIDX_SUBPHASE, phase); }

struct BuildState {
  const Schema& schema;
  RowEncoder encoder;
  Sample& sample;
  Sorter& sorter;
};

void collect_row(Relation /*index*/, ItemPointer tid, Datum* values, bool* nulls, bool /*alive*/,
                 void* argument) {
  BuildState& state = *static_cast<BuildState*>(argument);
  const EntryArray& entries = state.encoder.encode(state.schema, values, nulls, row_of(tid));
  for (size_t i = 0; i < entries.size(); ++i) {
    state.sorter.append(entries[i]);
    state.sample.add(entries[i].slots());
  }
}

void load_sorted(Sorter& sorter, size_t total, Loader& loader) {
  constexpr int64 kEntriesPerReport = 1024;
  pgstat_progress_update_param(PROGRESS_CREATEIDX_TUPLES_TOTAL, static_cast<int64>(total));
  int64 done = 0;
  while (const Entry* entry = sorter.next()) {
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
  const Layout& layout = open.layout();

  // The loader takes over the sample's share.
  const size_t budget = static_cast<size_t>(maintenance_work_mem) * 1024;
  const size_t sample_bytes = std::min(budget / 4, size_t{4} << 20);
  const Frame frame = frame_of(index, open.schema());
  Sample sample(frame.used_slots(), Sample::capacity_within(sample_bytes, frame.used_slots()),
                allocator);
  Sorter sorter(layout.all_slots(), budget - sample_bytes, allocator, open.pager());

  report(kScanning);
  BuildState state{open.schema(), {layout, allocator}, sample, sorter};
  result->heap_tuples =
      table_index_build_scan(heap, index, info, true, true, collect_row, &state, nullptr);
  const size_t total = sorter.size();
  result->index_tuples = static_cast<double>(total);

  report(kSorting);
  const Map map = learn_map(sample, frame, allocator);
  sample.release();
  const Grid grid(map);
  sorter.sort(&grid);

  report(kLoading);
  Loader loader(open.forest(), grid, fill_of(index), allocator);
  load_sorted(sorter, total, loader);
  loader.finish();
  sorter.close();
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
