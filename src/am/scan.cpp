// Index, index-only and bitmap scans: each generation in turn, a leaf's matches at a time.
#include "am/entry_points.h"
#include "am/open_index.h"
#include "am/query.h"
#include "am/tuple_writer.h"
#include "am/visibility_guard.h"
#include "server/context_allocator.h"
#include "space/key_order.h"
#include "tree/cursor.h"

namespace ubtree {
namespace {

class Scan {
 public:
  // Takes over the current memory context.
  explicit Scan(IndexScanDesc scan)
      : scan_(scan),
        index_(scan->indexRelation),
        cursor_(index_.layout(), allocator_),
        entries_(index_.layout().slots, allocator_),
        rows_(0, allocator_),
        order_(allocator_),
        guard_(allocator_),
        writer_(index_.schema(), RelationGetDescr(scan->indexRelation)),
        query_context_(new_context("ubtree scan keys")) {}

  void restart() {
    query_.reset();
    batch_->clear();
    position_ = 0;
  }

  bool next_tuple() {
    while (position_ < batch_->size() || next_batch()) {
      const size_t i = position_++;
      const Entry& entry = (*batch_)[clustering_ ? order_[i] : i];
      set_tid(scan_->xs_heaptid, entry.key.row);
      if (!scan_->xs_want_itup) return true;
      if (guard_.admits(scan_, i)) {
        scan_->xs_itup = writer_.write(entry);
        return true;
      }
    }
    return false;
  }

  int64 fill_bitmap(TIDBitmap* bitmap) {
    std::array<ItemPointerData, kMaxLeafEntries> tids;
    int64 total = 0;
    while (next_batch()) {
      for (size_t i = 0; i < rows_.size(); ++i) {
        if (offset_of(rows_[i].key.row) > MaxHeapTuplesPerPage) {
          index_.pager().corrupt(batch_page_, "An entry points past the end of a heap page.");
        }
        set_tid(tids[i], rows_[i].key.row);
      }
      tbm_add_tuples(bitmap, tids.data(), static_cast<int>(rows_.size()), scan_->xs_recheck);
      total += static_cast<int64>(rows_.size());
    }
    return total;
  }

  void close() {
    guard_.close();
    MemoryContextDelete(allocator_.context());
  }

 private:
  void start();
  bool next_generation();
  bool next_batch();

  IndexScanDesc scan_;
  ContextAllocator allocator_;
  OpenIndex index_;
  Cursor cursor_;
  EntryArray entries_;
  EntryArray rows_;  // entries without their slots, which are cheaper to read
  KeyOrder order_;
  VisibilityGuard guard_;
  TupleWriter writer_;
  MemoryContext query_context_;

  std::optional<Query> query_;  // none until the first row is asked for
  bool clustering_ = false;
  Meta meta_;
  size_t generations_started_ = 0;
  const Tree* tree_ = nullptr;
  EntryArray* batch_ = &rows_;
  PageNumber batch_page_ = kNoPage;
  size_t position_ = 0;
};

void Scan::start() {
  pgstat_count_index_scan(scan_->indexRelation);
  MemoryContextReset(query_context_);
  MemoryContext outer = MemoryContextSwitchTo(query_context_);
  query_.emplace(index_.schema(), std::span(scan_->keyData, scan_->numberOfKeys));
  MemoryContextSwitchTo(outer);

  // A snapshot that is not MVCC can see a new row in the place of the one whose entry was copied.
  const bool keyed = scan_->numberOfKeys > 0;
  scan_->xs_recheck = query_->recheck() || (keyed && !IsMVCCSnapshot(scan_->xs_snapshot));
  clustering_ = !keyed && scan_->xs_snapshot->snapshot_type == SNAPSHOT_ANY;
  batch_ = scan_->xs_want_itup || clustering_ ? &entries_ : &rows_;

  index_.pager().read_under(scan_->xs_snapshot);
  meta_ = index_.forest().read_meta();
  generations_started_ = 0;
  tree_ = nullptr;
  if (clustering_ && meta_.generation_count > 1) {
    ereport(NOTICE,
            errmsg("index \"%s\" has %u generations, each in an order of its own",
                   RelationGetRelationName(scan_->indexRelation), meta_.generation_count),
            errhint("REINDEX it before CLUSTER to put the whole table in one order."));
  }
}

bool Scan::next_generation() {
  tree_ = nullptr;
  while (tree_ == nullptr && generations_started_ < meta_.generation_count) {
    tree_ = index_.tree(meta_, meta_.generations[generations_started_++]);
  }
  if (tree_ != nullptr) cursor_.start(*tree_, query_->region());
  return tree_ != nullptr;
}

bool Scan::next_batch() {
  if (!query_) start();
  batch_->clear();
  position_ = 0;

  LockedPage leaf = tree_ != nullptr ? cursor_.next() : LockedPage{};
  while (!leaf) {
    if (!next_generation()) return false;
    leaf = cursor_.next();
  }
  tree_->read(leaf, cursor_.selection(), *batch_);
  if (scan_->xs_want_itup) guard_.inspect(scan_, *batch_);
  index_.pager().unlock(leaf);
  batch_page_ = leaf.number;

  if (clustering_) {
    tree_->set_addresses(entries_);
    order_.sort(entries_, nullptr);
  }
  return true;
}

Scan& state_of(IndexScanDesc scan) { return *static_cast<Scan*>(scan->opaque); }

}  // namespace

IndexScanDesc begin_scan(Relation index, int key_count, int order_by_count) {
  IndexScanDesc scan = RelationGetIndexScan(index, key_count, order_by_count);
  scan->xs_itupdesc = RelationGetDescr(index);
  MemoryContext outer = MemoryContextSwitchTo(new_context("ubtree scan"));
  scan->opaque = ContextAllocator().make<Scan>(scan);
  MemoryContextSwitchTo(outer);
  return scan;
}

void rescan(IndexScanDesc scan, ScanKey keys, int /*key_count*/, ScanKey /*order_bys*/,
            int /*order_by_count*/) {
  if (keys != nullptr) std::copy_n(keys, scan->numberOfKeys, scan->keyData);
  state_of(scan).restart();
}

bool get_tuple(IndexScanDesc scan, ScanDirection /*direction*/) {
  return state_of(scan).next_tuple();
}

int64 get_bitmap(IndexScanDesc scan, TIDBitmap* bitmap) {
  return state_of(scan).fill_bitmap(bitmap);
}

void end_scan(IndexScanDesc scan) { state_of(scan).close(); }

bool can_return(Relation index, int attribute) {
  return OpenIndex::cached_schema(index).attributes()[attribute - 1].operator_class->decode !=
         nullptr;
}

}  // namespace ubtree
