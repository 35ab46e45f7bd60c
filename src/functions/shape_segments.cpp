// shape_segments and point_address.
#include "server/context_allocator.h"
#include "server/query_cancel.h"

#include "curve/runs.h"
#include "space/universe.h"
#include "types/shapes.h"

namespace ubtree {
namespace {

// As many as a row can have entries. More would make a cover dearer, and an index no more exact.
constexpr int32 kMaxShapeSegments = PG_UINT16_MAX;

class RangeCollector final : public RunSink {
 public:
  RangeCollector(TypeCacheEntry* int8range, Allocator& allocator)
      : int8range_(int8range), ranges_(allocator) {}

  void add(const LongAddress& first, const LongAddress& last) override {
    RangeBound lower{UInt64GetDatum(first.word(0)), false, true, true};
    RangeBound upper{UInt64GetDatum(last.word(0) + 1), false, false, false};
    ranges_.push_back(range_serialize(int8range_, &lower, &upper, false));
  }

  MultirangeType* finish() {
    return make_multirange(INT8MULTIRANGEOID, int8range_, static_cast<int32>(ranges_.size()),
                           ranges_.data());
  }

 private:
  TypeCacheEntry* int8range_;
  Vector<RangeType*> ranges_;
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
  const int32 max_segments = PG_GETARG_INT32(3);
  if (max_segments < 1) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("max_segments must be at least 1, not %d", max_segments));
  }

  ContextAllocator allocator;
  QueryCancel interrupts;
  const Curve curve = universe.curve();
  const PolygonCells cells(universe, vertices, allocator, interrupts);
  RegionWalk walk(curve, cells);
  RangeCollector ranges(range_get_typcache(fcinfo, INT8RANGEOID), allocator);
  Runs(walk, interrupts).cover(std::min(max_segments, kMaxShapeSegments), allocator, ranges);
  PG_RETURN_MULTIRANGE_P(ranges.finish());
}

UBTREE_SQL_FUNCTION(ubtree_point_address) {
  const auto [x, y] = *PG_GETARG_POINT_P(0);
  check_finite({x, y}, "point");
  const Universe universe = read_universe(fcinfo);
  PG_RETURN_UINT64(universe.curve().address(universe.cells({x, y})).word(0));
}

}  // namespace ubtree
