#include "tree/reshaper.h"

#include "page/packing.h"

namespace ubtree {
namespace {

// Whether the last entries of a leaf, and now `waiting`, have come in key order.
bool arriving_in_order(const EntryArray& entries, Key waiting) {
  constexpr size_t kEvidence = 12;
  if (entries.size() < kEvidence) return false;
  for (size_t i = entries.size(); i-- > entries.size() - kEvidence; waiting = entries[i].key) {
    if (entries[i].key > waiting) return false;
  }
  return true;
}

// A little leeway below `most` for a short separator.
CutWindow up_to(size_t most) { return {most - most / 32, most}; }

}  // namespace

bool Reshaper::split_leaf(const Tree& tree, const Head& seen, const Key& waiting,
                          const Fill& fill) {
  unsigned level = 0;
  Split outcome = try_split(tree, level, seen, waiting, fill);
  while (outcome == Split::kParentFull) outcome = try_split(tree, ++level, seen, waiting, fill);
  return outcome == Split::kDone && level == 0;
}

Reshaper::Split Reshaper::try_split(const Tree& tree, unsigned level, const Head& seen,
                                    const Key& waiting, const Fill& fill) {
  const LockedPage top = tree.descend(waiting, level + 1, Access::kExclusive);
  if (!top) return Split::kNotNeeded;
  const bool is_root = top.head().level <= level;
  const size_t place = is_root ? 0 : tree.find_child(top, waiting);
  const LockedPage page = is_root ? top : tree.lock_child(top, place, Access::kExclusive);

  const Head& head = page.head();
  const bool needed = head.level == level && head.count >= 2 &&
                      (level == 0 ? head.fences == seen.fences && head.count >= seen.count
                                  : tree.inner(page).full());
  Split outcome = Split::kDone;
  if (!needed) {
    outcome = Split::kNotNeeded;
  } else if (!is_root && tree.inner(top).full()) {
    outcome = Split::kParentFull;
  } else {
    contents_.load(tree, page);
    const Cut cut = choose_cut(tree, waiting, fill);
    if (is_root) {
      split_root(tree, top, cut);
    } else {
      split_child(tree, top, place, page, cut);
    }
  }
  if (!is_root) tree.pager().unlock(page);
  tree.pager().unlock(top);
  return outcome;
}

Cut Reshaper::choose_cut(const Tree& tree, const Key& waiting, const Fill& fill) {
  contents_.address(tree);
  const EntryArray& entries = contents_.entries();
  const bool in_order = arriving_in_order(entries, waiting);
  contents_.order(tree);

  // A load in key order will not come back to the keys it has passed.
  if (in_order) {
    const size_t full =
        std::min(fitting_prefix(tree.layout(), entries, fill.fillfactor), entries.size() - 1);
    if (entries[full].key < waiting) return contents_.cut(up_to(full));
  }
  return contents_.cut(CutWindow::around_middle(contents_.size(), fill.min_fill));
}

// The root keeps its page, so the metapage need not know.
void Reshaper::split_root(const Tree& tree, const LockedPage& root, const Cut& cut) {
  Pager& pager = tree.pager();
  const LockedPage left = pager.allocate();
  const LockedPage right = pager.allocate();
  const std::array children{contents_.write_left(tree, cut, left, left_image_),
                            contents_.write_right(tree, cut, right, right_image_)};
  Inner::write(tree.layout(), tree.new_head(contents_.level() + 1, kAllKeys), children,
               start_image(root, parent_image_));
  pager.write({{root, &parent_image_}, {left, &left_image_}, {right, &right_image_}});
  pager.unlock(right);
  pager.unlock(left);
}

void Reshaper::split_child(const Tree& tree, const LockedPage& parent, size_t place,
                           const LockedPage& child, const Cut& cut) {
  const LockedPage right = tree.pager().allocate();
  family_.load(tree, parent);
  family_.children().insert(place + 1, {});
  write_parted(tree, {parent, child, right, place + 1}, cut);
  tree.pager().unlock(right);
}

// Requires family_ to have a place for both siblings.
void Reshaper::write_parted(const Tree& tree, const Siblings& siblings, const Cut& cut) {
  Vector<Child>& children = family_.children();
  children[siblings.place - 1] = contents_.write_left(tree, cut, siblings.left, left_image_);
  children[siblings.place] = contents_.write_right(tree, cut, siblings.right, right_image_);
  write_family(tree, siblings);
}

// Requires the entries' addresses in a BUB-Tree.
void Reshaper::write_merged(const Tree& tree, const Siblings& siblings) {
  const Bounds bounds = contents_.tight_bounds();
  family_.load(tree, siblings.parent);
  family_.children().erase(siblings.place);
  family_.children()[siblings.place - 1].bounds = bounds;
  contents_.write(tree, bounds, start_image(siblings.left, left_image_));
  right_image_.assign(Head{});
  write_family(tree, siblings);
}

void Reshaper::write_family(const Tree& tree, const Siblings& siblings) {
  family_.rewrite(tree, siblings.parent, parent_image_);
  tree.pager().write({{siblings.parent, &parent_image_},
                      {siblings.left, &left_image_},
                      {siblings.right, &right_image_}});
}

void Reshaper::load_both(const Tree& tree, const Siblings& siblings) {
  contents_.load(tree, siblings.left);
  contents_.load_right_neighbour(tree, siblings.right);
}

std::optional<Reshaper::Siblings> Reshaper::lock_siblings(const Tree& tree, const Key& fence,
                                                          unsigned level) {
  const LockedPage parent = tree.descend(fence, level + 1, Access::kExclusive);
  if (!parent) return std::nullopt;
  const size_t place = parent.head().level > level ? tree.find_child(parent, fence) : 0;
  if (place == 0 || tree.inner(parent).low(place) != fence) {
    tree.pager().unlock(parent);
    return std::nullopt;
  }
  const LockedPage left = tree.lock_child(parent, place - 1, Access::kExclusive);
  const LockedPage right = tree.lock_child(parent, place, Access::kExclusive, left.number);
  return Siblings{parent, left, right, place};
}

void Reshaper::unlock(const Tree& tree, const Siblings& siblings) {
  const bool freed = siblings.right.head().kind == PageKind::kFree;
  tree.pager().unlock(siblings.right);
  tree.pager().unlock(siblings.left);
  tree.pager().unlock(siblings.parent);
  if (freed) tree.pager().recycle(siblings.right.number);
}

std::optional<Outline> Reshaper::merge(const Tree& tree, const Key& fence, unsigned level,
                                       const Fill& fill) {
  const std::optional<Siblings> siblings = lock_siblings(tree, fence, level);
  if (!siblings) return std::nullopt;
  load_both(tree, *siblings);

  std::optional<Outline> merged;
  const bool one_is_empty = siblings->left.head().count == 0 || siblings->right.head().count == 0;
  if (contents_.fits(one_is_empty ? 100 : fill.fillfactor)) {
    contents_.address_for_bounds(tree);
    write_merged(tree, *siblings);
    merged = tree.outline(siblings->left);
  }
  unlock(tree, *siblings);
  return merged;
}

bool Reshaper::move_to_gap(const Tree& tree, const Key& fence, const Fill& fill) {
  const std::optional<Siblings> siblings = lock_siblings(tree, fence, 0);
  if (!siblings) return false;
  load_both(tree, *siblings);
  contents_.address(tree);
  contents_.order(tree);

  // Each page keeps min_fill of what it can hold, or what it has. The widest gap of such a window
  // is the widest of the next window too, or gives way to a wider one: moves come to an end.
  const auto kept = [&](const LockedPage& page) {
    return std::min<size_t>(page.head().count, page.head().capacity * fill.min_fill / 100 + 1);
  };
  const EntryArray& entries = contents_.entries();
  std::optional<Cut> cut;
  if (kept(siblings->left) > 0 && kept(siblings->right) > 0) {
    cut = contents_.cut_at_gap({kept(siblings->left), entries.size() - kept(siblings->right)});
  }
  const auto fits = [&](size_t start, size_t end) {
    return Packing(tree.layout(), EntrySpan(entries, start, end)).fits();
  };
  const bool moved = cut && cut->left_count != siblings->left.head().count &&
                     fits(0, cut->left_count) && fits(cut->left_count, entries.size());
  if (moved) {
    family_.load(tree, siblings->parent);
    write_parted(tree, *siblings, *cut);
  }
  unlock(tree, *siblings);
  return moved;
}

Reshaper::Evening Reshaper::even_out(const Tree& tree, const Key& fence, const Fill& fill) {
  const std::optional<Siblings> siblings = lock_siblings(tree, fence, 0);
  if (!siblings) return Evening::kNone;
  Evening done = Evening::kNone;
  if (fill.is_thin(siblings->left.head()) || fill.is_thin(siblings->right.head())) {
    load_both(tree, *siblings);
    contents_.address(tree);
    contents_.order(tree);
    const Layout& layout = tree.layout();
    const EntryArray& entries = contents_.entries();
    const size_t count = entries.size();
    const CutWindow window{
        std::max(fitting_prefix(layout, entries, fill.least()) + 1,
                 count - fitting_suffix(layout, entries, 100)),
        std::min(std::max(count - fitting_suffix(layout, entries, fill.least()), size_t{1}) - 1,
                 fitting_prefix(layout, entries, 100))};
    if (contents_.fits(window.fewest > window.most ? 100 : fill.fillfactor)) {
      write_merged(tree, *siblings);
      done = Evening::kMerged;
    } else if (window.fewest <= window.most) {
      family_.load(tree, siblings->parent);
      write_parted(tree, *siblings, contents_.cut(window));
      done = Evening::kMoved;
    }
  }
  unlock(tree, *siblings);
  return done;
}

void Reshaper::top_up(const Tree& tree, const Key& fence, const Fill& fill) {
  constexpr unsigned kCloseEnough = 5;  // percent
  const std::optional<Siblings> siblings = lock_siblings(tree, fence, 0);
  if (!siblings) return;

  const Head left = siblings->left.head();
  if (100U * left.count < (fill.fillfactor - kCloseEnough) * left.capacity) {
    load_both(tree, *siblings);
    contents_.address(tree);
    contents_.order(tree);
    const size_t full = fitting_prefix(tree.layout(), contents_.entries(), fill.fillfactor);
    if (full == contents_.size()) {
      write_merged(tree, *siblings);
    } else if (up_to(full).fewest > left.count) {
      family_.load(tree, siblings->parent);
      write_parted(tree, *siblings, contents_.cut(up_to(full)));
    }
  }
  unlock(tree, *siblings);
}

bool Reshaper::shorten(const Tree& tree) {
  Pager& pager = tree.pager();
  const LockedPage root = tree.descend(kFirstKey, kMaxLevels, Access::kExclusive);
  if (!root) return false;
  if (root.head().level == 0 || root.head().count > 1) {
    pager.unlock(root);
    return false;
  }
  const LockedPage child = tree.lock_child(root, 0, Access::kExclusive);
  contents_.load(tree, child);
  contents_.write(tree, Bounds::everything(), start_image(root, parent_image_));
  left_image_.assign(Head{});
  pager.write({{root, &parent_image_}, {child, &left_image_}});
  pager.unlock(child);
  pager.unlock(root);
  pager.recycle(child.number);
  return true;
}

}  // namespace ubtree
