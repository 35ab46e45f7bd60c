// STARTING, FOR and EVERY.
#include "functions/esql_conditions.h"
#include "functions/recurring.h"
#include "server/context_allocator.h"
#include "types/literals.h"

namespace ubtree::esql {
namespace {

using language::Times;

// Times for a column of type timestamptz are instants, and for the other two wall-clock times.
struct TimeType {
  Oid oid;
  const char* name;
  const char* range;

  bool zoned() const { return oid == TIMESTAMPTZOID; }
};

constexpr TimeType kTimeTypes[] = {{TIMESTAMPOID, "timestamp", "tsrange"},
                                   {TIMESTAMPTZOID, "timestamptz", "tstzrange"},
                                   {DATEOID, "date", "daterange"}};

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

Period period_of(const Times& times, const TypedText& query, TimeType type) {
  if (times.start.empty()) return {};
  int position = language::position_of(times.start_source, query.utf8());
  ErrorContextCallback context{error_context_stack, tell_position, &position};
  error_context_stack = &context;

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
  motion::append_time(text, time, type.zoned());
  return psprintf("%s '%s'", type.zoned() ? "timestamptz" : "timestamp", text->data);
}

// Refuses now what would be refused when the SQL is planned.
void check_window_count(std::string_view every, Timestamp start, Timestamp end, TimeType type) {
  ContextAllocator allocator;
  language::Schedule schedule(allocator);
  if (schedule.parse(every, language::End::kIncluded)) elog(ERROR, "schedule no longer parses");
  Vector<language::Window> windows(allocator);
  list_windows(schedule, {edge_of(start, false), edge_of(end, true)},
               {type.zoned() ? session_timezone : nullptr}, windows);
  windows.release();
}

const char* windows_sql(std::string_view every, const char* first, const char* last, TimeType type,
                        Oid schema) {
  const char* zone =
      type.zoned() ? psprintf(", %s", quote_literal_cstr(pg_get_timezone_name(session_timezone)))
                   : "";
  return psprintf("%s.esql_every(\n        %s(%s, %s, '[]'),\n        %s%s)",
                  identifier_sql(get_namespace_name(schema)), type.range, first, last,
                  string_sql(every), zone);
}

void add_schedule(std::string_view every, const Period& period, const Column& at, TimeType type,
                  Oid schema, WhereClause& where) {
  // <@ takes only the very type of a range's elements.
  const char* element = at.is_domain ? psprintf("%s::%s", at.sql, type.name) : at.sql;
  if (period.start && period.end) {
    check_window_count(every, *period.start, *period.end, type);
    const char* cast = type.oid == DATEOID ? "::date" : "";
    where.add(
        psprintf("%s <@ %s", element,
                 windows_sql(every, psprintf("%s%s", time_sql(*period.start, type), cast),
                             psprintf("%s%s", time_sql(*period.end, type), cast), type, schema)));
    return;
  }

  // The column's extent is found when the SQL runs, so the SQL stays right as the table changes.
  const char* least = psprintf("min(%s)", at.sql);
  const char* from =
      period.start ? psprintf(">= %s", time_sql(*period.start, type)) : "> '-infinity'";
  where.add(psprintf(
      "%s <@ (SELECT %s\n    FROM %s WHERE %s %s AND %s < 'infinity'\n    HAVING %s IS NOT NULL)",
      element, windows_sql(every, least, psprintf("max(%s)", at.sql), type, schema), at.table_sql,
      at.sql, from, at.sql, least));
}

}  // namespace

void add_times(const Times& times, const TypedText& query, const Column& at, Oid schema,
               WhereClause& where) {
  const TimeType type = type_of(at);
  const Period period = period_of(times, query, type);
  if (period.start) where.add(psprintf("%s >= %s", at.sql, time_sql(*period.start, type)));
  if (period.end) where.add(psprintf("%s <= %s", at.sql, time_sql(*period.end, type)));
  if (!times.schedule.empty()) add_schedule(times.schedule, period, at, type, schema, where);
}

}  // namespace ubtree::esql
