#pragma once

#include "tree/contents.h"

namespace ubtree {

// Changes the structure of a tree. Each change locks a parent and then its children from left to
// right, and is one WAL record from a whole tree to a whole tree.
//
// Callers hold no page, so what they saw may have changed. Each method looks again, and does
// nothing if its reason is gone.
class Reshaper {
 public:
  Reshaper(const Layout& layout, Allocator& allocator)
      : contents_(layout, allocator), family_(layout, allocator) {}

  // Splits the leaf that had the head `seen` and no room for key `waiting`. Returns whether it did;
  // it may have split a page above instead.
  bool split_leaf(const Tree& tree, const Head& seen, const Key& waiting, const Fill& fill);

  // Merges the pages of `level` that meet at `fence`, if they have the same parent, and one is
  // empty or both fit a page at the fillfactor. Returns the merged page.
  std::optional<Outline> merge(const Tree& tree, const Key& fence, unsigned level,
                               const Fill& fill);

  // Moves `fence` between two leaves of a BUB-Tree to a wider gap. Returns whether there was one.
  bool move_to_gap(const Tree& tree, const Key& fence, const Fill& fill);

  // Brings both leaves at `fence` to the least fill, if one is thin: by moving entries over, or by
  // merging them if they have too few for two.
  enum class Evening : uint8_t { kNone, kMoved, kMerged };
  Evening even_out(const Tree& tree, const Key& fence, const Fill& fill);

  // Moves entries across `fence` into the leaf on its left, until that is at the fillfactor.
  void top_up(const Tree& tree, const Key& fence, const Fill& fill);

  // Moves an only child into the root. Returns whether there was one.
  bool shorten(const Tree& tree);

 private:
  struct Siblings {
    LockedPage parent;
    LockedPage left;
    LockedPage right;
    size_t place;  // the right one's, in the parent
  };

  enum class Split : uint8_t { kDone, kNotNeeded, kParentFull };

  Split try_split(const Tree& tree, unsigned level, const Head& seen, const Key& waiting,
                  const Fill& fill);
  Cut choose_cut(const Tree& tree, const Key& waiting, const Fill& fill);
  void split_root(const Tree& tree, const LockedPage& root, const Cut& cut);
  void split_child(const Tree& tree, const LockedPage& parent, size_t place,
                   const LockedPage& child, const Cut& cut);

  static std::optional<Siblings> lock_siblings(const Tree& tree, const Key& fence, unsigned level);
  static void unlock(const Tree& tree, const Siblings& siblings);
  void load_both(const Tree& tree, const Siblings& siblings);
  void write_family(const Tree& tree, const Siblings& siblings);
  void write_merged(const Tree& tree, const Siblings& siblings);
  void write_parted(const Tree& tree, const Siblings& siblings, const Cut& cut);

  Contents contents_;  // of the pages that are split or joined
  Contents family_;    // of their parent
  Image parent_image_;
  Image left_image_;
  Image right_image_;
};

}  // namespace ubtree
