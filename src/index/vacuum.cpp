// VACUUM. CREATE INDEX CONCURRENTLY comes this way too, to list the rows that have an entry.
#include "index/entry_points.h"
#include "index/open_index.h"
#include "server/context_allocator.h"
#include "tree/sweeper.h"

namespace ubtree {
namespace {

class DeadTuples final : public DeadRows {
 public:
  DeadTuples(IndexBulkDeleteCallback callback, void* state) : callback_(callback), state_(state) {}

  bool is_dead(RowId row) override {
    ItemPointerData tid;
    set_tid(tid, row);
    return callback_(&tid, state_);
  }

 private:
  IndexBulkDeleteCallback callback_;
  void* state_;
};

OpenIndex& open_for_vacuum(const IndexVacuumInfo& info, Allocator& allocator) {
  OpenIndex& index = *allocator.make<OpenIndex>(info.index, allocator);
  index.pager().read_with(info.strategy);
  index.pager().pace_as_vacuum();
  return index;
}

// Whether the table has a tenth more rows than the index had entries when they were last counted.
// That says nothing of a partial index.
bool has_grown(const IndexVacuumInfo& info) {
  return RelationGetIndexPredicate(info.index) == NIL &&
         info.num_heap_tuples >
             1.1 * static_cast<double>(cached_profile(info.index).counted_entries);
}

}  // namespace

// A generation that opens meanwhile holds no entry of the rows that were dead before this began.
IndexBulkDeleteResult* bulk_delete(IndexVacuumInfo* info, IndexBulkDeleteResult* stats,
                                   IndexBulkDeleteCallback callback, void* callback_state) {
  if (stats == nullptr) stats = static_cast<IndexBulkDeleteResult*>(palloc0(sizeof *stats));
  ContextAllocator allocator(new_context("ubtree vacuum"));
  OpenIndex& index = open_for_vacuum(*info, allocator);
  Sweeper& sweeper = *allocator.make<Sweeper>(index.layout(), fill_of(info->index), allocator);
  DeadTuples dead(callback, callback_state);

  const Meta meta = index.forest().read_meta();
  for (const Generation& generation : meta.live()) {
    if (const Tree* tree = index.tree(meta, generation)) sweeper.vacuum(*tree, dead);
  }
  const Census& census = sweeper.census();
  index.forest().update_meta([&](Meta& current) {
    const Meta before = current;
    census.record(current);
    return std::memcmp(&before, &current, sizeof before) != 0;
  });

  stats->num_index_tuples = static_cast<double>(census.entries());
  stats->tuples_removed += static_cast<double>(sweeper.work().removed);
  stats->pages_newly_deleted += sweeper.work().freed;
  MemoryContextDelete(allocator.context());
  return stats;
}

IndexBulkDeleteResult* vacuum_cleanup(IndexVacuumInfo* info, IndexBulkDeleteResult* stats) {
  if (info->analyze_only) return stats;

  // Inserts leave bounds wider than they need be, and most so where the newest rows are. A table
  // that only grows would never have them tightened.
  if (stats == nullptr && has_grown(*info)) {
    stats = bulk_delete(
        info, nullptr, [](ItemPointer, void*) { return false; }, nullptr);
  }

  // The map is not logged, so a crash can leave its upper levels behind the lowest.
  IndexFreeSpaceMapVacuum(info->index);

  // Nothing was deleted, so nothing was freed. The server then keeps the statistics it has.
  if (stats == nullptr) return stats;

  ContextAllocator allocator(new_context("ubtree vacuum"));
  BufferPager& pager = open_for_vacuum(*info, allocator).pager();
  stats->pages_free = recycle_free_pages(pager);
  stats->pages_deleted = stats->pages_free;
  stats->num_pages = pager.page_count();
  MemoryContextDelete(allocator.context());
  return stats;
}

}  // namespace ubtree
