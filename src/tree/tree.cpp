#include "tree/tree.h"

namespace ubtree {

bool Tree::belongs(const LockedPage& page) const {
  return page.head().kind == PageKind::kTree && page.head().generation == generation_.number;
}

void Tree::validate(const LockedPage& page) const {
  const unsigned level = page.head().level;
  if (level >= kMaxLevels || !(level == 0 ? leaf(page).valid() : inner(page).valid())) {
    pager().corrupt(page.number, "Its header is inconsistent.");
  }
}

// The root is locked with `access` if it is the page that was asked for.
LockedPage Tree::lock_root(unsigned level, Access access) const {
  LockedPage root = pager().lock(generation_.root, Access::kShared);
  if (access == Access::kExclusive && belongs(root) && root.head().level <= level) {
    pager().unlock(root);
    root = pager().lock(generation_.root, access);
  }
  if (!belongs(root)) {
    pager().unlock(root);
    forest_.expect_retired(generation_.number, generation_.root);
    return {};
  }
  if (root.head().fences != kAllKeys) {
    pager().corrupt(root.number, "It is a root, but does not answer for all keys.");
  }
  validate(root);
  return root;
}

LockedPage Tree::try_page(PageNumber hint, const std::optional<Key>& key, unsigned level,
                          Access access) const {
  const LockedPage page = pager().lock(hint, access);
  if (!page) return page;
  if (!belongs(page) || page.head().level != level || (key && !page.head().fences.holds(*key))) {
    pager().unlock(page);
    return {};
  }
  validate(page);
  return page;
}

size_t Tree::find_child(const LockedPage& parent, const Key& key, size_t start) const {
  const size_t i = inner(parent).find(key, start);
  if (!inner(parent).fences(i).holds(key)) {
    pager().corrupt(parent.number, "Its children are out of order.");
  }
  return i;
}

LockedPage Tree::lock_child(const LockedPage& parent, size_t i, Access access,
                            PageNumber sibling) const {
  const Inner children = inner(parent);
  const PageNumber number = children.page(i);
  // Locking a page twice would hang for ever, and so might locking the metapage out of order.
  if (number == parent.number || number == sibling || number == kMetaPage ||
      number == generation_.root || children.fences(i).empty()) {
    pager().corrupt(parent.number, "It lists an impossible child.");
  }
  const LockedPage child = pager().lock(number, access);
  if (!child) return child;
  if (!belongs(child) || child.head().level + 1 != parent.head().level ||
      child.head().fences != children.fences(i) || bounds(child) != children.bounds(i)) {
    pager().corrupt(number, "It is not the page that its parent promises.");
  }
  validate(child);
  return child;
}

// The first attempt holds one page at a time, and may be overtaken by a split or a merge. The
// second holds each parent until it has the child, so it cannot be: whatever does not match then is
// damage, and that is why a damaged tree cannot keep a reader going round for ever.
LockedPage Tree::descend(const Key& key, unsigned level, Access access) const {
  for (bool hold_parent = false;; hold_parent = true) {
    LockedPage page = lock_root(level, access);
    if (!page) return page;
    while (page && page.head().level > level) {
      const LockedPage parent = page;
      const unsigned child_level = parent.head().level - 1;
      const Access child_access = child_level == level ? access : Access::kShared;
      const size_t i = find_child(parent, key);
      if (hold_parent) {
        page = lock_child(parent, i, child_access);
        pager().unlock(parent);
      } else {
        const PageNumber hint = inner(parent).page(i);
        pager().unlock(parent);
        page = try_page(hint, key, child_level, child_access);
      }
    }
    if (page) return page;
  }
}

void Tree::check_root_bounds(const LockedPage& root) const {
  if (layout().has_bounds() && !outline(root).bounds.contains(layout(), Bounds::everything())) {
    pager().corrupt(root.number, "It is a root, but its bounds leave something out.");
  }
}

void Tree::read(const LockedPage& page, const Selection& selection, EntryArray& entries) const {
  if (!leaf(page).read(selection, entries)) {
    pager().corrupt(page.number, "An entry lies outside the extent of its column.");
  }
}

void Tree::read_all(const LockedPage& page, EntryArray& entries) const {
  Selection selection;
  selection.select_all(page.head().count);
  read(page, selection, entries);
}

void Tree::set_addresses(EntryArray& entries) const {
  for (size_t i = 0; i < entries.size(); ++i) {
    entries[i].key.address = grid_.address(entries[i].slots());
  }
}

}  // namespace ubtree
