#include "page/inner.h"

namespace ubtree {

Bounds bounds_of(const Layout& layout, std::span<const Child> children) {
  Bounds bounds = Bounds::nothing();
  for (const Child& child : children) bounds.cover(layout, child.bounds);
  return bounds;
}

size_t Inner::capacity(const Layout& layout) {
  return (kBodyBytes - offset(layout, 0)) / (offset(layout, 1) - offset(layout, 0));
}

void Inner::write(const Layout& layout, Head head, std::span<const Child> children, Image& image) {
  head.count = static_cast<uint16_t>(children.size());
  store(image.data(), head);
  for (size_t i = 0; i < children.size(); ++i) {
    std::byte* out = image.data() + offset(layout, i);
    store(out, children[i].low);
    store(out + sizeof(Key), children[i].page);
    children[i].bounds.store(layout, image.data() + bounds_offset(layout, i));
  }
  image.used = offset(layout, children.size());
}

size_t Inner::find(const Key& key, size_t start) const {
  for (size_t left = count() - start; left > 1; left -= left / 2) {
    if (low(start + left / 2) <= key) start += left / 2;
  }
  return start;
}

void Inner::read(Vector<Child>& children) const {
  for (size_t i = 0; i < count(); ++i) children.push_back({low(i), page(i), Bounds::of(bounds(i))});
}

}  // namespace ubtree
