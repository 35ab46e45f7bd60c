// Boxes that hold all that PostgreSQL may take for a point of a segment or of a polygon.
//
// Two shapes meet, by its operators, only at such a point of both. So their covers meet too. With a
// coordinate that is not finite, the operators find matches anywhere, and the cover is the plane.
#pragma once

#include "base/interrupts.h"
#include "parts/pure/grouper.h"

namespace ubtree {

constexpr Extent kPlane{{{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}}};

Extent cover_of_segment(const Vertex& from, const Vertex& to);

// The segments of a path, counted from 0. A closed path has one more, back to its start, and a lone
// vertex is a segment of no length.
struct Chain {
  std::span<const Vertex> vertices;
  bool closed;

  static size_t segments(size_t vertices, bool closed) {
    return closed || vertices == 1 ? vertices : vertices - 1;
  }
  size_t segments() const { return segments(vertices.size(), closed); }
  const Vertex& from(size_t i) const { return vertices[i]; }
  const Vertex& to(size_t i) const { return vertices[i + 1 < vertices.size() ? i + 1 : 0]; }
  Extent cover(size_t i) const { return cover_of_segment(from(i), to(i)); }
};

// Covers the edges of a ring, and the points around which it winds, with 1 to `limit` boxes. A ring
// of few vertices is cheap to test exactly, and gets few. Requires a vertex.
std::span<const Group> cover_of_polygon(std::span<const Vertex> ring, size_t limit,
                                        Allocator& allocator, Interrupts& interrupts);

}  // namespace ubtree
