// The type trajectory: how one is made, read, written and compared.
#include "motion/literals.h"
#include "motion/stored_trajectory.h"
#include "types/stored.h"

namespace ubtree::motion {
namespace {

size_t length_of(ArrayType* array, const char* name) {
  if (ARR_NDIM(array) > 1) {
    ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
            errmsg("array of %s must be one-dimensional", name));
  }
  return ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
}

Datum next_element(ArrayIterator elements, const char* name, size_t position) {
  Datum element = 0;
  bool null = false;
  array_iterate(elements, &element, &null);
  if (null) {
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
            errmsg("%s at position %zu of trajectory is null", name, position));
  }
  return element;
}

// By the first sample that differs. A sort calls this many times in one memory context.
int compare_trajectories(FunctionCallInfo fcinfo) {
  StoredTrajectory a(PG_GETARG_DATUM(0));
  StoredTrajectory b(PG_GETARG_DATUM(1));
  const size_t common = std::min(a.read_all(), b.read_all());
  std::partial_ordering order = a.outline().start <=> b.outline().start;
  for (size_t i = 0; order == 0 && i < common; ++i) order = a.sample(i) <=> b.sample(i);
  if (order == 0) order = a.outline().samples <=> b.outline().samples;
  a.close();
  b.close();
  return order < 0 ? -1 : order > 0;
}

}  // namespace

UBTREE_SQL_FUNCTION(trajectory_make) {
  ArrayType* times = PG_GETARG_ARRAYTYPE_P(0);
  ArrayType* points = PG_GETARG_ARRAYTYPE_P(1);
  const size_t time_count = length_of(times, "times");
  const size_t point_count = length_of(points, "points");
  if (time_count != point_count) {
    ereport(
        ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
        errmsg("%s at position %zu of trajectory is missing",
               time_count < point_count ? "time" : "point", std::min(time_count, point_count) + 1),
        errdetail("The array of times has length %zu, and that of points has length %zu.",
                  time_count, point_count));
  }
  TrajectoryBuilder::check_count(time_count);

  TrajectoryBuilder builder;
  ArrayIterator each_time = array_create_iterator(times, 0, nullptr);
  ArrayIterator each_point = array_create_iterator(points, 0, nullptr);
  for (size_t position = 1; position <= time_count; ++position) {
    const Time time = DatumGetTimestampTz(next_element(each_time, "time", position));
    const Point* point = DatumGetPointP(next_element(each_point, "point", position));
    builder.add({time, {point->x, point->y}});
  }
  return builder.finish();
}

UBTREE_SQL_FUNCTION(trajectory_in) {
  const std::string_view text = PG_GETARG_CSTRING(0);
  TrajectoryBuilder::check_count(std::count(text.begin(), text.end(), '@'));
  ServerLiterals literals(kTrajectoryType, text.data());
  TrajectoryBuilder builder;
  parse_trajectory(text, literals, builder);
  return builder.finish();
}

UBTREE_SQL_FUNCTION(trajectory_out) {
  StoredTrajectory trajectory(PG_GETARG_DATUM(0));
  StringInfoData text;
  initStringInfo(&text);
  for (size_t i = 0, count = trajectory.read_all(); i < count; ++i) {
    const Sample sample = trajectory.sample(i);
    appendStringInfoString(&text, i == 0 ? "[" : ", ");
    append_pair(&text, '(', sample.position.x, sample.position.y, ')');
    appendStringInfoChar(&text, '@');
    append_time(&text, sample.time);
  }
  appendStringInfoChar(&text, ']');
  trajectory.close();
  PG_RETURN_CSTRING(text.data);
}

// The bounds and the directory are not sent, so a client cannot get them wrong.
UBTREE_SQL_FUNCTION(trajectory_recv) {
  auto* message = reinterpret_cast<StringInfo>(PG_GETARG_POINTER(0));
  check_message_version(message, kTrajectoryType);
  const size_t count = pq_getmsgint(message, sizeof(uint32));
  TrajectoryBuilder::check_count(count);
  TrajectoryBuilder builder;
  for (size_t i = 0; i < count; ++i) {
    builder.add({pq_getmsgint64(message), {pq_getmsgfloat8(message), pq_getmsgfloat8(message)}});
  }
  return builder.finish();
}

UBTREE_SQL_FUNCTION(trajectory_send) {
  StoredTrajectory trajectory(PG_GETARG_DATUM(0));
  const size_t count = trajectory.read_all();
  StringInfoData message;
  begin_message(&message);
  pq_sendint32(&message, count);
  for (size_t i = 0; i < count; ++i) {
    const Sample sample = trajectory.sample(i);
    pq_sendint64(&message, sample.time);
    pq_sendfloat8(&message, sample.position.x);
    pq_sendfloat8(&message, sample.position.y);
  }
  trajectory.close();
  PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

UBTREE_SQL_FUNCTION(trajectory_cmp) { PG_RETURN_INT32(compare_trajectories(fcinfo)); }
UBTREE_SQL_FUNCTION(trajectory_lt) { PG_RETURN_BOOL(compare_trajectories(fcinfo) < 0); }
UBTREE_SQL_FUNCTION(trajectory_le) { PG_RETURN_BOOL(compare_trajectories(fcinfo) <= 0); }
UBTREE_SQL_FUNCTION(trajectory_eq) { PG_RETURN_BOOL(compare_trajectories(fcinfo) == 0); }
UBTREE_SQL_FUNCTION(trajectory_ne) { PG_RETURN_BOOL(compare_trajectories(fcinfo) != 0); }
UBTREE_SQL_FUNCTION(trajectory_ge) { PG_RETURN_BOOL(compare_trajectories(fcinfo) >= 0); }
UBTREE_SQL_FUNCTION(trajectory_gt) { PG_RETURN_BOOL(compare_trajectories(fcinfo) > 0); }

}  // namespace ubtree::motion
