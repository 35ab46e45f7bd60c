#include "page/bounds.h"

namespace ubtree {
namespace {

unsigned bounded_dimensions(const Layout& layout) {
  return layout.has_bounds() ? layout.dimensions : 0;
}

bool span_contains(const Span& outer, const Span& inner) {
  return (inner.marks & ~outer.marks) == 0 &&
         (inner.low > inner.high || (outer.low <= inner.low && inner.high <= outer.high));
}

// Bounds never tell marks apart at their ends, which makes this simpler than Span::cover.
void cover_span(Span& span, const Span& other) {
  span.low = std::min(span.low, other.low);
  span.high = std::max(span.high, other.high);
  span.marks |= other.marks;
}

}  // namespace

bool StoredBounds::holds(const Entry& entry) const {
  if (entry.key.address < first() || entry.key.address > last()) return false;
  for (unsigned d = 0; d < layout_.dimensions; ++d) {
    if (!span_contains(span(d), Span::at(entry.slots()[d]))) return false;
  }
  return true;
}

Bounds Bounds::nothing() {
  Bounds bounds{kLastAddress, {0, 0}, {}};
  bounds.box.fill(Span::none());
  return bounds;
}

Bounds Bounds::everything() {
  Bounds bounds{{0, 0}, kLastAddress, {}};
  bounds.box.fill(Span::all());
  return bounds;
}

Bounds Bounds::of(const StoredBounds& stored) {
  Bounds bounds = nothing();
  if (!stored.layout_.has_bounds()) return bounds;
  if (!stored.layout_.knows_gaps() && stored.span(0).marks == 0) return bounds;
  bounds.first = stored.first();
  bounds.last = stored.last();
  for (unsigned d = 0; d < stored.layout_.dimensions; ++d) bounds.box[d] = stored.span(d);
  return bounds;
}

Bounds Bounds::of(const Layout& layout, EntrySpan entries) {
  Bounds bounds = nothing();
  for (size_t i = 0; layout.has_bounds() && i < entries.size(); ++i) {
    bounds.cover(layout, entries[i]);
  }
  return bounds;
}

bool Bounds::contains(const Layout& layout, const Bounds& other) const {
  if (!other.empty() && (other.first < first || other.last > last)) return false;
  for (unsigned d = 0; d < bounded_dimensions(layout); ++d) {
    if (!span_contains(box[d], other.box[d])) return false;
  }
  return true;
}

void Bounds::cover(const Layout& layout, const Bounds& other) {
  first = std::min(first, other.first);
  last = std::max(last, other.last);
  for (unsigned d = 0; d < bounded_dimensions(layout); ++d) cover_span(box[d], other.box[d]);
}

void Bounds::cover(const Layout& layout, const Entry& entry) {
  first = layout.knows_gaps() ? std::min(first, entry.key.address) : Address{0, 0};
  last = layout.knows_gaps() ? std::max(last, entry.key.address) : kLastAddress;
  for (unsigned d = 0; d < layout.dimensions; ++d) cover_span(box[d], Span::at(entry.slots()[d]));
}

void Bounds::outgrow(const Layout& layout, const Bounds& other, const Trend& trend,
                     const KeyRange& fences) {
  const Bounds before = *this;
  cover(layout, other);
  for (unsigned d = 0; d < layout.dimensions; ++d) {
    Span& span = box[d];
    const Ordinal length = span.high - span.low;
    if ((trend.up >> d & 1) != 0 && span.high > before.box[d].high) {
      span.high += std::min(length, kLastOrdinal - span.high);
    }
    if ((trend.down >> d & 1) != 0 && span.low < before.box[d].low) {
      span.low -= std::min(length, span.low);
    }
  }
  // Addresses jump about, whichever way the coordinates go.
  if ((trend.up | trend.down) != 0) {
    if (first < before.first) first = std::min(first, fences.low.address);
    if (last > before.last) last = std::max(last, fences.last_address());
  }
}

void Bounds::store(const Layout& layout, std::byte* to) const {
  if (!layout.has_bounds()) return;
  std::memset(to, 0, bounds_bytes(layout));
  if (layout.knows_gaps()) ubtree::store(to, std::array{first, last});
  for (unsigned d = 0; d < layout.dimensions; ++d) {
    ubtree::store(to + StoredBounds::range_offset(layout, d),
                  OrdinalRange{box[d].low, box[d].high});
    ubtree::store(to + StoredBounds::range_offset(layout, layout.dimensions) + d, box[d].marks);
  }
}

}  // namespace ubtree
