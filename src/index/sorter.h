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
class Sorter {
 public:
  Sorter(Slots slots, size_t budget_bytes, ContextAllocator& allocator, Interrupts& interrupts);

  // Room for one more entry, valid until the next call. Strings that are put there must then be
  // given to own_strings().
  Entry& append();
  void own_strings(Entry& entry) { entries_.own_strings(entry); }
  void append(const Entry& entry) {
    append();
    entries_.assign(entries_.size() - 1, entry);
  }
  size_t size() const { return spooled_ + entries_.size(); }

  // Ends the input. With a grid, the entries get their addresses from it first.
  void sort(const Grid* grid);

  // Valid until the next call. Null after the last entry.
  const Entry* next() { return tapes_ == nullptr ? next_in_memory() : next_merged(); }

  // Removes the temporary files.
  void close();

 private:
  // A sorted run that is being merged.
  struct Input {
    Input(EntryTape run, Slots slots, Allocator& allocator) : tape(run), chunk(slots, allocator) {}
    bool advance();

    EntryTape tape;
    EntryArray chunk;
    size_t place = 0;
  };

  bool full() const {
    return entries_.size() >= capacity_ || entries_.string_bytes() > budget_bytes_ / 2;
  }
  void spool();
  void write_memory_as_run();
  void set_addresses(const Grid* grid, size_t start);
  void sort_in_memory();
  const Entry* next_in_memory();
  const Entry* next_merged();
  void write_run(const Entry* (Sorter::*source)());
  void start_merge();
  static int compare_inputs(Datum a, Datum b, void* unused);

  Allocator* allocator_;
  Interrupts* interrupts_;
  size_t budget_bytes_;
  EntryArray entries_;
  size_t capacity_;  // of entries_, with room for one more chunk
  KeyOrder order_;
  size_t rank_ = 0;

  LogicalTapeSet* tapes_ = nullptr;
  std::optional<EntryTape> spool_;  // entries in the order they came
  size_t spooled_ = 0;
  size_t spoolings_ = 0;
  EntryArray chunk_;  // on its way to a run

  Vector<EntryTape> runs_;
  size_t runs_started_ = 0;
  size_t fan_in_ = 0;
  binaryheap* inputs_ = nullptr;
  bool top_taken_ = false;
};

}  // namespace ubtree
