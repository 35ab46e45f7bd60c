// One generation's tree, and how to find a page in it.
//
// Everything rests on one fact: at any moment, the pages of a generation that have the same level
// divide the keys among them by their fences. So a page number is only ever a hint. A locked page
// whose own head shows the right generation and level, and fences that hold the key, is the right
// page however it was reached. docs/safety.md has the whole argument.
#pragma once

#include "page/inner.h"
#include "page/leaf.h"
#include "space/grid.h"
#include "tree/forest.h"

namespace ubtree {

// The index options that shape pages. They are not stored, and may change at any time.
struct Fill {
  unsigned fillfactor = 90;
  unsigned min_fill = 40;

  // What upkeep leaves in a leaf at least. A build may leave a ninth less than the fillfactor.
  unsigned least() const { return std::min(min_fill, fillfactor - fillfactor / 9); }
  bool is_thin(const Head& leaf) const { return 100U * leaf.count < least() * leaf.capacity; }
};

// What a page said of itself when it was last locked.
struct Outline {
  Head head;
  Bounds bounds;
};

class Tree {
 public:
  // The map must outlive the tree. An insert asks the metapage about whatever is outside
  // `territory`.
  Tree(const Forest& forest, const Generation& generation, const Map& map,
       const Territory& territory = Territory::nothing())
      : forest_(forest), generation_(generation), grid_(map), territory_(territory) {}

  const Forest& forest() const { return forest_; }
  Pager& pager() const { return forest_.pager(); }
  const Layout& layout() const { return forest_.layout(); }
  const Generation& generation() const { return generation_; }
  const Grid& grid() const { return grid_; }
  const Territory& known_territory() const { return territory_; }

  // For the entries that were there when the metapage was read.
  std::optional<Trace> trace(const Region& region) const {
    return Trace::of(grid_, region, generation_.lengths);
  }

  Leaf leaf(const LockedPage& page) const { return {page.body, layout()}; }
  Inner inner(const LockedPage& page) const { return {page.body, layout()}; }
  StoredBounds bounds(const LockedPage& page) const {
    return StoredBounds::own(page.body, layout());
  }
  Outline outline(const LockedPage& page) const { return {page.head(), Bounds::of(bounds(page))}; }
  Head new_head(unsigned level, const KeyRange& fences) const {
    return tree_head(generation_.number, level, fences);
  }

  // Every page that these return is valid.

  // Locks the page of `level` that answers for `key`, or the root if the tree is not that tall.
  // Returns none if the generation has been retired. The caller must hold no page, and be
  // willing to wait.
  LockedPage descend(const Key& key, unsigned level, Access access) const;

  // Locks page `hint`, and returns it if it is the page of `level` that answers for `key`. With
  // no key, any page of that level will do.
  LockedPage try_page(PageNumber hint, const std::optional<Key>& key, unsigned level,
                      Access access) const;

  // The place of the child that answers for `key`, in an inner page that does.
  size_t find_child(const LockedPage& parent, const Key& key, size_t start = 0) const;

  // Locks a child of a page that the caller holds, perhaps together with the child's `sibling`.
  LockedPage lock_child(const LockedPage& parent, size_t i, Access access,
                        PageNumber sibling = kNoPage) const;

  // Reports corruption unless the bounds of a root contain everything.
  void check_root_bounds(const LockedPage& root) const;

  // Appends entries of a leaf, without their addresses.
  void read(const LockedPage& page, const Selection& selection, EntryArray& entries) const;
  void read_all(const LockedPage& page, EntryArray& entries) const;

  void set_addresses(EntryArray& entries) const;

 private:
  LockedPage lock_root(unsigned level, Access access) const;
  bool belongs(const LockedPage& page) const;
  void validate(const LockedPage& page) const;

  Forest forest_;
  Generation generation_;
  Grid grid_;
  Territory territory_;
};

}  // namespace ubtree
