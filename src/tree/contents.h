#pragma once

#include "page/cut.h"
#include "space/key_order.h"
#include "tree/tree.h"

namespace ubtree {

// What one page holds, or two neighbours together, in private memory: entries or children. Lets a
// change of structure be written once for leaves and inner pages.
class Contents {
 public:
  Contents(const Layout& layout, Allocator& allocator)
      : layout_(layout),
        entries_(layout.all_slots(), allocator),
        spare_(layout.all_slots(), allocator),
        order_(allocator),
        children_(allocator) {}

  void load(const Tree& tree, const LockedPage& page);
  void load_right_neighbour(const Tree& tree, const LockedPage& page);

  unsigned level() const { return level_; }
  const KeyRange& fences() const { return fences_; }
  size_t size() const { return level_ == 0 ? entries_.size() : children_.size(); }
  EntryArray& entries() { return entries_; }
  Vector<Child>& children() { return children_; }

  // Whether all of it fills one page to at most `percent`.
  bool fits(unsigned percent = 100) const;

  // Gives entries their addresses, in the order they have.
  void address(const Tree& tree) { tree.set_addresses(entries_); }

  // The same, if bounds need them.
  void address_for_bounds(const Tree& tree) {
    if (layout_.knows_gaps()) address(tree);
  }

  // Puts addressed entries in key order. Reports corruption of the page first loaded unless the
  // keys, or the children's fences, are then distinct and within the fences.
  void order(const Tree& tree);

  // These require order(). A BUB-Tree cuts at a gap if there is one.
  Cut cut(CutWindow window) const;
  std::optional<Cut> cut_at_gap(CutWindow window) const;

  // The least bounds that would do. Requires address_for_bounds().
  Bounds tight_bounds() const { return tight_bounds(0, size()); }

  // These require the part to fit. The last two give the part tight bounds, and return its
  // entry for the parent.
  void write(const Tree& tree, const Bounds& bounds, Image& image) const {
    write(tree, 0, size(), fences_, bounds, image);
  }
  Child write_left(const Tree& tree, const Cut& cut, const LockedPage& page, Image& image) const {
    return write_child(tree, 0, cut.left_count, {fences_.low, cut.separator}, page, image);
  }
  Child write_right(const Tree& tree, const Cut& cut, const LockedPage& page, Image& image) const {
    return write_child(tree, cut.left_count, size(), {cut.separator, fences_.high}, page, image);
  }

  // For the page that was loaded, with the bounds that it has.
  void rewrite(const Tree& tree, const LockedPage& page, Image& image) const;

 private:
  Bounds tight_bounds(size_t start, size_t end) const;
  Child write_child(const Tree& tree, size_t start, size_t end, const KeyRange& fences,
                    const LockedPage& page, Image& image) const;
  void write(const Tree& tree, size_t start, size_t end, const KeyRange& fences,
             const Bounds& bounds, Image& image) const;

  Layout layout_;
  PageNumber page_ = kNoPage;
  unsigned level_ = 0;
  KeyRange fences_{};
  EntryArray entries_;
  EntryArray spare_;
  KeyOrder order_;
  Vector<Child> children_;
};

// Starts an image from what the page holds now, so that only what changes is logged.
inline Image& start_image(const LockedPage& page, Image& image) {
  std::memcpy(image.data(), page.body, kBodyBytes);
  return image;
}

}  // namespace ubtree
