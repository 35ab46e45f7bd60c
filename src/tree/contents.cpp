#include "tree/contents.h"

#include "page/packing.h"

namespace ubtree {

void Contents::load(const Tree& tree, const LockedPage& page) {
  page_ = page.number;
  level_ = page.head().level;
  fences_.low = page.head().fences.low;
  entries_.clear();
  children_.clear();
  load_right_neighbour(tree, page);
}

void Contents::load_right_neighbour(const Tree& tree, const LockedPage& page) {
  fences_.high = page.head().fences.high;
  if (level_ == 0) {
    tree.read_all(page, entries_);
  } else {
    tree.inner(page).read(children_);
  }
}

bool Contents::fits(unsigned percent) const {
  if (level_ == 0) return Packing(layout_, entries_).fits(percent);
  return 100 * children_.size() <= percent * Inner::capacity(layout_);
}

void Contents::order(const Tree& tree) {
  if (level_ == 0) {
    order_.sort(entries_, nullptr);
    spare_.clear();
    for (size_t rank = 0; rank < size(); ++rank) spare_.append(entries_[order_[rank]]);
    for (size_t rank = 0; rank < size(); ++rank) entries_.assign(rank, spare_[rank]);
  } else if (children_[0].low != fences_.low) {
    tree.pager().corrupt(page_, "Its first child does not start at its low fence.");
  }
  const auto key = [&](size_t i) { return level_ == 0 ? entries_[i].key : children_[i].low; };
  for (size_t i = 0; i < size(); ++i) {
    if (!fences_.holds(key(i))) tree.pager().corrupt(page_, "It holds a key outside its fences.");
    if (i > 0 && key(i) <= key(i - 1)) {
      tree.pager().corrupt(
          page_, level_ == 0 ? "It holds the same entry twice." : "Its children are out of order.");
    }
  }
}

Cut Contents::cut(CutWindow window) const {
  if (const std::optional<Cut> gap = cut_at_gap(window)) return *gap;
  return level_ == 0 ? cut_entries(entries_, window) : cut_children(children_, window);
}

std::optional<Cut> Contents::cut_at_gap(CutWindow window) const {
  if (!layout_.knows_gaps()) return std::nullopt;
  return level_ == 0 ? cut_entries_at_gap(entries_, window)
                     : cut_children_at_gap(children_, window);
}

Bounds Contents::tight_bounds(size_t start, size_t end) const {
  if (level_ == 0) return Bounds::of(layout_, EntrySpan(entries_, start, end));
  return bounds_of(layout_, {children_.data() + start, end - start});
}

void Contents::rewrite(const Tree& tree, const LockedPage& page, Image& image) const {
  write(tree, Bounds::of(tree.bounds(page)), start_image(page, image));
}

Child Contents::write_child(const Tree& tree, size_t start, size_t end, const KeyRange& fences,
                            const LockedPage& page, Image& image) const {
  const Child child{fences.low, page.number, tight_bounds(start, end)};
  write(tree, start, end, fences, child.bounds, start_image(page, image));
  return child;
}

void Contents::write(const Tree& tree, size_t start, size_t end, const KeyRange& fences,
                     const Bounds& bounds, Image& image) const {
  const Head head = tree.new_head(level_, fences);
  bounds.store_as_own(layout_, image.data());
  if (level_ > 0) {
    Inner::write(layout_, head, {children_.data() + start, end - start}, image);
    return;
  }
  const EntrySpan part(entries_, start, end);
  Packing packing(layout_, part);
  // Part of what one page held always fits, unless the page understated its widths.
  if (!packing.fits()) tree.pager().corrupt(page_, "Its entries do not fit a page.");
  packing.write(head, part, Room::kToSpare, image);
}

}  // namespace ubtree
