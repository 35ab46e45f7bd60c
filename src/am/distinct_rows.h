#pragma once

#include "am/search.h"
#include "am/spill.h"

namespace ubtree {

// Returns each row once, from a search that may find several of its entries.
//
// It remembers the rows returned until they fill work_mem. Then it sorts all that are still to
// come, on disk if need be, and leaves out repeats and those that it remembers.
class DistinctRows {
 public:
  DistinctRows(Search& search, ContextAllocator& allocator, Interrupts& interrupts)
      : search_(&search), context_(allocator.context()), spill_(allocator.context(), interrupts) {}

  // To be called before the search starts again, and at the end.
  void clear();

  // Replaces `rows` by an entry of each of some more rows. Returns false at the end.
  bool read(EntryArray& rows);

 private:
  void spill_the_rest(EntryArray& rows);

  Search* search_;
  MemoryContext context_;
  struct rows_hash* seen_ = nullptr;
  Spill spill_;
  RowId last_spilled_ = 0;
};

}  // namespace ubtree
