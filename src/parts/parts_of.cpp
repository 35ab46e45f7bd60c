// parts_of: some components of a value, without reading the others where that can be avoided.
#include "parts/parts_of.h"
#include "parts/shapes.h"
#include "parts/stored_array.h"
#include "parts/stored_multirange.h"
#include "server/context_allocator.h"
#include "server/functions.h"
#include "types/ranges.h"
#include "types/stored.h"

namespace ubtree {
namespace {

size_t offset_of_point(size_t i) { return offsetof(PATH, p) - VARHDRSZ + i * sizeof(Point); }

// An open path through `count` of the stored one's points, from `first` on and round to its start.
PATH* copy_points(SparseValue& stored, size_t points, size_t first, size_t count) {
  PATH* path = new_open_path(count);
  for (size_t i = 0; i < count; ++i) {
    CHECK_FOR_INTERRUPTS();
    path->p[i] = stored.field<Point>(offset_of_point((first + i) % points));
  }
  return path;
}

}  // namespace

PartRuns runs_argument(FunctionCallInfo fcinfo, size_t components) {
  const RangeReader ranges(PG_GETARG_DATUM(1), true);
  const auto count = static_cast<int64>(components);
  ContextAllocator allocator;
  Vector<PartRun> runs(allocator);
  for (size_t i = 0; i < ranges.size(); ++i) {
    CHECK_FOR_INTERRUPTS();
    // A range of integers includes its lower bound and not its upper one.
    const auto [lower, upper] = ranges[i];
    const int64 first = lower.infinite ? 1 : std::max(DatumGetInt32(lower.val), 1);
    const int64 last =
        upper.infinite ? count : std::min(int64{DatumGetInt32(upper.val)} - 1, count);
    if (first > last) continue;
    runs.push_back({static_cast<size_t>(first - 1), static_cast<size_t>(last - 1)});
  }
  return {runs.data(), runs.size()};
}

UBTREE_SQL_FUNCTION(multirange_parts) {
  const Oid type = getBaseType(argument_type(fcinfo, 0));
  TypeCacheEntry* range_type = multirange_get_typcache(fcinfo, type)->rngtype;
  MultirangeBuilder ranges(range_type);
  const PartRuns asked = runs_argument(fcinfo, PG_INT32_MAX);
  if (asked.empty()) return ranges.finish();

  StoredMultirange stored(PG_GETARG_DATUM(0), *range_type, asked.back().last);
  const PartRuns runs = runs_argument(fcinfo, stored.size());
  stored.fetch(runs);
  for (const auto [first, last] : runs) {
    for (size_t i = first; i <= last; ++i) ranges.add(stored.range(i));
  }
  return ranges.finish();
}

// The size tells the number of points, so only the closing segment needs the header.
UBTREE_SQL_FUNCTION(path_parts) {
  SparseValue stored(PG_GETARG_DATUM(0), "path");
  const size_t points = (stored.size() - offset_of_point(0)) / sizeof(Point);
  const PartRuns runs = runs_argument(fcinfo, points);
  for (const auto [first, last] : runs) {
    stored.want(offset_of_point(first), offset_of_point(last + 2));
    if (last + 1 == points) stored.want(0, offset_of_point(1));
  }
  stored.fetch_last();

  ResultArray result(fcinfo);
  for (const auto [first, last] : runs) {
    const bool open_end =
        last + 1 == points && stored.field<int32>(offsetof(PATH, closed) - VARHDRSZ) == 0;
    if (open_end && first >= Chain::segments(points, false)) break;
    result.add(copy_points(stored, points, first, last - first + (open_end ? 1 : 2)));
  }
  return result.finish();
}

// Also of an array of trajectories.
UBTREE_SQL_FUNCTION(region_parts) {
  ResultArray result(fcinfo);
  StoredArray stored(PG_GETARG_DATUM(0), result.element_type());
  const PartRuns runs = runs_argument(fcinfo, stored.size());
  for (const auto [first, last] : runs) {
    for (size_t i = first; i <= last; ++i) result.add(stored.element(i, runs.back().last));
  }
  return result.finish();
}

}  // namespace ubtree
