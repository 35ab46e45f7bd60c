#include "aggregate/visibility.h"

#include "aggregate/batch.h"
#include "aggregate/pure/kernels.h"
#include "scan/visibility_guard.h"

namespace ubtree {
namespace {

static_assert(BITS_PER_HEAPBLOCK == 2 && VISIBILITYMAP_ALL_VISIBLE == 1);

// So many blocks of the map are tested in the time that one row's takes.
constexpr uint64 kBlocksPerRow = 256;

// A scan with fewer visits to the heap does not repay the memory for its pages.
constexpr uint64 kFewFetches = 256;

}  // namespace

Visibility::Visibility(Relation table, Relation index, Snapshot snapshot,
                       ContextAllocator& allocator)
    : table_(table),
      index_(index),
      snapshot_(snapshot),
      memory_(allocator.context()),
      unsure_(allocator) {}

// Null if the map ends before that page. Its bits are read unlocked, as the server reads them.
const std::byte* Visibility::map_page(uint32 number) {
  const size_t i = number % map_buffers_.size();
  if (!BufferIsValid(map_buffers_[i]) || map_numbers_[i] != number) {
    visibilitymap_get_status(table_, number * kBlocksPerMapPage, &map_buffers_[i]);
    map_numbers_[i] = number;
    if (!BufferIsValid(map_buffers_[i])) return nullptr;
  }
  return reinterpret_cast<const std::byte*>(PageGetContents(BufferGetPage(map_buffers_[i])));
}

bool Visibility::all_visible(BlockNumber first, BlockNumber last) {
  for (uint32 number = first / kBlocksPerMapPage; number <= last / kBlocksPerMapPage; ++number) {
    const BlockNumber start = number * kBlocksPerMapPage;
    const std::byte* pairs = map_page(number);
    if (pairs == nullptr || !all_pairs_marked(pairs, std::max(first, start) - start,
                                              std::min(last - start, kBlocksPerMapPage - 1))) {
      return false;
    }
  }
  return true;
}

bool Visibility::screen(const Leaf& leaf, const PlaceSet& rows) {
  unsure_.clear();
  if (IsolationIsSerializable()) return screen_and_lock(leaf, rows);
  const Column& blocks = leaf.column(leaf.layout().slots);
  const uint64 span = blocks.high - blocks.low;
  const bool narrow = span <= 16 * kBlocksPerRow || span <= rows.count() * kBlocksPerRow;
  return (narrow && all_visible(blocks.low, blocks.high)) || screen_each(leaf, rows);
}

// As in an index-only scan, the page is locked for a row that is not looked up. A writer that came
// just before the lock has cleared the page's bit, so the map is asked again.
bool Visibility::screen_and_lock(const Leaf& leaf, const PlaceSet& rows) {
  bool sound = true;
  BlockNumber locked = InvalidBlockNumber;
  rows.for_each([&](size_t place) {
    const BlockNumber block = leaf.coordinate(leaf.layout().slots, place).ordinal();
    if (block != locked && all_visible(block, block)) {
      PredicateLockPage(table_, locked = block, snapshot_);
    }
    if (block != locked || !all_visible(block, block)) sound &= look_up_later(leaf, place);
  });
  return sound;
}

bool Visibility::look_up_later(const Leaf& leaf, size_t place) {
  const std::optional<RowId> row = leaf.row(place);
  if (row) unsure_.push_back(*row | place);
  return row.has_value();
}

bool Visibility::screen_each(const Leaf& leaf, const PlaceSet& rows) {
  const unsigned c = leaf.layout().slots;
  const Column blocks = leaf.column(c);
  const PackedArray numbers = leaf.numbers(c);
  Selection unsure;
  rows.list(unsure);

  size_t count = 0;
  uint64 start = 0;
  const std::byte* pairs = nullptr;
  for (const uint16 place : places_of(unsure)) {
    const uint64 block = static_cast<BlockNumber>(blocks.base + numbers[place] * blocks.stride);
    if (pairs == nullptr || block - start >= kBlocksPerMapPage) [[unlikely]] {
      start = block - block % kBlocksPerMapPage;
      pairs = map_page(block / kBlocksPerMapPage);
    }
    const uint64 i = block - start;
    unsure.places[count] = place;
    count += pairs == nullptr ? 1 : ~static_cast<unsigned>(pairs[i / 4]) >> (i % 4 * 2) & 1;
  }
  unsure.count = count;
  return std::ranges::all_of(places_of(unsure),
                             [&](size_t place) { return look_up_later(leaf, place); });
}

size_t Visibility::settle(PlaceSet& rows) {
  if (heap_pages_.empty()) std::sort(unsure_.begin(), unsure_.end());
  for (const RowId row : unsure_) {
    if (sees(block_of(row), offset_of(row))) {
      pgstat_count_heap_fetch(index_);
    } else {
      rows.reset(part_of(row));
    }
  }
  return unsure_.size();
}

bool Visibility::sees(BlockNumber block, OffsetNumber offset) {
  if (heap_pages_.empty()) return fetch(block, offset);
  HeapPage& page = heap_pages_[block & (heap_pages_.size() - 1)];
  if (page.block != block) page = {block, 0, {}};
  if (page.visits < HeapPage::kKnown) {
    if (++page.visits < HeapPage::kKnown) return fetch(block, offset);
    read_whole(page);
  }
  return offset <= MaxHeapTuplesPerPage && (page.visible[offset / 64] >> (offset % 64) & 1) != 0;
}

bool Visibility::fetch(BlockNumber block, OffsetNumber offset) {
  CHECK_FOR_INTERRUPTS();
  if (fetcher_ == nullptr) {
    MemoryContext outer = MemoryContextSwitchTo(memory_);
    fetcher_ = table_index_fetch_begin(table_);
    slot_ = table_slot_create(table_, nullptr);
    MemoryContextSwitchTo(outer);
  }
  if (++fetches_ == kFewFetches) start_remembering();
  ItemPointerData tid;
  ItemPointerSet(&tid, block, offset);
  bool more = false;
  return table_index_fetch_tuple(fetcher_, &tid, snapshot_, slot_, &more, nullptr);
}

// Under SERIALIZABLE, looking at a row that the query does not ask for would lock it.
void Visibility::start_remembering() {
  if (IsolationIsSerializable() || table_->rd_tableam != GetHeapamTableAmRoutine()) return;
  const size_t count =
      std::min(std::bit_ceil(size_t{RelationGetNumberOfBlocks(table_)}),
               std::bit_floor(static_cast<size_t>(work_mem) * 1024 / 2 / sizeof(HeapPage)));
  heap_pages_ = {static_cast<HeapPage*>(MemoryContextAllocExtended(
                     memory_, count * sizeof(HeapPage), MCXT_ALLOC_HUGE | MCXT_ALLOC_ZERO)),
                 count};
}

void Visibility::read_whole(HeapPage& page) {
  CHECK_FOR_INTERRUPTS();
  const Buffer buffer = ReadBuffer(table_, page.block);
  LockBuffer(buffer, BUFFER_LOCK_SHARE);
  const unsigned last =
      std::min<unsigned>(PageGetMaxOffsetNumber(BufferGetPage(buffer)), MaxHeapTuplesPerPage);
  for (unsigned offset = FirstOffsetNumber; offset <= last; ++offset) {
    ItemPointerData tid;
    HeapTupleData tuple;
    ItemPointerSet(&tid, page.block, offset);
    if (heap_hot_search_buffer(&tid, table_, buffer, snapshot_, &tuple, nullptr, true)) {
      page.visible[offset / 64] |= uint64_t{1} << (offset % 64);
    }
  }
  UnlockReleaseBuffer(buffer);
}

void Visibility::release() {
  for (Buffer& buffer : map_buffers_) {
    if (BufferIsValid(buffer)) ReleaseBuffer(std::exchange(buffer, InvalidBuffer));
  }
  if (fetcher_ == nullptr) return;
  ExecDropSingleTupleTableSlot(slot_);
  table_index_fetch_end(std::exchange(fetcher_, nullptr));
}

}  // namespace ubtree
