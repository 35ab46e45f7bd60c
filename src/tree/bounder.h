#pragma once

#include "tree/contents.h"

namespace ubtree {

// Changes the bounds of a tree's pages. Each change locks a parent and one child, and writes
// the child's bounds to both in one WAL record. Callers hold no page.
class Bounder {
 public:
  Bounder(const Layout& layout, Allocator& allocator) : contents_(layout, allocator) {}

  // Makes the bounds of the leaf that answers for `entry` hold it. They may have been tightened
  // again by the time that this returns.
  void widen(const Tree& tree, const Entry& entry, const Trend& trend);

  // Shrinks the bounds of the page of `level` that answers for `key` to what it holds. Returns
  // whether they were loose.
  bool tighten(const Tree& tree, const Key& key, unsigned level);

  // The same for a reader, which waits for no exclusive lock. It gives up if the pages stay busy.
  bool tighten_if_free(const Tree& tree, const Key& key, unsigned level);

 private:
  struct Link {
    LockedPage parent;
    LockedPage child;
    size_t place;
  };

  static std::optional<Link> lock_link(const Tree& tree, const Key& key, unsigned level);
  bool tighten_and_unlock(const Tree& tree, const Link& link);
  static void unlock(const Tree& tree, const Link& link);
  std::optional<Bounds> try_widen(const Tree& tree, const Key& key, unsigned level,
                                  const Bounds& needed, const Trend& trend);
  void write(const Tree& tree, const Link& link, const Bounds& bounds);

  Contents contents_;
};

}  // namespace ubtree
