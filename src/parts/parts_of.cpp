// parts_of: some components of a value, without reading the others where that can be avoided.
#include "parts/parts_of.h"
#include "parts/shapes.h"
#include "parts/stored_multirange.h"
#include "parts/stored_region.h"
#include "server/functions.h"
#include "types/ranges.h"
#include "types/stored.h"

namespace ubtree {
namespace {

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
  const Oid type = getBaseType(argument_type(fcinfo, 0));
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

}  // namespace ubtree
