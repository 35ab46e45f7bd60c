#pragma once

#include "tree/census.h"
#include "tree/reshaper.h"

namespace ubtree {

class DeadRows {
 public:
  // Called with a leaf locked.
  virtual bool is_dead(RowId row) = 0;

 protected:
  ~DeadRows() = default;
};

// VACUUM's work on a tree: removes the entries of dead rows, and merges what has grown thin.
//
// It goes by keys, not by page numbers, so an entry cannot escape it by moving to another page.
class Sweeper {
 public:
  Sweeper(const Layout& layout, const Fill& fill, Allocator& allocator)
      : fill_(fill), contents_(layout, allocator), reshaper_(layout, allocator) {}

  void sweep(const Tree& tree, DeadRows& dead);

  // Both add up over all sweeps.
  const Census& census() const { return census_; }
  uint64_t removed() const { return removed_; }

 private:
  bool sweep_level(const Tree& tree, unsigned level, DeadRows& dead);
  void sweep_leaf(const Tree& tree, const LockedPage& page, DeadRows& dead);
  std::optional<Head> merge(const Tree& tree, const Head& left, const Head& right);

  Fill fill_;
  Contents contents_;
  Reshaper reshaper_;
  Image image_;
  Census census_;
  uint64_t removed_ = 0;
};

// Offers every free page for reuse, also those that a crash has left unaccounted for. Returns how
// many there are.
PageNumber recycle_free_pages(Pager& pager);

}  // namespace ubtree
