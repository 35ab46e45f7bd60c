// date, timestamp and timestamptz, which can be compared with each other; and time.
#include "opclass/scalar.h"

namespace ubtree {
namespace {

// The microseconds of a column's own clock that a constant may stand for. More than one only where
// the clock was set forward or back.
struct Moments {
  Timestamp first;
  Timestamp last;
};

// A constant that is out of range compares as just short of infinity.
Moments converted(Timestamp result, int overflow) { return {result - overflow, result - overflow}; }

// Near a change of offset, local times are not in the order of the instants that they mean. Any
// offset in force nearby may then apply, and the executor must sort the rows out.
Moments local_moments(TimestampTz instant) {
  constexpr int64 kGreatestOffset = int64{7} * SECS_PER_DAY;  // that a POSIX zone can name
  constexpr int64 kNearby = 2 * kGreatestOffset + int64{2} * SECS_PER_DAY;
  if (TIMESTAMP_NOT_FINITE(instant)) return {instant, instant};

  const Moments widest{instant - kGreatestOffset * USECS_PER_SEC,
                       instant + kGreatestOffset * USECS_PER_SEC};
  if (!IS_VALID_TIMESTAMP(widest.first) || !IS_VALID_TIMESTAMP(widest.last)) return widest;

  const pg_time_t seconds = timestamptz_to_time_t(instant);
  int64 least = kGreatestOffset;
  int64 greatest = -kGreatestOffset;
  for (pg_time_t from = seconds - kNearby; from <= seconds + kNearby;) {
    long offset = 0;
    long next_offset = 0;
    int is_dst = 0;
    pg_time_t change = 0;
    const int found = pg_next_dst_boundary(&from, &offset, &is_dst, &change, &next_offset, &is_dst,
                                           session_timezone);
    if (found < 0) return widest;
    least = std::min<int64>(least, offset);
    greatest = std::max<int64>(greatest, offset);
    if (found == 0) break;
    from = change;
  }
  return {instant + least * USECS_PER_SEC, instant + greatest * USECS_PER_SEC};
}

Moments moments_of(Oid column_type, Oid type, Datum value) {
  const bool zoned = column_type == TIMESTAMPTZOID;
  int overflow = 0;
  Timestamp result = DatumGetTimestamp(value);
  if (type == DATEOID) {
    result = zoned ? date2timestamptz_opt_overflow(DatumGetDateADT(value), &overflow)
                   : date2timestamp_opt_overflow(DatumGetDateADT(value), &overflow);
  } else if (type == TIMESTAMPOID && zoned) {
    result = timestamp2timestamptz_opt_overflow(result, &overflow);
  } else if (type == TIMESTAMPTZOID && !zoned) {
    return local_moments(result);
  }
  return converted(result, overflow);
}

struct Calendar : ScalarDefaults {
  static constexpr std::array<Oid, 3> kTypes{DATEOID, TIMESTAMPOID, TIMESTAMPTZOID};
};

template <Oid TypeOid>
struct Stamp : Calendar {
  static Ordinal ordinal(Datum value) { return ordinal_of_signed(DatumGetTimestamp(value)); }
  static Datum datum(Ordinal ordinal) { return TimestampGetDatum(signed_of_ordinal(ordinal)); }
  static bool is_infinite(Ordinal ordinal) {
    return TIMESTAMP_NOT_FINITE(signed_of_ordinal(ordinal));
  }
  static Datum near(Ordinal ordinal) {
    const Timestamp time = signed_of_ordinal(ordinal);
    return TimestampGetDatum(IS_VALID_TIMESTAMP(time) ? time : time < 0 ? DT_NOBEGIN : DT_NOEND);
  }
  static double measure(Ordinal ordinal) {
    const Timestamp time = signed_of_ordinal(ordinal);
    return IS_VALID_TIMESTAMP(time) ? static_cast<double>(time) / USECS_PER_DAY
                                    : std::copysign(HUGE_VAL, time);
  }
  static Place place(Oid type, Datum value) {
    const Moments moments = moments_of(TypeOid, type, value);
    return {ordinal_of_signed(moments.first), ordinal_of_signed(moments.last),
            moments.first == moments.last};
  }
};

struct Date : Calendar {
  static Ordinal ordinal(Datum value) { return ordinal_of_signed(DatumGetDateADT(value)); }
  static Datum datum(Ordinal ordinal) {
    return DateADTGetDatum(static_cast<DateADT>(signed_of_ordinal(ordinal)));
  }
  static bool is_infinite(Ordinal ordinal) { return DATE_NOT_FINITE(signed_of_ordinal(ordinal)); }

  static Datum near(Ordinal ordinal) {
    const int64 day = signed_of_ordinal(ordinal);
    return IS_VALID_DATE(day) ? datum(ordinal)
                              : DateADTGetDatum(day < 0 ? DATEVAL_NOBEGIN : DATEVAL_NOEND);
  }
  static double measure(Ordinal ordinal) {
    const int64 day = signed_of_ordinal(ordinal);
    return IS_VALID_DATE(day) ? static_cast<double>(day) : std::copysign(HUGE_VAL, day);
  }

  static Place place(Oid type, Datum value) {
    if (type == DATEOID) return place_at(ordinal(value), true);
    const Moments moments = moments_of(DATEOID, type, value);
    if (TIMESTAMP_NOT_FINITE(moments.first)) {
      return place_at(ordinal_of_signed(moments.first < 0 ? DATEVAL_NOBEGIN : DATEVAL_NOEND), true);
    }
    const int64 first = floor_div(moments.first - 1, USECS_PER_DAY) + 1;
    const int64 last = floor_div(moments.last, USECS_PER_DAY);
    return {ordinal_of_signed(first), ordinal_of_signed(last),
            moments.first == moments.last || first > last};
  }
};

struct TimeOfDay : SelfComparing<TimeOfDay, TIMEOID> {
  static Ordinal ordinal(Datum value) { return DatumGetTimeADT(value); }
  static Datum datum(Ordinal ordinal) { return TimeADTGetDatum(static_cast<TimeADT>(ordinal)); }
  static Datum near(Ordinal ordinal) { return datum(std::min<Ordinal>(ordinal, USECS_PER_DAY)); }
  static double measure(Ordinal ordinal) { return static_cast<double>(ordinal) / USECS_PER_HOUR; }
};

const OperatorClass* datetime_class(ColumnType& column) {
  switch (column.input) {
    case DATEOID:
      return &kClassWithDistance<Date>;
    case TIMESTAMPOID:
      return &kClassWithDistance<Stamp<TIMESTAMPOID>>;
    case TIMESTAMPTZOID:
      return &kClassWithDistance<Stamp<TIMESTAMPTZOID>>;
    case TIMEOID:
      return &kClassWithDistance<TimeOfDay>;
    default:
      return nullptr;
  }
}

const ClassFinder kDatetimeFinder(datetime_class);

}  // namespace
}  // namespace ubtree
