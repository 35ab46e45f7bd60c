#include "tree/inserter.h"

#include "tree/growth.h"

namespace ubtree {

Inserter::Outcome Inserter::insert(const Tree& tree, Entry& entry, const Fill& fill) {
  tree.grid().place(entry);
  const Lengths lengths = tree.grid().lengths(entry.key.address);
  const bool longest = !tree.generation().lengths.contains(lengths);
  if (longest) tree.forest().cover_lengths(tree.generation().number, lengths);

  // A wide entry may not fit even half a leaf, so splitting is a step of its own.
  for (bool split = false;; tree.pager().check_interrupts()) {
    const LockedPage page = lock_leaf(tree, entry.key);
    if (!page) return Outcome::kRetired;
    if (tree.layout().bounded != 0 && !tree.bounds(page).holds(entry)) {
      const Trend trend = in_key_order() ? Trend{~0U, ~0U} : tree.leaf(page).trend();
      tree.pager().unlock(page);
      bounder_.widen(tree, entry, trend);
      continue;
    }
    const bool added = add_to_leaf(tree, page, entry);
    const Head head = page.head();
    tree.pager().unlock(page);
    if (added) {
      if (split) note_split(tree, entry, in_key_order(), *allocator_);
      note_insert(tree, page.number, head, entry.key, fill);
      return split || longest ? Outcome::kInsertedWithNews : Outcome::kInserted;
    }
    split = reshaper_.split_leaf(tree, head, entry.key, fill) || split;
  }
}

// The last leaf is tried only once. Splits and widening find theirs through the parent, and would
// never make room in a damaged one that claims the keys of another.
LockedPage Inserter::lock_leaf(const Tree& tree, const Key& key) {
  const PageNumber hint = std::exchange(last_page_, kNoPage);
  if (hint != kNoPage && last_head_.generation == tree.generation().number &&
      last_head_.fences.holds(key)) {
    const LockedPage page = tree.try_page(hint, key, 0, Access::kExclusive);
    if (page) return page;
  }
  return tree.descend(key, 0, Access::kExclusive);
}

bool Inserter::add_to_leaf(const Tree& tree, const LockedPage& page, const Entry& entry) {
  Patch patch;
  if (tree.leaf(page).append(entry, patch)) {
    tree.pager().patch({{page, &patch}});
    return true;
  }
  // Narrower columns might squeeze some more into a full leaf, but would rewrite all of it only to
  // put the split off.
  if (page.head().count >= std::max<size_t>(page.head().capacity, 2)) return false;

  contents_.load(tree, page);
  contents_.entries().append(entry);
  if (!contents_.fits()) return false;
  contents_.rewrite(tree, page, image_);
  tree.pager().write({{page, &image_}});
  return true;
}

// A load in key order is done with a leaf when it moves on. Passing that leaf's first entries to
// the one before it leaves every page at the fillfactor, wherever the splits happened to fall.
void Inserter::note_insert(const Tree& tree, PageNumber page, const Head& head, const Key& key,
                           const Fill& fill) {
  const bool in_order = head.generation == last_head_.generation && key > last_key_;
  const bool same_leaf = head.fences.low == last_head_.fences.low;
  if (in_order && !same_leaf && in_key_order()) {
    reshaper_.top_up(tree, last_head_.fences.low, fill);
  }
  ascending_ = in_order && same_leaf ? ascending_ + 1 : 0;
  last_page_ = page;
  last_head_ = head;
  last_key_ = key;
}

}  // namespace ubtree
