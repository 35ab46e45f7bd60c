// parts_of: some components of a value, without reading the others where that can be avoided.
#include "types/ranges.h"
#include "types/shapes.h"
#include "types/stored.h"
#include "types/stored_multirange.h"
#include "types/stored_region.h"
#include "types/trajectory.h"

namespace ubtree {
namespace {

// Calls `use` with the first and the last number of each range in the second argument, counted from
// 0. As in a slice of an array, numbers that do not exist are ignored.
template <typename Use>
void each_run(FunctionCallInfo fcinfo, size_t components, Use use) {
  const RangeReader runs(PG_GETARG_DATUM(1), true);
  const auto count = static_cast<int64>(components);
  for (size_t i = 0; i < runs.size(); ++i) {
    CHECK_FOR_INTERRUPTS();
    // A range of integers includes its lower bound and not its upper one.
    const auto [lower, upper] = runs[i];
    const int64 first = lower.infinite ? 1 : std::max(DatumGetInt32(lower.val), 1);
    const int64 last =
        upper.infinite ? count : std::min(int64{DatumGetInt32(upper.val)} - 1, count);
    if (first <= last) use(static_cast<size_t>(first - 1), static_cast<size_t>(last - 1));
  }
}

// The array that a function returns.
class ResultArray {
 public:
  explicit ResultArray(FunctionCallInfo fcinfo)
      : type_(get_element_type(get_func_rettype(fcinfo->flinfo->fn_oid))),
        state_(initArrayResult(type_, CurrentMemoryContext, false)) {}

  // Frees the element. A null pointer stands for NULL.
  void add(void* element) {
    accumArrayResult(state_, PointerGetDatum(element), element == nullptr, type_,
                     CurrentMemoryContext);
    if (element != nullptr) pfree(element);
  }

  Datum finish() { return makeArrayResult(state_, CurrentMemoryContext); }

 private:
  Oid type_;
  ArrayBuildState* state_;
};

constexpr size_t kPointsStart = offsetof(PATH, p) - VARHDRSZ;

// An open path through `count` of the stored one's points, from `first` on and round to its start.
PATH* copy_points(SlicedValue& stored, size_t points, size_t first, size_t count) {
  PATH* path = new_open_path(count);
  stored.read_ahead(kPointsStart + std::min(first + count, points) * sizeof(Point));
  for (size_t i = 0; i < count; ++i) {
    CHECK_FOR_INTERRUPTS();
    path->p[i] = stored.field<Point>(kPointsStart + (first + i) % points * sizeof(Point));
  }
  return path;
}

}  // namespace

UBTREE_SQL_FUNCTION(multirange_parts) {
  const Oid type = getBaseType(get_fn_expr_argtype(fcinfo->flinfo, 0));
  TypeCacheEntry* range_type = multirange_get_typcache(fcinfo, type)->rngtype;
  StoredMultirange stored(PG_GETARG_DATUM(0), *range_type);
  MultirangeBuilder ranges(range_type);
  each_run(fcinfo, stored.size(), [&](size_t first, size_t last) {
    stored.read_ahead(last);
    for (size_t i = first; i <= last; ++i) ranges.add(stored.range(i));
  });
  return ranges.finish();
}

// The size tells the number of points, so only the closing segment needs the header.
UBTREE_SQL_FUNCTION(path_parts) {
  SlicedValue stored(PG_GETARG_DATUM(0), "path");
  const size_t points = (stored.size() - kPointsStart) / sizeof(Point);
  ResultArray result(fcinfo);
  each_run(fcinfo, points, [&](size_t first, size_t last) {
    const bool open_end =
        last + 1 == points && stored.field<int32>(offsetof(PATH, closed) - VARHDRSZ) == 0;
    if (open_end && first >= Chain::segments(points, false)) return;
    result.add(copy_points(stored, points, first, last - first + (open_end ? 1 : 2)));
  });
  return result.finish();
}

UBTREE_SQL_FUNCTION(region_parts) {
  StoredRegion stored(PG_GETARG_DATUM(0));
  ResultArray result(fcinfo);
  each_run(fcinfo, stored.size(), [&](size_t first, size_t last) {
    stored.read_ahead(last);
    for (size_t i = first; i <= last; ++i) result.add(stored.element(i));
  });
  return result.finish();
}

UBTREE_SQL_FUNCTION(trajectory_parts) {
  motion::StoredTrajectory stored(PG_GETARG_DATUM(0));
  ResultArray result(fcinfo);
  each_run(fcinfo, stored.outline().segments(), [&](size_t first, size_t last) {
    motion::TrajectoryBuilder builder;
    copy_segments(stored, first, last, builder);
    result.add(DatumGetPointer(builder.finish()));
  });
  return result.finish();
}

}  // namespace ubtree
