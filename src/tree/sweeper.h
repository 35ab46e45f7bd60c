#pragma once

#include "tree/bounder.h"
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

// Upkeep of a tree beside its readers and writers: removes the entries of dead rows, tightens
// bounds, and merges or refills what has grown thin.
//
// It goes by keys, not by page numbers, so an entry cannot escape it by moving to another page.
class Sweeper {
 public:
  // What has been done so far.
  struct Work {
    uint64_t removed = 0;    // entries
    uint64_t tightened = 0;  // pages
    uint64_t moved = 0;      // fences
    uint64_t merged = 0;     // pairs of pages
    uint64_t freed = 0;      // pages
  };

  Sweeper(const Layout& layout, const Fill& fill, Allocator& allocator)
      : fill_(fill),
        contents_(layout, allocator),
        reshaper_(layout, allocator),
        bounder_(layout, allocator),
        thin_(allocator) {}

  // Each retires the generation if it ends up empty, and is not the newest.
  void vacuum(const Tree& tree, DeadRows& dead) { sweep(tree, &dead); }

  // Removes nothing, but moves the fences of a BUB-Tree to wider gaps.
  void reorganize(const Tree& tree);

  const Census& census() const { return census_; }
  const Work& work() const { return work_; }

 private:
  void sweep(const Tree& tree, DeadRows* dead);
  bool sweep_level(const Tree& tree, unsigned level, DeadRows* dead);
  std::optional<Outline> sweep_page(const Tree& tree, const Key& key, unsigned level,
                                    DeadRows* dead);
  void remove_dead(const Tree& tree, const LockedPage& leaf, DeadRows& dead);
  void refill(const Tree& tree, const Key& key);
  bool may_merge(const Tree& tree, const Outline& left, const Outline& right) const;
  std::optional<Outline> merge(const Tree& tree, const Outline& left, const Outline& right);

  Fill fill_;
  Contents contents_;
  Reshaper reshaper_;
  Bounder bounder_;
  Vector<Key> thin_;  // a key of each leaf that was thin when it was swept
  Image image_;
  Census census_;
  Work work_;
};

// Offers every free page for reuse, also those that a crash has left unaccounted for. Returns how
// many there are.
PageNumber recycle_free_pages(Pager& pager);

}  // namespace ubtree
