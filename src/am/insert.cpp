// Inserting a row into the newest generation.
#include "am/entry_points.h"
#include "am/open_index.h"
#include "am/row_encoder.h"
#include "server/context_allocator.h"
#include "tree/inserter.h"

namespace ubtree {
namespace {

// Lives as long as the statement.
class InsertState {
 public:
  explicit InsertState(Relation index)
      : index_(index, allocator_),
        encoder_(index_.schema(), allocator_),
        inserter_(index_.layout(), allocator_) {}

  void insert(Relation index, const Datum* values, const bool* nulls, ItemPointer tid) {
    EntryArray& entries = encoder_.encode(values, nulls, row_of(tid));
    for (size_t i = 0; i < entries.size(); ++i) {
      CHECK_FOR_INTERRUPTS();
      insert_entry(entries[i], fill_of(index));
    }
  }

 private:
  void insert_entry(Entry& entry, const Fill& fill) {
    Inserter::Outcome outcome = Inserter::Outcome::kRetired;
    while (outcome == Inserter::Outcome::kRetired) {
      if (tree_ == nullptr) tree_ = &index_.newest_tree();
      outcome = inserter_.insert(*tree_, entry, fill);
      if (outcome != Inserter::Outcome::kInserted) tree_ = nullptr;
    }
  }

  ContextAllocator allocator_;
  OpenIndex index_;
  const Tree* tree_ = nullptr;  // the newest, when last looked for
  RowEncoder encoder_;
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
