// The operators on paths and regions that PostgreSQL lacks. Each gives just the answer that one of
// its own gives for some pair of parts.
#include "parts/shapes.h"
#include "server/context_allocator.h"

namespace ubtree {
namespace {

constexpr size_t kEdgesInRun = 32;

bool holds(PGFunction predicate, const void* left, const void* right) {
  return DatumGetBool(
      DirectFunctionCall2(predicate, PointerGetDatum(left), PointerGetDatum(right)));
}

bool path_meets_box(const PATH& path, const BOX& box) {
  const Chain chain = chain_of(path);
  for (size_t i = 0; i < chain.segments(); ++i) {
    CHECK_FOR_INTERRUPTS();
    const LSEG segment = segment_of(chain, i);
    if (holds(inter_sb, &segment, &box)) return true;
  }
  return false;
}

bool edges_meet(const Chain& a, const Chain& b) {
  ContextAllocator allocator;
  Vector<Extent> runs(allocator);
  for (size_t j = 0; j < b.segments(); ++j) {
    if (j % kEdgesInRun == 0) runs.push_back(b.cover(j));
    runs.back() = hull_of(runs.back(), b.cover(j));
  }
  bool found = false;
  for (size_t i = 0; i < a.segments() && !found; ++i) {
    CHECK_FOR_INTERRUPTS();
    const Extent cover = a.cover(i);
    const LSEG edge = segment_of(a, i);
    for (size_t run = 0; run < runs.size() && !found; ++run) {
      if (!meet(cover, runs[run])) continue;
      const size_t end = std::min((run + 1) * kEdgesInRun, b.segments());
      for (size_t j = run * kEdgesInRun; j < end && !found; ++j) {
        const LSEG other = segment_of(b, j);
        found = holds(lseg_intersect, &edge, &other);
      }
    }
  }
  runs.release();
  return found;
}

// The steps of poly_overlap(). That tries every pair of edges, which takes seconds for two large
// countries and cannot be cancelled.
bool polygons_overlap(const POLYGON& a, const POLYGON& b) {
  return holds(box_overlap, &a.boundbox, &b.boundbox) &&
         (edges_meet(chain_of(a), chain_of(b)) || holds(poly_contain_pt, &b, a.p) ||
          holds(poly_contain_pt, &a, b.p));
}

bool region_meets(ArrayType* region, const POLYGON& polygon) {
  return any_polygon(region, [&](const POLYGON& part, uint32_t /*position*/) {
    return polygons_overlap(part, polygon);
  });
}

bool region_holds(ArrayType* region, const Point& point) {
  const bool finite = std::isfinite(point.x) && std::isfinite(point.y);
  return any_polygon(region, [&](const POLYGON& part, uint32_t /*position*/) {
    // Outside a polygon's box, only a NaN or an infinity can lead to a match.
    const auto& [high, low] = part.boundbox;
    const Extent spot{{{point.x, point.x}, {point.y, point.y}}};
    if (finite && !meet(spot, cover_of_segment({low.x, low.y}, {high.x, high.y}))) return false;
    return holds(poly_contain_pt, &part, &point);
  });
}

}  // namespace

UBTREE_SQL_FUNCTION(path_overlaps_box) {
  PG_RETURN_BOOL(path_meets_box(*PG_GETARG_PATH_P(0), *PG_GETARG_BOX_P(1)));
}

UBTREE_SQL_FUNCTION(box_overlaps_path) {
  PG_RETURN_BOOL(path_meets_box(*PG_GETARG_PATH_P(1), *PG_GETARG_BOX_P(0)));
}

UBTREE_SQL_FUNCTION(polygon_overlaps_region) {
  PG_RETURN_BOOL(region_meets(PG_GETARG_ARRAYTYPE_P(1), *PG_GETARG_POLYGON_P(0)));
}

UBTREE_SQL_FUNCTION(region_overlaps_polygon) {
  PG_RETURN_BOOL(region_meets(PG_GETARG_ARRAYTYPE_P(0), *PG_GETARG_POLYGON_P(1)));
}

UBTREE_SQL_FUNCTION(region_overlaps_region) {
  ArrayType* region = PG_GETARG_ARRAYTYPE_P(0);
  PG_RETURN_BOOL(any_polygon(
      PG_GETARG_ARRAYTYPE_P(1),
      [&](const POLYGON& part, uint32_t /*position*/) { return region_meets(region, part); }));
}

UBTREE_SQL_FUNCTION(region_contains_point) {
  PG_RETURN_BOOL(region_holds(PG_GETARG_ARRAYTYPE_P(0), *PG_GETARG_POINT_P(1)));
}

UBTREE_SQL_FUNCTION(point_within_region) {
  PG_RETURN_BOOL(region_holds(PG_GETARG_ARRAYTYPE_P(1), *PG_GETARG_POINT_P(0)));
}

}  // namespace ubtree
