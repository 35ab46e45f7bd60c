#pragma once

#include <optional>

#include "tree/tree.h"

namespace ubtree {

// Visits, in key order, the leaves of a tree that hold entries of a region.
//
// Between two leaves it holds no lock and no pin, only a stack of key ranges still to be read. The
// ranges are disjoint and each is read once, whatever happens to the pages meanwhile. So an entry
// that stays in the tree is returned exactly once.
class Cursor {
 public:
  Cursor(const Layout& layout, Allocator& allocator)
      : pending_(allocator), scratch_(layout.slots, allocator) {}

  // The tree and the region must not change until the cursor has ended or starts again.
  void start(const Tree& tree, const Region& region);

  // Returns the next such leaf, locked for reading, and the entries in selection(). Returns none at
  // the end. The caller unlocks the leaf before it asks for another.
  LockedPage next();

  const Selection& selection() const { return selection_; }

 private:
  // Keys still to be read, and the page that answered for them when its parent was read.
  struct Visit {
    KeyRange keys;
    PageNumber hint;
    unsigned level;
  };

  LockedPage open(const Visit& visit) const;
  void push_children(const LockedPage& page, const KeyRange& keys);
  void select(const LockedPage& page, const KeyRange& keys);

  const Tree* tree_ = nullptr;
  const Region* region_ = nullptr;
  std::optional<Trace> trace_;
  Vector<Visit> pending_;
  EntryArray scratch_;
  Selection selection_;
};

}  // namespace ubtree
