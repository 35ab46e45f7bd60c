#include "scan/visibility_guard.h"

namespace ubtree {

// A call of visibilitymap_get_status for each row would be a tenth of the scan's time. One call
// pins the map's page, and the bits of other rows on it are read as that function would: unlocked.
void VisibilityGuard::inspect(EntryArray& entries, size_t start) {
  const size_t count = entries.size();
  const volatile uint8* bits = nullptr;
  BlockNumber first_block = 0;
  RowId verdicts = 0;
  for (size_t i = start; i < count; ++i) {
    RowId& row = entries[i].key.row;
    row = without_part(row);
    const BlockNumber block = block_of(row);
    const uint32 place = block - first_block;
    if (bits != nullptr && place < kBlocksPerMapPage) {
      const unsigned status =
          bits[place / kBlocksPerByte] >> (place % kBlocksPerByte * BITS_PER_HEAPBLOCK);
      row |= (status & VISIBILITYMAP_ALL_VISIBLE) == 0 ? 1 : 0;
      verdicts |= row;
      continue;
    }
    row |= VM_ALL_VISIBLE(scan_->heapRelation, block, &map_buffer_) ? 0 : 1;
    verdicts |= row;
    first_block = block - block % kBlocksPerMapPage;
    bits = BufferIsValid(map_buffer_)
               ? reinterpret_cast<uint8*>(PageGetContents(BufferGetPage(map_buffer_)))
               : nullptr;
  }
  has_lookups_ = (verdicts & 1) != 0;
}

// Going through the executor's own fetch leaves the heap page pinned for its second look.
bool VisibilityGuard::visible_in_heap() {
  if (slot_ == nullptr) {
    MemoryContext outer = MemoryContextSwitchTo(GetMemoryChunkContext(scan_->opaque));
    slot_ = table_slot_create(scan_->heapRelation, nullptr);
    MemoryContextSwitchTo(outer);
  }
  CHECK_FOR_INTERRUPTS();
  ItemPointerData tid = scan_->xs_heaptid;  // the fetch moves it along a HOT chain
  bool more = false;
  const bool visible = table_index_fetch_tuple(scan_->xs_heapfetch, &tid, scan_->xs_snapshot, slot_,
                                               &more, &scan_->kill_prior_tuple);
  ExecClearTuple(slot_);
  rejections_ += visible ? 0 : 1;
  return visible;
}

void VisibilityGuard::close() {
  if (BufferIsValid(map_buffer_)) ReleaseBuffer(map_buffer_);
  if (slot_ != nullptr) ExecDropSingleTupleTableSlot(slot_);
}

}  // namespace ubtree
