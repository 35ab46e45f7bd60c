#pragma once

#include "index/entry_tape.h"
#include "server/context_allocator.h"
#include "space/grid.h"
#include "space/key_order.h"

namespace ubtree {

// Sorts entries by key within a memory budget, on temporary files beyond it.
//
// tuplesort needs each key when it gets the row, but addresses can be made only after the last row
// has been sampled. Rows would go through a tuplestore first, and be formed as tuples twice.
class Sorter final : public EntryStream {
 public:
  Sorter(Slots slots, size_t budget_bytes, ContextAllocator& allocator, Interrupts& interrupts);

  // Room for one more entry, valid until the next call. Strings that are put there must then be
  // given to own_strings().
  Entry& append();
  void own_strings(Entry& entry) { newest().own_strings(entry); }
  void append(const Entry& entry) {
    append();
    newest().assign(newest().size() - 1, entry);
  }
  void append_all(const EntryArray& entries);
  size_t size() const { return size_; }

  // Ends the input. With a grid, the entries get their addresses from it first.
  void sort(const Grid* grid);

  const Entry* next() override { return tapes_ == nullptr ? next_in_memory() : merge_.next(); }

  // Removes the temporary files.
  void close();

 private:
  bool full() const {
    return entries_.size() >= capacity_ || entries_.string_bytes() > budget_bytes_ / 2;
  }
  EntryArray& newest() { return spool_ == nullptr ? entries_ : chunk_; }
  EntryTape* new_tape();
  void spool(const EntryArray& entries);
  void write_memory_as_run();
  void set_addresses(const Grid* grid, size_t start);
  void sort_in_memory();
  const Entry* next_in_memory();
  template <typename Next>
  void write_run(Next next_entry);
  void start_merge();

  Allocator* allocator_;
  Interrupts* interrupts_;
  size_t budget_bytes_;
  size_t size_ = 0;
  EntryArray entries_;
  size_t capacity_;  // of entries_, with room for one more chunk
  KeyOrder order_;
  size_t rank_ = 0;

  LogicalTapeSet* tapes_ = nullptr;
  EntryTape* spool_ = nullptr;  // the entries that came once the memory was full
  size_t spooled_ = 0;
  size_t spooled_string_bytes_ = 0;
  EntryArray chunk_;  // on its way to a tape

  Vector<EntryTape*> runs_;
  size_t runs_started_ = 0;
  size_t fan_in_ = 0;
  EntryMerge merge_;
};

}  // namespace ubtree
