// Index, index-only and bitmap scans.
#include "scan/distinct_rows.h"
#include "scan/entry_points.h"
#include "scan/heap_order.h"
#include "scan/long_value.h"
#include "scan/ranked_entries.h"
#include "scan/scan_order.h"
#include "scan/tuple_writer.h"
#include "server/compat.h"

namespace ubtree {
namespace {

SharedFrontier* frontier_of(IndexScanDesc scan) {
  if (scan->parallel_scan == nullptr) return nullptr;
  return static_cast<SharedFrontier*>(compat::parallel_scan_state(scan->parallel_scan));
}

class Scan {
 public:
  // Takes over the current memory context.
  explicit Scan(IndexScanDesc scan)
      : scan_(scan),
        index_(scan->indexRelation, allocator_),
        search_(index_, allocator_),
        distinct_(search_, allocator_, index_.pager()),
        ties_(index_.schema(), scan),
        ranked_(search_, ties_, index_.layout(), allocator_, index_.pager()),
        entries_(index_.layout().all_slots(), allocator_),
        rows_(0, allocator_),
        key_order_(allocator_),
        guard_(scan),
        heap_order_(search_, guard_, index_.layout(), allocator_, index_.pager()),
        dead_(index_, allocator_),
        writer_(index_.schema(), scan) {}

  void restart() {
    dead_.finish();
    mode_ = Mode::kNotStarted;
    batch_->clear();
    position_ = 0;
  }

  bool next_tuple() {
    if (scan_->kill_prior_tuple) note_dead();
    do {
      while (position_ < batch_->size()) {
        const size_t i = position_++;
        const Entry& entry = (*batch_)[mode_ == Mode::kClustering ? key_order_[i] : i];
        set_tid(scan_->xs_heaptid, entry.key.row);
        if (entry_by_entry_) scan_->xs_recheck = search_.needs_recheck(entry);
        if (scan_->xs_recheckorderby) order_.report_bound(entry, scan_);
        if (!scan_->xs_want_itup) return true;
        if (guard_.admits(entry)) {
          scan_->xs_itup = writer_.write(entry);
          return true;
        }
        if (scan_->kill_prior_tuple) note_dead();
      }
    } while (next_batch());
    release_batch();
    return false;
  }

  int64 fill_bitmap(TIDBitmap* bitmap);
  VisibilityGuard& guard() { return guard_; }

  void close() {
    dead_.finish();
    heap_order_.clear();
    if (own_table_ != nullptr) table_close(own_table_, NoLock);
    distinct_.clear(nullptr);
    ranked_.clear(nullptr);
    guard_.close();
    MemoryContextDelete(allocator_.context());
  }

 private:
  enum class Mode : uint8_t { kNotStarted, kPlain, kDistinct, kRanked, kClustering };

  void start();
  bool next_batch();
  void release_batch();
  Relation table();
  void note_dead();

  IndexScanDesc scan_;
  ContextAllocator allocator_;
  OpenIndex index_;
  Search search_;
  DistinctRows distinct_;
  ScanOrder order_;
  TieSorter ties_;
  RankedEntries ranked_;
  EntryArray entries_;
  EntryArray rows_;  // entries without their slots, which are cheaper to read
  KeyOrder key_order_;
  VisibilityGuard guard_;
  HeapOrder heap_order_;
  DeadEntries dead_;
  TupleWriter writer_;
  Relation own_table_ = nullptr;
  bool prunes_ = false;

