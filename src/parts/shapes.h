// Reading PostgreSQL's paths and polygons, and regions: arrays of polygons.
#pragma once

#include "server/server.h"

#include "parts/pure/cover.h"

namespace ubtree {

static_assert(sizeof(Vertex) == sizeof(Point));

inline Chain chain_of(const PATH& path) {
  return {std::span(reinterpret_cast<const Vertex*>(path.p), path.npts), path.closed != 0};
}

inline Chain chain_of(const POLYGON& polygon) {
  return {std::span(reinterpret_cast<const Vertex*>(polygon.p), polygon.npts), true};
}

// The caller fills in the points.
inline PATH* new_open_path(size_t points) {
  const size_t bytes = offsetof(PATH, p) + points * sizeof(Point);
  auto* path = static_cast<PATH*>(palloc0(bytes));
  SET_VARSIZE(path, bytes);
  path->npts = static_cast<int32>(points);
  return path;
}

inline LSEG segment_of(const Chain& chain, size_t i) {
  return {{{chain.from(i).x, chain.from(i).y}, {chain.to(i).x, chain.to(i).y}}};
}

// Calls `visit` with each polygon that is not NULL and with its position, until that returns true.
// Positions count all elements from 1, whatever the array's bounds.
template <typename Visit>
bool any_polygon(ArrayType* region, Visit visit) {
  ArrayMetaState type{};
  type.typlen = -1;
  type.typalign = TYPALIGN_DOUBLE;
  ArrayIterator elements = array_create_iterator(region, 0, &type);
  Datum element = 0;
  bool null = false;
  bool found = false;
  for (uint32_t position = 1; !found && array_iterate(elements, &element, &null); ++position) {
    CHECK_FOR_INTERRUPTS();
    found = !null && visit(*DatumGetPolygonP(element), position);
  }
  array_free_iterator(elements);
  return found;
}

template <typename Visit>
void each_polygon(ArrayType* region, Visit visit) {
  any_polygon(region, [&](const POLYGON& polygon, uint32_t position) {
    visit(polygon, position);
    return false;
  });
}

}  // namespace ubtree
