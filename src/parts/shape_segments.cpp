// shape_segments and point_address.
#include "server/context_allocator.h"
#include "server/query_cancel.h"

#include "curve_functions/arguments.h"
#include "curve_functions/pure/runs.h"
#include "parts/pure/universe.h"
#include "parts/shapes.h"
#include "types/ranges.h"

namespace ubtree {
namespace {

// As many as a row can have entries. More would make a cover dearer, and an index no more exact.
constexpr size_t kMaxShapeSegments = PG_UINT16_MAX;

struct RunRanges final : RunSink {
  explicit RunRanges(TypeCacheEntry* int8range) : ranges(int8range) {}

  void add(const LongAddress& first, const LongAddress& last) override {
    ranges.add(integers(static_cast<int64>(first.word(0)), static_cast<int64>(last.word(0))));
  }

  MultirangeBuilder ranges;
};

// From the second and third argument.
Universe read_universe(FunctionCallInfo fcinfo) {
  const auto [high, low] = *PG_GETARG_BOX_P(1);
  for (const double length : {high.x - low.x, high.y - low.y}) {
    if (std::isfinite(length) && length > 0) continue;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("universe must have a finite, positive width and height"));
  }
  const int32 bits = PG_GETARG_INT32(2);
  if (bits < 1 || bits > static_cast<int32>(Universe::kMaxBits)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("bits must be between 1 and %u, not %d", Universe::kMaxBits, bits));
  }
  return {{low.x, high.x}, {low.y, high.y}, static_cast<unsigned>(bits)};
}

void check_finite(const Vertex& vertex, const char* argument) {
  if (std::isfinite(vertex.x) && std::isfinite(vertex.y)) return;
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("%s must have finite coordinates", argument));
}

}  // namespace

UBTREE_SQL_FUNCTION(ubtree_shape_segments) {
  const std::span vertices = chain_of(*PG_GETARG_POLYGON_P(0)).vertices;
  for (const Vertex& vertex : vertices) check_finite(vertex, "shape");
  const Universe universe = read_universe(fcinfo);
  const size_t max_segments = read_max_segments(PG_GETARG_INT32(3), kMaxShapeSegments);

  ContextAllocator allocator;
  QueryCancel interrupts;
  const Curve curve = universe.curve();
  const PolygonCells cells(universe, vertices, allocator, interrupts);
  RegionWalk walk(curve, cells);
  RunRanges runs(range_get_typcache(fcinfo, INT8RANGEOID));
  Runs(walk, interrupts).cover(max_segments, allocator, runs);
  return runs.ranges.finish();
}

UBTREE_SQL_FUNCTION(ubtree_point_address) {
  const auto [x, y] = *PG_GETARG_POINT_P(0);
  check_finite({x, y}, "point");
  const Universe universe = read_universe(fcinfo);
  PG_RETURN_UINT64(universe.curve().address(universe.cells({x, y})).word(0));
}

}  // namespace ubtree
