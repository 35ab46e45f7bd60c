#pragma once

#include "scan/ranked_entries.h"
#include "scan/search.h"
#include "scan/spill.h"

namespace ubtree {

// Returns each row once, from a search that may find several of its entries.
//
// It remembers the rows returned until they fill work_mem. Then it sorts all that are still to
// come, on disk if need be, and leaves out repeats and those that it remembers. In an ordered scan
// all entries of a row have the same rank, so they still meet if only ties are sorted by row.
class DistinctRows {
 public:
  DistinctRows(Search& search, ContextAllocator& allocator, Interrupts& interrupts)
      : search_(&search), context_(allocator.context()), spill_(allocator.context(), interrupts) {}

  // To be called before the search starts again, and at the end. The entries will come through
  // `ranked`, unless that is null.
  void clear(RankedEntries* ranked);

  // Replaces `rows` by an entry of each of some more rows. Returns false at the end.
  bool read(EntryArray& rows);

 private:
  bool fetch(EntryArray& rows) {
    return ranked_ != nullptr ? ranked_->read(rows) : search_->read_leaf(rows);
  }
  void spill_the_rest(EntryArray& rows);

  Search* search_;
  RankedEntries* ranked_ = nullptr;
  MemoryContext context_;
  struct rows_hash* seen_ = nullptr;
  Spill spill_;
  RowId last_spilled_ = 0;
};

}  // namespace ubtree
