// STARTING, FOR and EVERY.
#include "esql/conditions.h"
#include "esql/during.h"
#include "esql/pure/query_start.h"
#include "server/context_allocator.h"
#include "types/literal_text.h"

namespace ubtree::esql {
namespace {

using language::Times;

// The most that the SQL lists for a period. Beyond that, it tests each row.
constexpr double kMostPeriodWindows = 10'000;

// Times for a column of type timestamptz are instants, and for the other two wall-clock times.
struct TimeType {
  Oid oid;
  const char* range;

  bool zoned() const { return oid == TIMESTAMPTZOID; }
};

constexpr TimeType kTimeTypes[] = {
    {TIMESTAMPOID, "tsrange"}, {TIMESTAMPTZOID, "tstzrange"}, {DATEOID, "daterange"}};

TimeType type_of(const Column& at) {
  for (const TimeType& type : kTimeTypes) {
    if (type.oid == at.type) return type;
  }
  ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
          errmsg("time column \"%s\" is of type %s, not timestamp, timestamptz or date", at.name,
                 format_type_be(at.type)));
}

// Both ends are included.
struct Period {
  std::optional<Timestamp> start;
  std::optional<Timestamp> end;
};

Datum parsed_by(PGFunction input, std::string_view text) {
  return DirectFunctionCall3(input, CStringGetDatum(server_string(text)), InvalidOid,
                             Int32GetDatum(-1));
}

void tell_position(void* position) {
  errcontext("period at position %d of the ESQL query", *static_cast<int*>(position));
}

void check_offset(std::string_view start) {
  ContextAllocator allocator;
  const std::string_view doubtful = language::doubtful_offset(language::tidied(start, allocator));
  if (doubtful.empty()) return;
  ereport(ERROR, errcode(ERRCODE_INVALID_DATETIME_FORMAT),
          errmsg("STARTING takes one time, and \"%s\" is not clearly its offset from UTC",
                 server_string(doubtful.substr(0, doubtful.find('"')))),
          errhint("Write a period as STARTING \"Jan 6, 2024 9am\" FOR 2 HOURS, and an offset as in "
                  "\"2024-01-06 09:00:00-11:00\"."));
}

Period period_of(const Times& times, const TypedText& query, TimeType type) {
  if (times.start.empty()) return {};
  int position = language::position_of(times.start_source, query.utf8());
  ErrorContextCallback context{error_context_stack, tell_position, &position};
  error_context_stack = &context;

  check_offset(times.start_source);
  const Datum start = parsed_by(type.zoned() ? timestamptz_in : timestamp_in, times.start);
  if (TIMESTAMP_NOT_FINITE(DatumGetTimestamp(start))) {
    ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE),
            errmsg("a period must start at a finite time"));
  }
  Period period{DatumGetTimestamp(start), std::nullopt};
  if (!times.duration.empty()) {
    period.end = DatumGetTimestamp(
        DirectFunctionCall2(type.zoned() ? timestamptz_pl_interval : timestamp_pl_interval, start,
                            parsed_by(interval_in, times.duration)));
  }
  error_context_stack = context.previous;
  return period;
}

const char* time_sql(Timestamp time, TimeType type) {
  StringInfo text = makeStringInfo();
  append_time(text, time, type.zoned());
  return psprintf("pg_catalog.%s '%s'", type.zoned() ? "timestamptz" : "timestamp", text->data);
}

bool has_few_windows(std::string_view every, Timestamp start, Timestamp end) {
  ContextAllocator allocator;
  language::Schedule schedule(allocator);
  if (schedule.parse(every, language::End::kIncluded)) elog(ERROR, "schedule does not parse again");
  const double microseconds = static_cast<double>(end) - static_cast<double>(start);
  return windows_in(microseconds / USECS_PER_SEC, schedule) <= kMostPeriodWindows;
}

// The last arguments of esql_every and esql_during.
const char* schedule_sql(std::string_view every, TimeType type) {
  const char* schedule = cast_sql(string_sql(every), TEXTOID);
  if (!type.zoned()) return schedule;
  return psprintf("%s, %s", schedule,
                  cast_sql(quote_literal_cstr(pg_get_timezone_name(session_timezone)), TEXTOID));
}

const char* every_sql(std::string_view every, const Period& period, const Column& at, TimeType type,
                      const Extension& extension) {
  const char* time = at.base_sql();
  const auto in_windows = [&](const char* first, const char* last) {
    return operation_sql(time, "<@",
                         psprintf("%s(\n        pg_catalog.%s(%s, %s, '[]'),\n        %s)",
                                  extension.function_sql("esql_every"), type.range, first, last,
                                  schedule_sql(every, type)));
  };
  if (period.start && period.end && has_few_windows(every, *period.start, *period.end)) {
    const auto bound = [type](Timestamp value) {
      return type.oid == DATEOID ? cast_sql(time_sql(value, type), DATEOID) : time_sql(value, type);
    };
    return in_windows(bound(*period.start), bound(*period.end));
  }
  if (extension.is_updated()) {
    return psprintf("%s(%s, %s)", extension.function_sql("esql_during"), time,
                    schedule_sql(every, type));
  }
  return psprintf("CASE WHEN pg_catalog.isfinite(%s) THEN %s END", time, in_windows(time, time));
}

}  // namespace

void add_times(const Times& times, const TypedText& query, const Column& at,
               const Extension& extension, WhereClause& where) {
  const TimeType type = type_of(at);
  const Period period = period_of(times, query, type);
  if (period.start) where.add(operation_sql(at.sql, ">=", time_sql(*period.start, type)));
  if (period.end) where.add(operation_sql(at.sql, "<=", time_sql(*period.end, type)));
  if (!times.schedule.empty()) where.add(every_sql(times.schedule, period, at, type, extension));
}

}  // namespace ubtree::esql
