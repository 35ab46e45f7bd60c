// What a tree knows of a page beside its fences: all entries below it lie within its bounds.
//
//   | first address | last address | low and high ordinal of each dimension | marks of each |
//
// Only a BUB-Tree stores the addresses. The parent's entry and the page itself, right after its
// Head, hold the same bytes. A page's bounds contain those of its children. A root's contain
// everything. A UB-Tree of format 1 stores none.
#pragma once

#include "page/page.h"
#include "space/box.h"

namespace ubtree {

constexpr size_t run_bytes(const Layout& layout) {
  return layout.knows_gaps() ? 2 * sizeof(Address) : 0;
}

constexpr size_t bounds_bytes(const Layout& layout) {
  if (!layout.has_bounds()) return 0;
  return run_bytes(layout) + round_up(layout.dimensions * (2 * sizeof(Ordinal) + 1), 8);
}

// Bounds as they lie in a page.
class StoredBounds {
 public:
  StoredBounds(const std::byte* bytes, const Layout& layout) : bytes_(bytes), layout_(layout) {}
  static StoredBounds own(const std::byte* body, const Layout& layout) {
    return {body + sizeof(Head), layout};
  }

  Address first() const { return layout_.knows_gaps() ? load<Address>(bytes_) : Address{0, 0}; }
  Address last() const {
    return layout_.knows_gaps() ? load<Address>(bytes_ + sizeof(Address)) : kLastAddress;
  }
  Span span(unsigned dimension) const {
    const auto range = load<OrdinalRange>(bytes_ + range_offset(layout_, dimension));
    const auto marks =
        load<MarkSet>(bytes_ + range_offset(layout_, layout_.dimensions) + dimension);
    return {range.low, range.high, static_cast<MarkSet>(marks & kAllMarks)};
  }

  bool holds(const Entry& entry) const;

  bool operator==(const StoredBounds& other) const {
    return std::memcmp(bytes_, other.bytes_, bounds_bytes(layout_)) == 0;
  }

 private:
  friend struct Bounds;
  static size_t range_offset(const Layout& layout, unsigned dimension) {
    return run_bytes(layout) + dimension * sizeof(OrdinalRange);
  }

  const std::byte* bytes_;
  Layout layout_;
};

// The sides on which a page's entries keep passing its bounds: one bit for each dimension.
struct Trend {
  unsigned up = 0;
  unsigned down = 0;
};

// Spans beyond the layout's dimensions mean nothing. Where no addresses are stored, they are those
// of everything() or of nothing(). A tree that has no bounds always has those of nothing().
struct Bounds {
  Address first;
  Address last;
  Box box;

  static Bounds nothing();
  static Bounds everything();
  static Bounds of(const StoredBounds& stored);

  // Requires the entries' addresses in a BUB-Tree.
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
