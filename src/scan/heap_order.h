#pragma once

#include "scan/search.h"
#include "scan/spill.h"

namespace ubtree {

// For an index-only scan that promises no order: holds back the entries whose rows must be looked
// up, and returns them in the order of the table. A page of the table has rows in many leaves, and
// would otherwise be visited for each of them, or for each row.
//
// It reads ahead only in proportion to what it has returned, so a LIMIT stays cheap. From those
// that wait it returns the first eighth, which lie on an eighth of their pages, and then reads on.
// Past work_mem it sorts, on disk if need be, and returns all.
class HeapOrder {
 public:
  HeapOrder(Search& search, const VisibilityGuard& guard, const Layout& layout,
            ContextAllocator& allocator, Interrupts& interrupts)
      : search_(&search),
        guard_(&guard),
        waiting_(layout.all_slots(), allocator),
        due_(allocator),
        spill_(allocator.context(), interrupts) {}

  // To be called before the search starts again, and at the end.
  void clear();

  // Replaces `entries` by some more, perhaps by none. Returns false at the end.
  bool read(EntryArray& entries);

 private:
  struct Due {
    RowId row;
    size_t place;  // in waiting_
  };

  bool may_read_ahead() const;
  bool read_leaf(EntryArray& entries);
  void choose_due();
  void read_due(EntryArray& entries);
  void spill(EntryArray& entries);
  void read_spilled(EntryArray& entries);

  Search* search_;
  const VisibilityGuard* guard_;
  EntryArray waiting_;
  Vector<Due> due_;  // the last comes first
  Spill spill_;
  size_t returned_ = 0;
  size_t ahead_ = 0;  // the work that has gone into those that wait, in entries
  bool exhausted_ = false;
};

}  // namespace ubtree
