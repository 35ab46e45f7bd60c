#include "tree/inserter.h"

#include "tree/growth.h"

namespace ubtree {

Inserter::Outcome Inserter::insert(const Tree& tree, Entry& entry, const Fill& fill, Trail& trail,
                                   Upkeep& upkeep) {
  tree.grid().place(entry);
  const Lengths lengths = tree.grid().lengths(entry.key.address);
  const bool longest = !tree.generation().lengths.contains(lengths);
  if (longest) tree.forest().cover_lengths(tree.generation().number, lengths);
  const bool outermost = !tree.known_territory().holds(entry.slots(), tree.layout().dimensions);
  if (outermost) tree.forest().cover_point(tree.generation().number, entry.slots());

  // A wide entry may not fit even half a leaf, so splitting is a step of its own.
  for (bool split = false;; tree.pager().check_interrupts()) {
    const LockedPage page = lock_leaf(tree, entry.key, trail);
    if (!page) return Outcome::kRetired;
    if (tree.layout().has_bounds() && !tree.bounds(page).holds(entry)) {
      const Trend trend = trail.in_key_order() ? Trend{~0U, ~0U} : tree.leaf(page).trend();
      tree.pager().unlock(page);
      bounder_.widen(tree, entry, trend);
      continue;
    }
    const bool added = add_to_leaf(tree, page, entry) ||
                       (make_room(tree, page, upkeep) && add_to_leaf(tree, page, entry));
    const Head head = page.head();
    tree.pager().unlock(page);
    if (added) {
      if (split) note_split(tree, entry, trail.in_key_order(), *allocator_);
      note_insert(tree, {page.number, head, entry.key}, fill, trail);
      return split || longest || outermost ? Outcome::kInsertedWithNews : Outcome::kInserted;
    }
    split = reshaper_.split_leaf(tree, head, entry.key, fill) || split;
  }
}

// The last leaf is tried only once. Splits and widening find theirs through the parent, and would
// never make room in a damaged one that claims the keys of another.
LockedPage Inserter::lock_leaf(const Tree& tree, const Key& key, Trail& trail) {
  const PageNumber hint = std::exchange(trail.page, kNoPage);
  if (hint != kNoPage && trail.head.generation == tree.generation().number &&
      trail.head.fences.holds(key)) {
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

bool Inserter::make_room(const Tree& tree, const LockedPage& page, Upkeep& upkeep) {
  constexpr unsigned kMostSkips = 16;
  if (upkeep.judge == nullptr) return false;
  if (upkeep.skips > 0) {
    --upkeep.skips;
    return false;
  }
  const bool made = pruner_.make_room(tree, page, *upkeep.judge);
  upkeep.skips = made ? 0 : std::min(upkeep.failures, kMostSkips);
  upkeep.failures = made ? 0 : upkeep.failures + 1;
  return made;
}

// A load in key order is done with a leaf when it moves on. Passing that leaf's first entries to
// the one before it leaves every page at the fillfactor, wherever the splits happened to fall.
void Inserter::note_insert(const Tree& tree, Trail latest, const Fill& fill, Trail& trail) {
  const bool in_order = latest.head.generation == trail.head.generation && latest.key > trail.key;
  const bool same_leaf = latest.head.fences.low == trail.head.fences.low;
  if (in_order && !same_leaf && trail.in_key_order()) {
    reshaper_.top_up(tree, trail.head.fences.low, fill);
  }
  latest.ascending = in_order && same_leaf ? trail.ascending + 1 : 0;
  trail = latest;
}

}  // namespace ubtree