  Mode mode_ = Mode::kNotStarted;
  bool entry_by_entry_ = false;  // is how the need for a recheck is told
  EntryArray* batch_ = &rows_;
  size_t position_ = 0;
};

// A bitmap scan is given no table, but its query has locked it.
Relation Scan::table() {
  if (scan_->heapRelation != nullptr) return scan_->heapRelation;
  if (own_table_ == nullptr) {
    own_table_ = table_open(scan_->indexRelation->rd_index->indrelid, NoLock);
  }
  return own_table_;
}

// Of the entry last taken from the batch.
void Scan::note_dead() {
  scan_->kill_prior_tuple = false;
  if (prunes_ && position_ > 0) dead_.note_dead((*batch_)[position_ - 1].key.row);
}

void Scan::start() {
  compat::count_index_search(scan_);
  const Ranking* ranking =
      order_.ranking_for(index_.schema(), std::span(scan_->orderByData, scan_->numberOfOrderBys));
  distinct_.clear(ranking != nullptr ? &ranked_ : nullptr);
  ranked_.clear(ranking);
  heap_order_.clear();
  prunes_ = scan_->xs_snapshot->snapshot_type != SNAPSHOT_ANY && dead_.open(table());
  index_.pager().read_under(scan_->xs_snapshot);
  search_.start(std::span(scan_->keyData, scan_->numberOfKeys),
                {ranking, scan_->xs_want_itup ? &guard_ : nullptr, frontier_of(scan_),
                 prunes_ ? &dead_ : nullptr});
  for (size_t i = 0; i < search_.generations(); ++i) order_.add_map(search_.map(i));

  // A snapshot that is not MVCC can see a new row in the place of the one whose entry was copied.
  const bool keyed = scan_->numberOfKeys > 0;
  const bool trusted = !keyed || IsMVCCSnapshot(scan_->xs_snapshot);
  scan_->xs_recheck = search_.recheck() || !trusted;
  entry_by_entry_ = (search_.can_prove() || search_.has_doubts()) && trusted;
  scan_->xs_recheckorderby = order_.needs_recheck();

  if (search_.repeats()) {
    mode_ = Mode::kDistinct;
  } else if (ranking != nullptr) {
    mode_ = Mode::kRanked;
  } else {
    mode_ = !keyed && scan_->xs_snapshot->snapshot_type == SNAPSHOT_ANY ? Mode::kClustering
                                                                        : Mode::kPlain;
  }
  const bool needs_slots = scan_->xs_want_itup || search_.can_prove() || search_.settles_doubts() ||
                           ranking != nullptr || mode_ == Mode::kClustering;
  batch_ = needs_slots ? &entries_ : &rows_;
  if (mode_ == Mode::kClustering && search_.generations() > 1) {
    ereport(NOTICE,
            errmsg("index \"%s\" has %zu generations, each in an order of its own",
                   RelationGetRelationName(scan_->indexRelation), search_.generations()),
            errhint("REINDEX it before CLUSTER to put the whole table in one order."));
  }
}

bool Scan::next_batch() {
  if (mode_ == Mode::kNotStarted) start();
  position_ = 0;
  if (mode_ == Mode::kRanked) return ranked_.read(*batch_);
  if (mode_ == Mode::kDistinct) return distinct_.read(*batch_);
  if (scan_->xs_want_itup) return heap_order_.read(*batch_);
  if (!search_.read_leaf(*batch_)) return false;
  if (mode_ == Mode::kClustering) {
    search_.tree().set_addresses(entries_);
    key_order_.sort(entries_, nullptr);
  }
  return true;
}

// The executor keeps a finished scan until the query ends, and may have one for each of thousands
// of partitions. A small batch is kept for the rescans of a nested loop.
void Scan::release_batch() {
  dead_.finish();
  heap_order_.clear();
  if (batch_->reserved_bytes() > BLCKSZ) batch_->release();
}

// A bitmap takes repeats in its stride.
int64 Scan::fill_bitmap(TIDBitmap* bitmap) {
  start();
  std::array<ItemPointerData, kMaxLeafEntries> tids;
  int64 total = 0;
  for (EntryArray& found = *batch_; search_.read_leaf(found);) {
    int count = 0;
    for (size_t i = 0; i < found.size(); ++i) {
      if (offset_of(found[i].key.row) > MaxHeapTuplesPerPage) {
        index_.pager().corrupt(search_.page(), "An entry points past the end of a heap page.");
      }
      set_tid(tids[count], found[i].key.row);
      if (entry_by_entry_ && search_.needs_recheck(found[i]) != scan_->xs_recheck) {
        tbm_add_tuples(bitmap, &tids[count], 1, !scan_->xs_recheck);
      } else {
        ++count;
      }
    }
    tbm_add_tuples(bitmap, tids.data(), count, scan_->xs_recheck);
    if (prunes_) dead_.probe(found);
    total += static_cast<int64>(found.size());
  }
  release_batch();
  return total;
}

Scan& state_of(IndexScanDesc scan) { return *static_cast<Scan*>(scan->opaque); }

}  // namespace

IndexScanDesc begin_scan(Relation index, int key_count, int order_by_count) {
  IndexScanDesc scan = RelationGetIndexScan(index, key_count, order_by_count);
  scan->xs_itupdesc = RelationGetDescr(index);
  MemoryContext outer = MemoryContextSwitchTo(new_context("ubtree scan"));
  if (order_by_count > 0) {
    scan->xs_orderbyvals = static_cast<Datum*>(palloc0(order_by_count * sizeof(Datum)));
    scan->xs_orderbynulls = static_cast<bool*>(palloc0(order_by_count * sizeof(bool)));
  }
  scan->opaque = ContextAllocator().make<Scan>(scan);
  MemoryContextSwitchTo(outer);
  return scan;
}

void rescan(IndexScanDesc scan, ScanKey keys, int /*key_count*/, ScanKey order_bys,
            int /*order_by_count*/) {
  if (keys != nullptr) std::copy_n(keys, scan->numberOfKeys, scan->keyData);
  if (order_bys != nullptr) std::copy_n(order_bys, scan->numberOfOrderBys, scan->orderByData);
  state_of(scan).restart();
}

bool get_tuple(IndexScanDesc scan, ScanDirection /*direction*/) {
  return state_of(scan).next_tuple();
}

int64 get_bitmap(IndexScanDesc scan, TIDBitmap* bitmap) {
  return state_of(scan).fill_bitmap(bitmap);
}

void end_scan(IndexScanDesc scan) { state_of(scan).close(); }

uint64 take_hidden_heap_fetches(IndexScanDesc scan) {
  return state_of(scan).guard().take_rejections();
}

bool can_return(Relation index, int attribute) {
  return is_returned(index, cached_schema(index), attribute - 1);
}

Size estimate_parallel_scan() { return sizeof(SharedFrontier); }
void init_parallel_scan(void* memory) { new (memory) SharedFrontier; }

// The workers have ended by now.
void restart_parallel_scan(IndexScanDesc scan) { init_parallel_scan(frontier_of(scan)); }

}  // namespace ubtree
