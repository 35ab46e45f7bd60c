#pragma once

#include "page/cut.h"
#include "page/packing.h"
#include "tree/census.h"
#include "tree/tree.h"

namespace ubtree {

// Builds an index from the bottom up, in an empty file that nobody else can see.
class Loader {
 public:
  // `grid` is the one that the entries' addresses were made with, and must outlive the loader.
  Loader(const Forest& forest, const Grid& grid, const Fill& fill, Allocator& allocator);

  // Entries must come in key order.
  void add(const Entry& entry);

  Census finish();

 private:
  // The pages of one level that have no parent yet.
  struct Orphans {
    explicit Orphans(Allocator& allocator) : children(allocator) {}
    Vector<Child> children;
  };

  // Between two columns of slabs there is a gap, and a leaf that spanned it would be two boxes.
  bool cuts_at_gaps() const { return forest_.layout().knows_gaps() || grid_->curve().has_slabs(); }

  void cut_leaves(bool last);
  Cut choose_cut(EntrySpan entries);
  Bounds leaf_bounds(EntrySpan entries) const;
  void write_leaf(size_t count, const Key& high);
  void write_parent(unsigned child_level, const Key& high);
  void write_page(unsigned level, const Bounds& bounds);

  Forest forest_;
  const Grid* grid_;
  Allocator* allocator_;
  unsigned least_percent_;
  unsigned most_percent_;
  size_t fanout_;
  unsigned min_fill_;
  size_t room_so_far_ = 0;  // how many entries the leaves so far could have held

  EntryArray pending_;
  Packing packing_;  // of the first pending entries
  size_t most_ = 0;  // how many of them fit a leaf, once one has not
  Key low_ = kFirstKey;
  std::array<Orphans*, kMaxLevels> levels_{};
  Census census_;
  Lengths lengths_;
  Territory territory_ = Territory::nothing();
  Image image_{};
};

}  // namespace ubtree
