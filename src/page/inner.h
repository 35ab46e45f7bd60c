// An inner page lists its children in key order.
//
//   | Head | Bounds | low fence, page number, Bounds | low fence, page number, Bounds | ...
//
// A child's high fence is the next child's low one, or the page's own.
#pragma once

#include "page/bounds.h"

namespace ubtree {

struct Child {
  Key low;
  PageNumber page;
  Bounds bounds;
};

Bounds bounds_of(const Layout& layout, std::span<const Child> children);

class Inner {
 public:
  Inner(const std::byte* body, const Layout& layout) : body_(body), layout_(layout) {}

  static size_t capacity(const Layout& layout);
  static void write(const Layout& layout, Head head, std::span<const Child> children, Image& image);

  static size_t bounds_offset(const Layout& layout, size_t i) {
    return offset(layout, i) + sizeof(Key) + sizeof(PageNumber);
  }
  static size_t offset(const Layout& layout, size_t i) {
    return sizeof(Head) + bounds_bytes(layout) +
           i * (sizeof(Key) + sizeof(PageNumber) + bounds_bytes(layout));
  }

  // Whether the other methods would stay within the page. They require it.
  bool valid() const { return count() > 0 && count() <= capacity(layout_); }

  const Head& head() const { return head_of(body_); }
  size_t count() const { return head().count; }
  bool full() const { return count() == capacity(layout_); }

  Key low(size_t i) const { return load<Key>(body_ + offset(layout_, i)); }
  PageNumber page(size_t i) const {
    return load<PageNumber>(body_ + offset(layout_, i) + sizeof(Key));
  }
  StoredBounds bounds(size_t i) const { return {body_ + bounds_offset(layout_, i), layout_}; }
  KeyRange fences(size_t i) const {
    return {low(i), i + 1 < count() ? low(i + 1) : head().fences.high};
  }

  // The last child, from `start` on, whose low fence is not above `key`; `start` if there is none.
  size_t find(const Key& key, size_t start = 0) const;

  // Appends all children.
  void read(Vector<Child>& children) const;

 private:
  const std::byte* body_;
  Layout layout_;
};

}  // namespace ubtree
