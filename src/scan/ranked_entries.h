#pragma once

#include "scan/search.h"
#include "scan/spill.h"
#include "scan/tie_sorter.h"

namespace ubtree {

// Returns the entries of a search in the order of its ranking.
//
// An entry waits in a queue until no unread page can hold a lesser one, so the queue holds a slice
// of the result that sweeps along. If the slice outgrows work_mem, its later half is dropped and
// becomes a ceiling. So does the later half of the pages that the search has yet to read. A query
// with a LIMIT seldom gets there. For one that does, the search runs again, and all from the
// ceiling on is sorted, on disk if need be.
//
// Entries whose rank leaves their order open go through the tie sorter, one rank at a time.
class RankedEntries {
 public:
  RankedEntries(Search& search, TieSorter& ties, const Layout& layout, ContextAllocator& allocator,
                Interrupts& interrupts)
      : search_(&search),
        ties_(&ties),
        waiting_(layout.all_slots(), allocator),
        queue_(allocator),
        spill_(allocator.context(), interrupts) {}

  // To be called before the search starts again, and at the end.
  void clear(const Ranking* ranking);

  // Replaces `entries` by the next one. Returns false at the end.
  bool read(EntryArray& entries);

  // Rises where the order of the entries returned matters, and never between two of one row.
  uint64 ranks_returned() const { return ranks_returned_; }

 private:
  struct Item {
    Rank rank;
    uint32_t place;  // in waiting_
    uint16_t count;  // of entries from there on
    bool settled;    // or else the rank may still rise
  };
  struct Later {
    bool operator()(const Item& a, const Item& b) const { return a.rank > b.rank; }
  };

  Rank rank_of(const Entry& entry) const {
    return ranking_->rank(entry.slots() + ranking_->first());
  }
  std::optional<Rank> take(const std::optional<Rank>& limit, EntryArray& entries);
  bool admit_leaf(const std::optional<Rank>& limit);
  void push_entries(size_t start, size_t end);
  void push_bundles(size_t start);
  void open_bundles();
  void compact();
  void push(const Item& item);
  Item pop();
  void halve_queue();
  void lower_ceiling(const Rank& rank);
  void note_returned(const Rank& rank);
  void spill_the_rest();
  std::optional<Rank> take_spilled(const std::optional<Rank>& limit, EntryArray& entries);

  Search* search_;
  TieSorter* ties_;
  const Ranking* ranking_ = nullptr;
  EntryArray waiting_;  // also some that have left the queue
  Vector<Item> queue_;
  bool has_bundles_ = false;
  Rank last_returned_ = kFirstKey;
  uint64 ranks_returned_ = 0;
  std::optional<Rank> ceiling_;
  Spill spill_;
  const Entry* next_spilled_ = nullptr;  // if it has been looked at
  RowId last_tie_ = 0;
};

}  // namespace ubtree
