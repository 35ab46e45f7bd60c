#pragma once

#include "index/open_index.h"
#include "scan/dead_entries.h"
#include "scan/query.h"
#include "scan/shared_frontier.h"
#include "scan/visibility_guard.h"
#include "server/context_allocator.h"
#include "tree/cursor.h"

namespace ubtree {

// Finds the entries that meet some keys, in all generations, a leaf at a time.
class Search {
 public:
  // All may be null.
  struct Means {
    const Ranking* ranking;
    VisibilityGuard* guard;
    SharedFrontier* frontier;     // of a parallel scan
    DeadEntries* dead = nullptr;  // is told of each leaf, and gives entries their tickets
  };

  Search(OpenIndex& index, ContextAllocator& allocator);

  // The keys' values must last as long as the search. If the index's pager reads under a
  // serializable snapshot, this takes the predicate locks.
  void start(std::span<const ScanKeyData> keys, const Means& means);

  // After start(), as those of Cursor. The pages to come of a ranked search keep to work_mem.
  void limit_pages(size_t pages) { cursor_.limit_pages(pages); }
  bool gave_up() const { return cursor_.gave_up(); }
  const std::optional<Rank>& horizon() const { return cursor_.horizon(); }

  // Goes through the same entries again, in no order.
  void rewind_unranked();

  bool recheck() const { return recheck_; }

  // Whether some entries need no recheck after all, and which. The latter needs their slots.
  bool can_prove() const { return prover_.has_value(); }
  const Prover& prover() const { return *prover_; }
  bool proves(const Entry& entry) const { return prover_ && prover_->proves(entry); }

  // Whether the keys leave single entries in doubt. It notes those that need a recheck.
  bool has_doubts() const { return has_doubts_; }

  // Whether it can decode some of those, and drops the ones that it finds to fail. The arrays that
  // it reads into then need all slots.
  bool settles_doubts() const { return settles_doubts_; }

  // All of the above in one.
  bool needs_recheck(const Entry& entry) const {
    return (recheck_ && !proves(entry)) || (has_doubts_ && (entry.key.row & kUndecided) != 0);
  }

  // Whether a row may be found more than once.
  bool repeats() const { return repeats_; }

  size_t generations() const { return targets_.size(); }
  const Map& map(size_t generation) const { return targets_[generation].tree->grid().map(); }

  // Appends the entries of the next leaf. Returns false if no leaf is left that may hold a rank
  // below `limit`.
  bool append_leaf(EntryArray& entries, const std::optional<Rank>& limit);

  bool read_leaf(EntryArray& entries) {
    entries.clear();
    return append_leaf(entries, std::nullopt);
  }

  // For a reader of packed columns: the next leaf itself, locked, or none. The caller unlocks it,
  // and settles the doubts of its generation.
  LockedPage lock_leaf(const std::optional<Rank>& limit = std::nullopt);
  const PlaceSet& matches() const { return cursor_.matches(); }
  std::span<const Doubts* const> doubts() const;

  // Of the leaf last read.
  PageNumber page() const { return page_; }
  const Tree& tree() const { return cursor_.tree(); }

 private:
  struct Target {
    const Tree* tree;
    const Query* query;
  };

  // A note in the place of an entry's part number, beside that of the visibility guard.
  static constexpr RowId kUndecided = 2;

  const Query* make_query(const Map& map, std::span<const ScanKeyData> keys);
  Meta lock_keys(std::span<const ScanKeyData> keys);
  const Target& current_target() const;
  void add_targets();
  void note_doubts(const Leaf& leaf, EntryArray& entries, size_t start) const;
  void settle_doubts(EntryArray& entries, size_t start);
  bool claim_stretch();

  OpenIndex* index_;
  ContextAllocator query_memory_;
  Vector<Target> targets_;
  Cursor cursor_;
  Means means_{};
  std::optional<Prover> prover_;
  bool recheck_ = false;
  bool repeats_ = false;
  bool has_doubts_ = false;
  bool settles_doubts_ = false;
  MemoryContext scratch_ = nullptr;  // a child of query_memory_
  PageNumber page_ = kNoPage;
};

}  // namespace ubtree
