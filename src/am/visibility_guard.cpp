#include "am/visibility_guard.h"

namespace ubtree {
namespace {

// The stored form of the visibility map, as visibilitymap.c describes it.
constexpr uint32 kBlocksPerByte = BITS_PER_BYTE / BITS_PER_HEAPBLOCK;
constexpr uint32 kBlocksPerMapPage = (BLCKSZ - MAXALIGN(SizeOfPageHeaderData)) * kBlocksPerByte;

}  // namespace

// A call of visibilitymap_get_status for each row would be a tenth of the scan's time. One call
// pins the map's page, and the bits of other rows on it are read as that function would: unlocked.
void VisibilityGuard::inspect(IndexScanDesc scan, const EntryArray& entries) {
  const size_t count = entries.size();
  doubtful_.resize(count);
  bool* doubtful = doubtful_.data();
  const volatile uint8* bits = nullptr;
  BlockNumber first_block = 0;
  for (size_t i = 0; i < count; ++i) {
    const BlockNumber block = block_of(entries[i].key.row);
    const uint32 place = block - first_block;
    if (bits != nullptr && place < kBlocksPerMapPage) {
      const unsigned status =
          bits[place / kBlocksPerByte] >> (place % kBlocksPerByte * BITS_PER_HEAPBLOCK);
      doubtful[i] = (status & VISIBILITYMAP_ALL_VISIBLE) == 0;
      continue;
    }
    doubtful[i] = !VM_ALL_VISIBLE(scan->heapRelation, block, &map_buffer_);
    first_block = block - block % kBlocksPerMapPage;
    bits = BufferIsValid(map_buffer_)
               ? reinterpret_cast<uint8*>(PageGetContents(BufferGetPage(map_buffer_)))
               : nullptr;
  }
}

// Going through the executor's own fetch leaves the heap page pinned for its second look.
bool VisibilityGuard::visible_in_heap(IndexScanDesc scan) {
  if (slot_ == nullptr) {
    MemoryContext outer = MemoryContextSwitchTo(GetMemoryChunkContext(scan->opaque));
    slot_ = table_slot_create(scan->heapRelation, nullptr);
    MemoryContextSwitchTo(outer);
  }
  CHECK_FOR_INTERRUPTS();
  ItemPointerData tid = scan->xs_heaptid;  // the fetch moves it along a HOT chain
  bool more = false;
  const bool visible =
      table_index_fetch_tuple(scan->xs_heapfetch, &tid, scan->xs_snapshot, slot_, &more, nullptr);
  ExecClearTuple(slot_);
  return visible;
}

void VisibilityGuard::close() {
  if (BufferIsValid(map_buffer_)) ReleaseBuffer(map_buffer_);
  if (slot_ != nullptr) ExecDropSingleTupleTableSlot(slot_);
}

}  // namespace ubtree
