// recurring(during, every [, zone]), and esql_every(), whose windows include their end.
#include "schedule/recurring.h"

#include "schedule/typed_text.h"
#include "server/compat.h"
#include "server/context_allocator.h"
#include "types/ranges.h"

namespace ubtree {
namespace {

using language::Edge;
using language::kSecondsPerDay;
using language::Window;

// Names come before abbreviations, as in the TimeZone setting, so that CET has its summer time.
// Some systems lack these old zones, which would then pass for abbreviations with no summer time.
// The zones' database has made them other names of these.
const char* successor_of(const char* zone) {
  for (const auto& [old, now] : {std::pair("CET", "Europe/Brussels"),
                                 {"MET", "Europe/Brussels"},
                                 {"EET", "Europe/Athens"},
                                 {"WET", "Europe/Lisbon"}}) {
    if (pg_strcasecmp(zone, old) == 0) return now;
  }
  return nullptr;
}

Zone zone_named(const char* name) {
  for (const char* candidate : {name, successor_of(name)}) {
    if (candidate == nullptr || *candidate == '\0') continue;
    if (pg_tz* rules = pg_tzset(candidate)) return {rules};
  }
  int offset = 0;
  pg_tz* rules = nullptr;
  const int type = compat::decode_timezone_abbrev(
      downcase_identifier(name, strlen(name), false, false), &offset, &rules);
  if (type == TZ || type == DTZ) return {pg_tzset_offset(-offset)};
  if (type == DYNTZ) return {rules, name};
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("time zone \"%s\" not recognized", name));
}

// How far a zone's clocks are ahead, and until when.
struct ClockSetting {
  int64 offset;
  Edge until;
};

ClockSetting setting_by_rules(int64 second, const pg_tz* zone) {
  constexpr int64 kEpoch = (POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE) * kSecondsPerDay;
  long offset = 0;

  // In the very second of the last change in a zone's table, the server does not yet extrapolate,
  // and says that no change follows. So ask about the next second too.
  for (pg_time_t time = second + kEpoch; zone != nullptr && time <= second + kEpoch + 1; ++time) {
    long next_offset = 0;
    int is_dst = 0;
    pg_time_t change = 0;
    const int found =
        pg_next_dst_boundary(&time, &offset, &is_dst, &change, &next_offset, &is_dst, zone);
    if (found < 0) {
      ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE),
              errmsg("timestamp out of range"));
    }
    if (found > 0) return {offset, {change - kEpoch}};
  }
  return {offset, {PG_INT64_MAX}};
}

ClockSetting setting_at(int64 second, const Zone& zone) {
  ClockSetting setting = setting_by_rules(second, zone.rules);
  if (zone.abbreviation != nullptr) {
    int is_dst = 0;
    setting.offset = -DetermineTimeZoneAbbrevOffsetTS(second * USECS_PER_SEC, zone.abbreviation,
                                                      zone.rules, &is_dst);
  }
  return setting;
}

bool is_finite(const RangeBound& bound, Oid type) {
  if (bound.infinite) return false;
  return type == DATEOID ? !DATE_NOT_FINITE(DatumGetDateADT(bound.val))
                         : !TIMESTAMP_NOT_FINITE(DatumGetTimestamp(bound.val));
}

Edge edge_of_bound(const RangeBound& bound, Oid type) {
  if (!is_finite(bound, type)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("cannot list recurring windows in an unbounded or infinite range"),
            errhint("Give the range a finite start and a finite end."));
  }
  const bool after = bound.lower != bound.inclusive;
  if (type == DATEOID) return {DatumGetDateADT(bound.val) * kSecondsPerDay, 0, after};
  return edge_of(DatumGetTimestamp(bound.val), after);
}

// A date stands for its midnight, as it does when SQL compares it with a timestamp.
RangeBound bound_of_edge(Edge edge, Oid type, bool lower) {
  if (type == DATEOID) {
    const int64 day = floor_div(edge.second, kSecondsPerDay);
    const int64 next_midnight = Edge{day * kSecondsPerDay} < edge ? day + 1 : day;
    return {DateADTGetDatum(next_midnight), false, lower, lower};
  }
  return {TimestampGetDatum(edge.second * USECS_PER_SEC + edge.microsecond), false,
          lower != edge.after, lower};
}

// The arguments are a range of dates or timestamps, a schedule, and perhaps a zone.
Datum recurring(FunctionCallInfo fcinfo, language::End end) {
  ContextAllocator allocator;
  const TypedText every(PG_GETARG_DATUM(1), "schedule");
  language::Schedule schedule(allocator);
  if (const auto error = schedule.parse(every.utf8(), end)) {
    every.report(*error, ERRCODE_INVALID_DATETIME_FORMAT);
  }
  const Zone zone = PG_NARGS() > 2 ? zone_named(TextDatumGetCString(PG_GETARG_DATUM(2))) : Zone();

  const RangeReader during(PG_GETARG_DATUM(0), false);
  const Oid type = during.type()->rngelemtype->type_id;
  Vector<Window> windows(allocator);
  if (during.size() > 0) {
    list_windows(schedule,
                 {edge_of_bound(during[0].lower, type), edge_of_bound(during[0].upper, type)}, zone,
                 windows);
  }

  MultirangeBuilder ranges(during.type());
  for (const Window& window : windows) {
    ranges.add({bound_of_edge(window.start, type, true), bound_of_edge(window.end, type, false)});
  }
  windows.release();
  return ranges.finish();
}

}  // namespace

Edge edge_of(Timestamp timestamp, bool after) {
  return {floor_div(timestamp, USECS_PER_SEC),
          static_cast<int32>(floor_mod(timestamp, USECS_PER_SEC)), after};
}

// Converting the ends of each window would be wrong for an end in an hour that the clocks skip or
// repeat. Between two changes of the clocks there is no such hour.
void list_windows(const language::Schedule& schedule, Window during, const Zone& zone,
                  Vector<Window>& windows) {
  windows.clear();
  while (during.start < during.end) {
    CHECK_FOR_INTERRUPTS();
    const ClockSetting setting = setting_at(during.start.second, zone);
    const Edge end = std::min(setting.until, during.end);
    if (!schedule.list({during.start, end}, setting.offset, windows)) {
      ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
              errmsg("schedule has more than %zu windows in this period", language::kMaxWindows),
              errhint("Choose a shorter period."));
    }
    during.start = end;
  }
}

bool in_schedule(const language::Schedule& schedule, Edge before, const Zone& zone) {
  return schedule.holds(before, setting_at(before.second, zone).offset);
}

}  // namespace ubtree

UBTREE_SQL_FUNCTION(ubtree_recurring) {
  return ubtree::recurring(fcinfo, ubtree::language::End::kExcluded);
}

UBTREE_SQL_FUNCTION(ubtree_esql_every) {
  return ubtree::recurring(fcinfo, ubtree::language::End::kIncluded);
}
