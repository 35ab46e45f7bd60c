// The types moving_value_query and trajectory_query, with which && searches.
#include "motion/conversions.h"
#include "motion/literals.h"
#include "motion/stored_window.h"

namespace ubtree::motion {
namespace {

template <size_t kDimensions>
Datum input(const char* text) {
  ServerLiterals literals(kQueryType<kDimensions>, text);
  return datum_of(parse_window<kDimensions>(text, literals));
}

template <size_t kDimensions>
Datum output(Datum datum) {
  const auto window = window_of<kDimensions>(datum);
  if (window.empty()) PG_RETURN_CSTRING(pstrdup("empty"));
  StringInfoData text;
  initStringInfo(&text);
  for (const Band& band : window.bands) {
    if (text.len > 0) appendStringInfoChar(&text, ',');
    append_pair(&text, '[', band.low, band.high, ']');
  }
  appendStringInfoString(&text, window.period.first.gap ? "@(" : "@[");
  append_time(&text, window.period.first.floor());
  appendStringInfoChar(&text, ',');
  append_time(&text, window.period.last.ceiling());
  appendStringInfoChar(&text, window.period.last.gap ? ')' : ']');
  PG_RETURN_CSTRING(text.data);
}

// A bound is sent as its time, and a byte that is 1 if it is excluded.
Moment receive_bound(StringInfo message, Moment (*beside)(Time), const char* type) {
  const Time time = pq_getmsgint64(message);
  const int excluded = pq_getmsgbyte(message);
  if (excluded > 1 || !(is_finite(time) || TIMESTAMP_NOT_FINITE(time))) {
    ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
            errmsg("invalid period in external \"%s\" value", type));
  }
  return excluded != 0 ? beside(time) : Moment{time};
}

template <size_t kDimensions>
Datum receive(Datum datum) {
  auto* message = reinterpret_cast<StringInfo>(DatumGetPointer(datum));
  check_message_version(message, kQueryType<kDimensions>);
  Window<kDimensions> window{};
  for (Band& band : window.bands) band = {pq_getmsgfloat8(message), pq_getmsgfloat8(message)};
  window.period.first = receive_bound(message, Moment::after, kQueryType<kDimensions>);
  window.period.last = receive_bound(message, Moment::before, kQueryType<kDimensions>);
  // An empty query is sent as Window::nothing(), in which the bands are reversed too.
  const bool is_nothing = window.period == Period::never() && window.bands[0].empty();
  if (window.period.last.ceiling() < window.period.first.floor() && !is_nothing) {
    report_reversed_period();
  }
  return datum_of(window);
}

template <size_t kDimensions>
Datum send(Datum datum) {
  const auto window = window_of<kDimensions>(datum);
  StringInfoData message;
  begin_message(&message);
  for (const Band& band : window.bands) {
    pq_sendfloat8(&message, band.low);
    pq_sendfloat8(&message, band.high);
  }
  pq_sendint64(&message, window.period.first.floor());
  pq_sendbyte(&message, window.period.first.gap);
  pq_sendint64(&message, window.period.last.ceiling());
  pq_sendbyte(&message, window.period.last.gap);
  PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

}  // namespace

UBTREE_SQL_FUNCTION(moving_value_query_in) { return input<1>(PG_GETARG_CSTRING(0)); }
UBTREE_SQL_FUNCTION(moving_value_query_out) { return output<1>(PG_GETARG_DATUM(0)); }
UBTREE_SQL_FUNCTION(moving_value_query_recv) { return receive<1>(PG_GETARG_DATUM(0)); }
UBTREE_SQL_FUNCTION(moving_value_query_send) { return send<1>(PG_GETARG_DATUM(0)); }

UBTREE_SQL_FUNCTION(moving_value_query_during) {
  return datum_of(ValueWindow{{band_arguments(fcinfo, 0)}, period_argument(fcinfo, 2)});
}

UBTREE_SQL_FUNCTION(moving_value_query_at) {
  const Time time = PG_GETARG_TIMESTAMPTZ(2);
  return datum_of(ValueWindow{{band_arguments(fcinfo, 0)}, Period::closed(time, time)});
}

UBTREE_SQL_FUNCTION(moving_value_query_axis) {
  const int32 axis = PG_GETARG_INT32(2);
  if (axis != 0 && axis != 1) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("axis must be 0 for x or 1 for y"));
  }
  return datum_of(ValueWindow{{bands_of(PG_GETARG_BOX_P(0))[axis]}, period_argument(fcinfo, 1)});
}

UBTREE_SQL_FUNCTION(trajectory_query_in) { return input<2>(PG_GETARG_CSTRING(0)); }
UBTREE_SQL_FUNCTION(trajectory_query_out) { return output<2>(PG_GETARG_DATUM(0)); }
UBTREE_SQL_FUNCTION(trajectory_query_recv) { return receive<2>(PG_GETARG_DATUM(0)); }
UBTREE_SQL_FUNCTION(trajectory_query_send) { return send<2>(PG_GETARG_DATUM(0)); }

UBTREE_SQL_FUNCTION(trajectory_query_area) {
  return datum_of(PlaneWindow{bands_of(PG_GETARG_BOX_P(0)), Period::always()});
}

UBTREE_SQL_FUNCTION(trajectory_query_during) {
  return datum_of(
      PlaneWindow{{Band::everything(), Band::everything()}, period_argument(fcinfo, 0)});
}

UBTREE_SQL_FUNCTION(trajectory_query_at) {
  const Time time = PG_GETARG_TIMESTAMPTZ(0);
  return datum_of(
      PlaneWindow{{Band::everything(), Band::everything()}, Period::closed(time, time)});
}

UBTREE_SQL_FUNCTION(trajectory_query_area_during) {
  return datum_of(PlaneWindow{bands_of(PG_GETARG_BOX_P(0)), period_argument(fcinfo, 1)});
}

}  // namespace ubtree::motion
