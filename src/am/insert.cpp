// Inserting a row into the newest generation.
#include "am/entry_points.h"
#include "am/open_index.h"
#include "server/context_allocator.h"
#include "tree/inserter.h"

namespace ubtree {
namespace {

// Lives as long as the statement.
class InsertState {
 public:
  explicit InsertState(Relation index)
      : row_context_(new_context("ubtree insert")),
        index_(index),
        entries_(index_.layout().slots, allocator_),
        inserter_(index_.layout(), allocator_) {
    entries_.resize(1);
  }

  void insert(Relation index, const Datum* values, const bool* nulls, ItemPointer tid) {
    MemoryContext outer = MemoryContextSwitchTo(row_context_);
    index_.schema().encode(values, nulls, tid, entries_[0]);
    insert_entry(entries_[0], fill_of(index));
    MemoryContextSwitchTo(outer);
    MemoryContextReset(row_context_);
  }

 private:
  void insert_entry(Entry& entry, const Fill& fill) {
    Inserter::Outcome outcome = Inserter::Outcome::kRetired;
    while (outcome == Inserter::Outcome::kRetired) {
      while (tree_ == nullptr) {
        const Meta meta = index_.forest().read_meta();
        tree_ = index_.tree(meta, meta.newest());
      }
      outcome = inserter_.insert(*tree_, entry, fill);
      if (outcome != Inserter::Outcome::kInserted) tree_ = nullptr;
    }
  }

  ContextAllocator allocator_;
  MemoryContext row_context_;
  OpenIndex index_;
  const Tree* tree_ = nullptr;  // the newest, when last looked for
  EntryArray entries_;
  Inserter inserter_;
};

}  // namespace

bool insert(Relation index, Datum* values, bool* nulls, ItemPointer tid, Relation /*heap*/,
            IndexUniqueCheck /*unique*/, bool /*unchanged*/, IndexInfo* info) {
  if (info->ii_AmCache == nullptr) {
    MemoryContext outer = MemoryContextSwitchTo(info->ii_Context);
    info->ii_AmCache = ContextAllocator().make<InsertState>(index);
    MemoryContextSwitchTo(outer);
  }
  static_cast<InsertState*>(info->ii_AmCache)->insert(index, values, nulls, tid);

  // The server has checked before the insert. A serializable scan that began since then may have
  // passed the leaf before the entry got there.
  CheckForSerializableConflictIn(index, nullptr, InvalidBlockNumber);
  return false;
}

}  // namespace ubtree
