#include "aggregate/visibility.h"

#include "aggregate/batch.h"
#include "aggregate/pure/kernels.h"
#include "base/cpu.h"
#include "scan/visibility_guard.h"

namespace ubtree {
namespace {

static_assert(BITS_PER_HEAPBLOCK == 2 && VISIBILITYMAP_ALL_VISIBLE == 1);

// So many blocks of the map are tested in the time that one row's takes.
constexpr uint64 kBlocksPerRow = 256;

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

// As in an index-only scan, the page is locked for a row that is not looked up. The map is asked
// again, to notice a writer that came just before the lock. One that has looked for locks and has
// yet to clear the bit is missed, as it is by the server's index-only scan.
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

size_t Visibility::settle(PlaceSet& rows, DeadEntries* dead) {
  const size_t count = unsure_.size();
  const auto conclude = [&](RowId row, Sight sight) {
    if (sight == Sight::kVisible) {
      pgstat_count_heap_fetch(index_);
      return;
    }
    rows.reset(part_of(row));
    if (sight == Sight::kPerhapsDead && dead != nullptr) dead->note_dead(dead->with_ticket(row));
  };
  lookups_ += count;
  if (lookups_ >= next_growth_) remember_more();
  unsure_.erase_if([&](RowId row) {
    const std::optional<Sight> sight = recall(row);
    if (sight) conclude(row, *sight);
    return sight.has_value();
  });

  std::sort(unsure_.begin(), unsure_.end());
  for (const RowId *row = unsure_.begin(), *end = row; row != unsure_.end();) {
    while (end != unsure_.end() && block_of(*end) == block_of(*row)) ++end;
    prepare_visit(block_of(*row), end - row);
    for (; row != end; ++row) {
      const std::optional<Sight> sight = recall(*row);
      conclude(*row, sight ? *sight : fetch(*row));
    }
  }
  return count;
}

std::optional<Visibility::Sight> Visibility::recall(RowId row) const {
  if (heap_pages_.empty()) return std::nullopt;
  const HeapPage& page = heap_pages_[block_of(row) & (heap_pages_.size() - 1)];
  if (page.block != block_of(row) || page.state < HeapPage::State::kKnown) return std::nullopt;
  const unsigned offset = offset_of(row);
  if (offset <= MaxHeapTuplesPerPage && (page.visible[offset / 64] >> (offset % 64) & 1) != 0) {
    return Sight::kVisible;
  }
  return page.state == HeapPage::State::kKnownWithDead ? Sight::kPerhapsDead : Sight::kHidden;
}

// No page is visited a third time, and one that a single leaf asks much about only once.
void Visibility::prepare_visit(BlockNumber block, size_t rows) {
  constexpr size_t kManyRows = 4;
  if (heap_pages_.empty()) return;
  HeapPage& page = heap_pages_[block & (heap_pages_.size() - 1)];
  const bool again = page.block == block && page.state == HeapPage::State::kVisited;
  page = {block, HeapPage::State::kVisited, {}};
  if (again || rows >= kManyRows) read_whole(page);
}

Visibility::Sight Visibility::fetch(RowId row) {
  CHECK_FOR_INTERRUPTS();
  if (fetcher_ == nullptr) {
    MemoryContext outer = MemoryContextSwitchTo(memory_);
    fetcher_ = table_index_fetch_begin(table_);
    slot_ = table_slot_create(table_, nullptr);
    MemoryContextSwitchTo(outer);
  }
  ItemPointerData tid;
  set_tid(tid, row);
  bool more = false;
  bool dead = false;
  if (table_index_fetch_tuple(fetcher_, &tid, snapshot_, slot_, &more, &dead)) {
    return Sight::kVisible;
  }
  return dead ? Sight::kPerhapsDead : Sight::kHidden;
}

// The room grows with the lookups, because clearing it takes time. Under SERIALIZABLE, looking at a
// row that the query does not ask for would lock it.
void Visibility::remember_more() {
  constexpr size_t kGrowth = 8;
  next_growth_ = UINT64_MAX;
  if (IsolationIsSerializable() || table_->rd_tableam != GetHeapamTableAmRoutine()) return;
  const size_t most =
      std::min(std::bit_ceil(size_t{RelationGetNumberOfBlocks(table_)}),
               std::bit_floor(static_cast<size_t>(work_mem) * 1024 / 2 / sizeof(HeapPage)));
  const size_t count = std::min(most, kGrowth * std::bit_floor(lookups_));
  if (count < most) next_growth_ = count / 2;
  const std::span<HeapPage> old = std::exchange(
      heap_pages_, {static_cast<HeapPage*>(MemoryContextAllocExtended(
                        memory_, count * sizeof(HeapPage), MCXT_ALLOC_HUGE | MCXT_ALLOC_ZERO)),
                    count});
  for (const HeapPage& page : old) {
    if (page.state != HeapPage::State::kUnvisited) heap_pages_[page.block & (count - 1)] = page;
  }
  if (!old.empty()) pfree(old.data());
}

void Visibility::read_whole(HeapPage& page) {
  CHECK_FOR_INTERRUPTS();
  const Buffer buffer = ReadBuffer(table_, page.block);
  prefetch(reinterpret_cast<std::byte*>(BufferGetPage(buffer)), BLCKSZ);
  LockBuffer(buffer, BUFFER_LOCK_SHARE);
  const unsigned last =
      std::min<unsigned>(PageGetMaxOffsetNumber(BufferGetPage(buffer)), MaxHeapTuplesPerPage);
  page.state = HeapPage::State::kKnown;
  for (unsigned offset = FirstOffsetNumber; offset <= last; ++offset) {
    ItemPointerData tid;
    HeapTupleData tuple;
    ItemPointerSet(&tid, page.block, offset);
    bool dead = false;
    if (heap_hot_search_buffer(&tid, table_, buffer, snapshot_, &tuple, &dead, true)) {
      page.visible[offset / 64] |= uint64_t{1} << (offset % 64);
    } else if (dead) {
      page.state = HeapPage::State::kKnownWithDead;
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
