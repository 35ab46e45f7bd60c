#pragma once

#include "server/context_allocator.h"

#include "page/place_set.h"
#include "scan/dead_entries.h"

namespace ubtree {

// Finds out which entries of a leaf belong to rows that a snapshot sees.
//
// It argues as VisibilityGuard does: a row whose heap page is all-visible while the leaf is locked
// is visible for good, and any other is looked up. What the map has said for one leaf must not be
// kept for the next, which may hold a row that was inserted in between.
class Visibility {
 public:
  Visibility(Relation table, Relation index, Snapshot snapshot, ContextAllocator& allocator);

  // While the leaf is locked. Returns false if an entry's row lies outside the leaf's extent.
  [[nodiscard]] bool screen(const Leaf& leaf, const PlaceSet& rows);

  // After it is unlocked: takes out the rows that are not seen. Returns how many it has looked up.
  // Those that may be dead are noted in `dead`, unless that is null.
  size_t settle(PlaceSet& rows, DeadEntries* dead);

  // Lets go of all buffers. It can be used again.
  void release();

 private:
  // Of a heap page that is asked about again and again. A snapshot sees the same places of a page
  // for as long as it lasts, so these never go stale.
  struct HeapPage {
    enum class State : uint8_t { kUnvisited, kVisited, kKnown, kKnownWithDead };

    BlockNumber block;
    State state;
    std::array<uint64_t, MaxHeapTuplesPerPage / 64 + 1> visible;
  };

  enum class Sight : uint8_t { kVisible, kHidden, kPerhapsDead };

  const std::byte* map_page(uint32 number);
  bool all_visible(BlockNumber first, BlockNumber last);
  bool screen_each(const Leaf& leaf, const PlaceSet& rows);
  bool screen_and_lock(const Leaf& leaf, const PlaceSet& rows);
  bool look_up_later(const Leaf& leaf, size_t place);
  std::optional<Sight> recall(RowId row) const;
  void prepare_visit(BlockNumber block, size_t rows);
  Sight fetch(RowId row);
  void read_whole(HeapPage& page);
  void remember_more();

  Relation table_;
  Relation index_;
  Snapshot snapshot_;
  MemoryContext memory_;
  std::array<Buffer, 16> map_buffers_{};
  std::array<uint32, 16> map_numbers_{};
  Vector<RowId> unsure_;  // with the entry's place for a part
  IndexFetchTableData* fetcher_ = nullptr;
  TupleTableSlot* slot_ = nullptr;
  uint64 lookups_ = 0;
  uint64 next_growth_ = 256;        // fewer lookups do not repay the memory for their pages
  std::span<HeapPage> heap_pages_;  // by block, modulo their number
};

}  // namespace ubtree
