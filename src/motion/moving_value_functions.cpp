// The type moving_value and its functions.
#include "motion/stored_moving_value.h"

#include "motion/conversions.h"
#include "motion/literals.h"
#include "motion/stored_window.h"

namespace ubtree::motion {
namespace {

MovingValue moving_argument(FunctionCallInfo fcinfo, int number) {
  return moving_value_of(PG_GETARG_DATUM(number));
}

// Any order would serve DISTINCT. In this one, the histogram that ANALYZE takes is a fair sample of
// the values, and the planner tries a query on it.
int compare(FunctionCallInfo fcinfo) {
  const MovingValue a = moving_argument(fcinfo, 0);
  const MovingValue b = moving_argument(fcinfo, 1);
  const auto order = std::tie(a.value, a.rate, a.since) <=> std::tie(b.value, b.rate, b.since);
  return order < 0 ? -1 : order > 0;
}

}  // namespace

UBTREE_SQL_FUNCTION(moving_value_in) {
  const char* text = PG_GETARG_CSTRING(0);
  ServerLiterals literals(kMovingValueType, text);
  return datum_of(parse_moving_value(text, literals));
}

UBTREE_SQL_FUNCTION(moving_value_out) {
  const MovingValue moving = moving_argument(fcinfo, 0);
  StringInfoData text;
  initStringInfo(&text);
  append_pair(&text, '(', moving.value, moving.rate, ',');
  append_time(&text, moving.since);
  appendStringInfoChar(&text, ')');
  PG_RETURN_CSTRING(text.data);
}

UBTREE_SQL_FUNCTION(moving_value_recv) {
  auto* message = reinterpret_cast<StringInfo>(PG_GETARG_POINTER(0));
  check_message_version(message, kMovingValueType);
  return datum_of(
      MovingValue{pq_getmsgfloat8(message), pq_getmsgfloat8(message), pq_getmsgint64(message)});
}

UBTREE_SQL_FUNCTION(moving_value_send) {
  const MovingValue moving = moving_argument(fcinfo, 0);
  StringInfoData message;
  begin_message(&message);
  pq_sendfloat8(&message, moving.value);
  pq_sendfloat8(&message, moving.rate);
  pq_sendint64(&message, moving.since);
  PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

UBTREE_SQL_FUNCTION(moving_value_cmp) { PG_RETURN_INT32(compare(fcinfo)); }
UBTREE_SQL_FUNCTION(moving_value_lt) { PG_RETURN_BOOL(compare(fcinfo) < 0); }
UBTREE_SQL_FUNCTION(moving_value_le) { PG_RETURN_BOOL(compare(fcinfo) <= 0); }
UBTREE_SQL_FUNCTION(moving_value_eq) { PG_RETURN_BOOL(compare(fcinfo) == 0); }
UBTREE_SQL_FUNCTION(moving_value_ne) { PG_RETURN_BOOL(compare(fcinfo) != 0); }
UBTREE_SQL_FUNCTION(moving_value_ge) { PG_RETURN_BOOL(compare(fcinfo) >= 0); }
UBTREE_SQL_FUNCTION(moving_value_gt) { PG_RETURN_BOOL(compare(fcinfo) > 0); }

UBTREE_SQL_FUNCTION(moving_value_make) {
  return datum_of(MovingValue{PG_GETARG_FLOAT8(0), PG_GETARG_FLOAT8(1), PG_GETARG_TIMESTAMPTZ(2)});
}

UBTREE_SQL_FUNCTION(moving_value_value) { PG_RETURN_FLOAT8(moving_argument(fcinfo, 0).value); }
UBTREE_SQL_FUNCTION(moving_value_rate) { PG_RETURN_FLOAT8(moving_argument(fcinfo, 0).rate); }

UBTREE_SQL_FUNCTION(moving_value_since) { PG_RETURN_TIMESTAMPTZ(moving_argument(fcinfo, 0).since); }

UBTREE_SQL_FUNCTION(moving_value_at) {
  PG_RETURN_FLOAT8(moving_argument(fcinfo, 0).at(PG_GETARG_TIMESTAMPTZ(1)));
}

UBTREE_SQL_FUNCTION(moving_value_rebase) {
  const Time time = PG_GETARG_TIMESTAMPTZ(1);
  // An infinite time is to be reported as such, not by the infinite value that it leads to.
  const double value = is_finite(time) ? moving_argument(fcinfo, 0).at(time) : 0;
  if (std::isinf(value)) float_overflow_error();
  return datum_of(MovingValue{value, PG_GETARG_FLOAT8(2), time});
}

UBTREE_SQL_FUNCTION(moving_value_time_in_range) {
  const Period period =
      time_within(moving_argument(fcinfo, 0), {{band_arguments(fcinfo, 1)}, Period::always()});
  PG_RETURN_RANGE_P(range_of(period, range_get_typcache(fcinfo, TSTZRANGEOID)));
}

UBTREE_SQL_FUNCTION(moving_value_crossing_time) {
  const auto time = crossing_time(moving_argument(fcinfo, 0), moving_argument(fcinfo, 1));
  if (!time.has_value()) PG_RETURN_NULL();
  PG_RETURN_TIMESTAMPTZ(*time);
}

UBTREE_SQL_FUNCTION(moving_value_reaches_area) {
  PG_RETURN_BOOL(reaches(moving_argument(fcinfo, 0), moving_argument(fcinfo, 1),
                         {bands_of(PG_GETARG_BOX_P(2)), period_argument(fcinfo, 3)}));
}

UBTREE_SQL_FUNCTION(moving_value_overlaps) {
  PG_RETURN_BOOL(reaches(moving_argument(fcinfo, 0), window_of<1>(PG_GETARG_DATUM(1))));
}

UBTREE_SQL_FUNCTION(moving_value_query_overlaps) {
  PG_RETURN_BOOL(reaches(moving_argument(fcinfo, 1), window_of<1>(PG_GETARG_DATUM(0))));
}

}  // namespace ubtree::motion
