#include "tree/sweeper.h"

#include "tree/read_ahead.h"

namespace ubtree {

void Sweeper::reorganize(const Tree& tree) {
  for (Key key = kFirstKey; tree.layout().knows_gaps() && key != kEndKey;) {
    tree.pager().check_interrupts();
    const LockedPage page = tree.descend(key, 0, Access::kShared);
    if (!page) return;
    const KeyRange fences = page.head().fences;
    tree.pager().unlock(page);
    work_.moved += reshaper_.move_to_gap(tree, fences.low, fill_) ? 1 : 0;
    key = fences.high;
  }
  sweep(tree, nullptr);
}

void Sweeper::sweep(const Tree& tree, DeadRows* dead) {
  const uint64_t entries_before = census_.entries();
  thin_.clear();
  unsigned level = 0;
  while (sweep_level(tree, level, dead)) ++level;

  // Refilling can merge leaves, which thins their parents, whose merging gives leaves new siblings.
  for (uint64_t merged = ~work_.merged; !thin_.empty() && merged != work_.merged;) {
    merged = work_.merged;
    for (const Key& key : thin_) refill(tree, key);
    for (level = 1; merged != work_.merged && sweep_level(tree, level, nullptr);) ++level;
  }
  for (; reshaper_.shorten(tree); ++work_.freed) tree.pager().check_interrupts();
  if (census_.entries() == entries_before) {
    work_.freed += tree.forest().retire_if_empty(tree.generation().number);
  }
}

// Returns whether the tree has such a level. A page is merged only when the one after it has been
// seen too, so that it can join the nearer of its neighbours.
bool Sweeper::sweep_level(const Tree& tree, unsigned level, DeadRows* dead) {
  std::optional<Outline> left;
  std::optional<Outline> middle;
  ReadAhead read_ahead(tree, level);
  for (Key key = kFirstKey; key != kEndKey;) {
    read_ahead.reach(key);
    const std::optional<Outline> right = sweep_page(tree, key, level, dead);
    if (!right) return false;
    // A merged page may reach past this one by now. What lies beyond is still to be swept.
    key = right->head.fences.high;

    if (left && middle && may_merge(tree, *left, *middle)) {
      const bool right_is_nearer =
          gap_between(middle->bounds, right->bounds) < gap_between(left->bounds, middle->bounds);
      if (const auto merged = right_is_nearer ? merge(tree, *middle, *right) : std::nullopt) {
        middle = merged;
        continue;
      }
      if (const auto merged = merge(tree, *left, *middle)) middle = merged;
    }
    left = std::exchange(middle, right);
  }
  if (left && middle) merge(tree, *left, *middle);
  return true;
}

// None if the tree has no such level.
std::optional<Outline> Sweeper::sweep_page(const Tree& tree, const Key& key, unsigned level,
                                           DeadRows* dead) {
  tree.pager().check_interrupts();
  const bool removing = level == 0 && dead != nullptr;
  const LockedPage page = tree.descend(key, level, removing ? Access::kExclusive : Access::kShared);
  if (!page) return std::nullopt;
  contents_.load(tree, page);
  if (removing) remove_dead(tree, page, *dead);
  Outline outline = tree.outline(page);
  tree.pager().unlock(page);
  if (outline.head.level < level) return std::nullopt;
  if (level == 0) census_.count_leaf(contents_.entries());
  if (level == 0 && fill_.is_thin(outline.head)) thin_.push_back(outline.head.fences.low);

  if (tree.layout().has_bounds()) {
    contents_.address_for_bounds(tree);
    const Bounds tight = contents_.tight_bounds();
    if (!tight.contains(tree.layout(), outline.bounds) && bounder_.tighten(tree, key, level)) {
      ++work_.tightened;
    }
    outline.bounds = tight;
  }
  return outline;
}

void Sweeper::remove_dead(const Tree& tree, const LockedPage& leaf, DeadRows& dead) {
  contents_.entries().erase_if([&](const Entry& entry) { return dead.is_dead(entry.key.row); });
  if (contents_.size() == leaf.head().count) return;

  work_.removed += leaf.head().count - contents_.size();
  contents_.rewrite(tree, leaf, image_);
  tree.pager().write({{leaf, &image_}});
}

// Two leaves that have been merged may still be thin.
void Sweeper::refill(const Tree& tree, const Key& key) {
  using Evening = Reshaper::Evening;
  for (Evening done = Evening::kMerged; done == Evening::kMerged;) {
    tree.pager().check_interrupts();
    const LockedPage page = tree.descend(key, 0, Access::kShared);
    if (!page) return;
    const Head head = page.head();
    tree.pager().unlock(page);
    if (!fill_.is_thin(head)) return;
    done = reshaper_.even_out(tree, head.fences.low, fill_);
    if (done == Evening::kNone && head.fences.high != kEndKey) {
      done = reshaper_.even_out(tree, head.fences.high, fill_);
    }
    work_.moved += done == Evening::kMoved ? 1 : 0;
    work_.merged += done == Evening::kMerged ? 1 : 0;
    work_.freed += done == Evening::kMerged ? 1 : 0;
  }
}

// Only a guess, which saves locking pages that are plainly too full.
bool Sweeper::may_merge(const Tree& tree, const Outline& left, const Outline& right) const {
  const Head& a = left.head;
  const Head& b = right.head;
  const size_t capacity =
      b.level == 0 ? std::max(a.capacity, b.capacity) : Inner::capacity(tree.layout());
  return a.count == 0 || b.count == 0 || 100U * (a.count + b.count) <= fill_.fillfactor * capacity;
}

std::optional<Outline> Sweeper::merge(const Tree& tree, const Outline& left, const Outline& right) {
  if (!may_merge(tree, left, right)) return std::nullopt;
  const Key& fence = right.head.fences.low;
  const std::optional<Outline> merged = reshaper_.merge(tree, fence, right.head.level, fill_);
  if (!merged) return merged;

  // The pages below, on either side of that fence, have only now become siblings.
  unsigned level = right.head.level;
  do {
    ++work_.merged;
    ++work_.freed;
  } while (level > 0 && reshaper_.merge(tree, fence, --level, fill_));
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
