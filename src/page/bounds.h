// What a BUB-Tree knows of a page beside its fences: all entries below it lie within its bounds.
//
//   | first address | last address | low and high ordinal of each dimension | marks of each |
//
// The parent's entry and the page itself, right after its Head, hold the same bytes. A page's
// bounds contain those of its children. A root's contain everything. A UB-Tree stores none.
#pragma once

#include "page/page.h"
#include "space/box.h"

namespace ubtree {

constexpr size_t bounds_bytes(const Layout& layout) {
  if (layout.bounded == 0) return 0;
  return 2 * sizeof(Address) + round_up(layout.dimensions * (2 * sizeof(Ordinal) + 1), 8);
}

// Bounds as they lie in a page of a BUB-Tree.
class StoredBounds {
 public:
  StoredBounds(const std::byte* bytes, const Layout& layout) : bytes_(bytes), layout_(layout) {}
  static StoredBounds own(const std::byte* body, const Layout& layout) {
    return {body + sizeof(Head), layout};
  }

  Address first() const { return load<Address>(bytes_); }
  Address last() const { return load<Address>(bytes_ + sizeof(Address)); }
  Span span(unsigned dimension) const {
    const auto range = load<OrdinalRange>(bytes_ + range_offset(dimension));
    const auto marks = load<MarkSet>(bytes_ + range_offset(layout_.dimensions) + dimension);
    return {range.low, range.high, static_cast<MarkSet>(marks & kAllMarks)};
  }

  bool holds(const Entry& entry) const;

  bool operator==(const StoredBounds& other) const {
    return std::memcmp(bytes_, other.bytes_, bounds_bytes(layout_)) == 0;
  }

 private:
  friend struct Bounds;
  static size_t range_offset(unsigned dimension) {
    return 2 * sizeof(Address) + dimension * sizeof(OrdinalRange);
  }

  const std::byte* bytes_;
  Layout layout_;
};

// The sides on which a page's entries keep passing its bounds: one bit for each dimension.
struct Trend {
  unsigned up = 0;
  unsigned down = 0;
};

// Spans beyond the layout's dimensions mean nothing. Nor does anything else in a UB-Tree, whose
// bounds are always those of nothing().
struct Bounds {
  Address first;
  Address last;
  Box box;

  static Bounds nothing();
  static Bounds everything();
  static Bounds of(const StoredBounds& stored);

  // Requires the entries' addresses.
  static Bounds of(const Layout& layout, EntrySpan entries);

  bool empty() const { return first > last; }
  bool contains(const Layout& layout, const Bounds& other) const;
  void cover(const Layout& layout, const Bounds& other);
  void cover(const Layout& layout, const Entry& entry);

  // Covers `other`, and goes on by as much as the box is long on each side of `trend` that had to
  // move. So a page that grows steadily is widened only a logarithmic number of times.
  void outgrow(const Layout& layout, const Bounds& other, const Trend& trend,
               const KeyRange& fences);

  void store(const Layout& layout, std::byte* to) const;
  void store_as_own(const Layout& layout, std::byte* body) const {
    store(layout, body + sizeof(Head));
  }
};

}  // namespace ubtree
