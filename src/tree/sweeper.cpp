#include "tree/sweeper.h"

namespace ubtree {

void Sweeper::sweep(const Tree& tree, DeadRows& dead) {
  unsigned level = 0;
  while (sweep_level(tree, level, dead)) ++level;
  while (reshaper_.shorten(tree)) tree.pager().check_interrupts();
}

// Returns whether the tree has such a level.
bool Sweeper::sweep_level(const Tree& tree, unsigned level, DeadRows& dead) {
  std::optional<Head> previous;
  for (Key key = kFirstKey; key != kEndKey;) {
    tree.pager().check_interrupts();
    const LockedPage page =
        tree.descend(key, level, level == 0 ? Access::kExclusive : Access::kShared);
    if (!page) return false;
    if (level == 0) sweep_leaf(tree, page, dead);
    const Head head = page.head();
    tree.pager().unlock(page);
    if (head.level < level) return false;

    // The merged page may reach past this one by now. What lies beyond is still to be swept.
    key = head.fences.high;
    if (previous) previous = merge(tree, *previous, head);
    if (!previous) previous = head;
  }
  return true;
}

void Sweeper::sweep_leaf(const Tree& tree, const LockedPage& page, DeadRows& dead) {
  contents_.load(tree, page);
  contents_.entries().erase_if([&](const Entry& entry) { return dead.is_dead(entry.key.row); });
  census_.count_leaf(contents_.entries());
  if (contents_.size() == page.head().count) return;

  removed_ += page.head().count - contents_.size();
  contents_.write(tree, start_image(page, image_));
  tree.pager().write({{page, &image_}});
}

std::optional<Head> Sweeper::merge(const Tree& tree, const Head& left, const Head& right) {
  const size_t capacity =
      right.level == 0 ? std::max(left.capacity, right.capacity) : Inner::capacity(tree.layout());
  const size_t together = left.count + right.count;
  if (left.count > 0 && right.count > 0 && 100 * together > fill_.fillfactor * capacity) {
    return std::nullopt;
  }
  const Key& fence = right.fences.low;
  const std::optional<Head> merged = reshaper_.merge(tree, fence, right.level, fill_);

  // The pages below, on either side of that fence, have only now become siblings.
  bool siblings = merged.has_value();
  for (unsigned level = right.level; siblings && level > 0; --level) {
    siblings = reshaper_.merge(tree, fence, level - 1, fill_).has_value();
  }
  return merged;
}

PageNumber recycle_free_pages(Pager& pager) {
  PageNumber free_pages = 0;
  const PageNumber end = pager.page_count();
  for (PageNumber number = kMetaPage + 1; number < end; ++number) {
    pager.check_interrupts();
    const LockedPage page = pager.lock(number, Access::kShared);
    const bool free = page.head().kind == PageKind::kFree;
    pager.unlock(page);
    if (free) {
      pager.recycle(number);
      ++free_pages;
    }
  }
  return free_pages;
}

}  // namespace ubtree
