// What can be asked of a trajectory.
#include "motion/stored_trajectory.h"

#include "motion/conversions.h"
#include "motion/legs.h"
#include "motion/stored_window.h"
#include "parts/parts_of.h"
#include "parts/shapes.h"
#include "server/results.h"
#include "types/ranges.h"

namespace ubtree::motion {
namespace {

Outline outline_argument(FunctionCallInfo fcinfo) {
  return StoredTrajectory(PG_GETARG_DATUM(0)).outline();
}

bool passes_query(Datum value, Datum query) {
  StoredTrajectory trajectory(value);
  const bool result = passes(trajectory, window_of<2>(query));
  trajectory.close();
  return result;
}

bool some_leg_passes(Datum trip, Datum query) {
  return std::ranges::any_of(legs_of(DatumGetArrayTypeP(trip)), [&](Datum leg) {
    CHECK_FOR_INTERRUPTS();
    return leg != 0 && passes_query(leg, query);
  });
}

}  // namespace

UBTREE_SQL_FUNCTION(trajectory_sample_count) {
  PG_RETURN_INT32(static_cast<int32>(outline_argument(fcinfo).samples));
}

UBTREE_SQL_FUNCTION(trajectory_period) {
  PG_RETURN_RANGE_P(
      range_of(outline_argument(fcinfo).period(), range_get_typcache(fcinfo, TSTZRANGEOID)));
}

UBTREE_SQL_FUNCTION(trajectory_bounds) {
  const Outline outline = outline_argument(fcinfo);
  PG_RETURN_BOX_P(ContextAllocator().make<BOX>(
      BOX{.high = {outline.x.high, outline.y.high}, .low = {outline.x.low, outline.y.low}}));
}

UBTREE_SQL_FUNCTION(trajectory_samples) {
  ResultSet result(fcinfo);
  StoredTrajectory trajectory(PG_GETARG_DATUM(0));
  for (size_t i = 0, count = trajectory.read_all(); i < count; ++i) {
    const Sample sample = trajectory.sample(i);
    const Point point{sample.position.x, sample.position.y};
    result.add(std::array{TimestampTzGetDatum(sample.time), PointPGetDatum(&point)});
  }
  PG_RETURN_VOID();
}

UBTREE_SQL_FUNCTION(trajectory_path) {
  StoredTrajectory trajectory(PG_GETARG_DATUM(0));
  const size_t count = trajectory.read_all();
  PATH* path = new_open_path(count);
  for (size_t i = 0; i < count; ++i) {
    const Vertex position = trajectory.sample(i).position;
    path->p[i] = {position.x, position.y};
  }
  PG_RETURN_PATH_P(path);
}

UBTREE_SQL_FUNCTION(trajectory_position_at) {
  StoredTrajectory trajectory(PG_GETARG_DATUM(0));
  const std::optional<Vertex> position = position_at(trajectory, PG_GETARG_TIMESTAMPTZ(1));
  if (!position.has_value()) PG_RETURN_NULL();
  PG_RETURN_POINT_P(ContextAllocator().make<Point>(Point{position->x, position->y}));
}

UBTREE_SQL_FUNCTION(trajectory_during) {
  StoredTrajectory trajectory(PG_GETARG_DATUM(0));
  const Period period = period_argument(fcinfo, 1);
  if (!period.overlaps(trajectory.outline().period())) PG_RETURN_NULL();
  TrajectoryBuilder builder;
  copy_period(trajectory, period, builder);
  return builder.finish();
}

UBTREE_SQL_FUNCTION(trajectory_times_inside) {
  StoredTrajectory trajectory(PG_GETARG_DATUM(0));
  ContextAllocator allocator;
  Vector<Period> periods(allocator);
  times_inside(trajectory, {bands_of(PG_GETARG_BOX_P(1)), Period::always()}, periods);

  MultirangeBuilder ranges(range_get_typcache(fcinfo, TSTZRANGEOID));
  for (const Period& period : periods) ranges.add(range_of(period, ranges.range_type()));
  return ranges.finish();
}

UBTREE_SQL_FUNCTION(trajectory_overlaps) {
  PG_RETURN_BOOL(passes_query(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)));
}

UBTREE_SQL_FUNCTION(trajectory_query_overlaps) {
  PG_RETURN_BOOL(passes_query(PG_GETARG_DATUM(1), PG_GETARG_DATUM(0)));
}

UBTREE_SQL_FUNCTION(legs_overlap_query) {
  PG_RETURN_BOOL(some_leg_passes(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)));
}

UBTREE_SQL_FUNCTION(query_overlaps_legs) {
  PG_RETURN_BOOL(some_leg_passes(PG_GETARG_DATUM(1), PG_GETARG_DATUM(0)));
}

UBTREE_SQL_FUNCTION(trajectory_parts) {
  StoredSegments segments(PG_GETARG_DATUM(0));
  const PartRuns runs = runs_argument(fcinfo, segments.size());
  segments.fetch(runs);
  ResultArray result(fcinfo);
  for (const PartRun& run : runs) {
    TrajectoryBuilder builder;
    segments.copy(run, builder);
    result.add(DatumGetPointer(builder.finish()));
  }
  return result.finish();
}

}  // namespace ubtree::motion
