// interval.
#include "opclass/scalar.h"
#include "server/compat.h"

namespace ubtree {
namespace {

SignedWide whole_days(const Interval& interval) {
  return SignedWide{interval.month} * DAYS_PER_MONTH + interval.day;
}

SignedWide length_of(const Interval& interval) {
  return whole_days(interval) * USECS_PER_DAY + interval.time;
}

Steps steps_of(const Interval& interval) {
  return compat::is_infinite(interval) ? Steps() : length_of(interval);
}

// Intervals compare by their length, with months of 30 days. Those of more than 292,000 years
// share the outermost ordinals.
struct Duration : SelfComparing<Duration, INTERVALOID> {
  static Ordinal ordinal(Datum value) {
    const SignedWide length = length_of(*DatumGetIntervalP(value));
    return ordinal_of_signed(
        static_cast<int64>(std::clamp<SignedWide>(length, PG_INT64_MIN, PG_INT64_MAX)));
  }
  static bool is_outermost(Ordinal ordinal) { return ordinal == 0 || ordinal == kLastOrdinal; }
  static Place place(Oid /*type*/, Datum value) {
    return place_at(ordinal(value), !is_outermost(ordinal(value)));
  }
  static Grade grade(Ordinal ordinal) { return {ordinal, !is_outermost(ordinal)}; }
  static Datum near(Ordinal ordinal) {
    const int64 length = signed_of_ordinal(ordinal);
    auto* interval = static_cast<Interval*>(palloc(sizeof(Interval)));
    *interval = {length % USECS_PER_DAY, static_cast<int32>(length / USECS_PER_DAY), 0};
    return IntervalPGetDatum(interval);
  }
  static double measure(Ordinal ordinal) {
    return ScalarDefaults::measure(ordinal) / USECS_PER_HOUR;
  }

  // The rest is the days and months, which many values share, and the time if the length is lost.
  static size_t rest_start(Ordinal ordinal) {
    return is_outermost(ordinal) ? 0 : offsetof(Interval, day);
  }
  static std::string_view encode_string(const ColumnType& /*column*/, Datum value,
                                        Coordinate* slots) {
    slots[0] = Coordinate(ordinal(value));
    return std::string_view(DatumGetPointer(value), sizeof(Interval))
        .substr(rest_start(slots[0].ordinal()));
  }
  static Datum decode_string(const ColumnType& column, const Coordinate* slots,
                             std::string_view rest) {
    const size_t start = rest_start(slots[0].ordinal());
    if (start + rest.size() != sizeof(Interval)) damaged_string(column);
    auto* interval = static_cast<Interval*>(palloc(sizeof(Interval)));
    rest.copy(reinterpret_cast<char*>(interval) + start, rest.size());
    if (start > 0) {
      interval->time = static_cast<int64>(signed_of_ordinal(slots[0].ordinal()) -
                                          whole_days(*interval) * USECS_PER_DAY);
    }
    return IntervalPGetDatum(interval);
  }
};

// The outermost ordinals do not say how far their values lie, so format 1 has no distance.
constexpr OperatorClass kInterval = [] {
  OperatorClass result = with_distance<Duration>(kClassWithRest<Duration>);
  result.distance = [](const Coordinate* slots, std::string_view rest, Datum origin) {
    const Steps steps =
        rest.size() == sizeof(Interval)
            ? steps_of(load<Interval>(reinterpret_cast<const std::byte*>(rest.data())))
            : signed_of_ordinal(slots[0].ordinal());
    return distance_between(steps, steps_of(*DatumGetIntervalP(origin)));
  };
  return result;
}();

const OperatorClass* interval_class(ColumnType& column) {
  if (column.input != INTERVALOID) return nullptr;
  return column.keeps_strings ? &kInterval : &kScalarClass<Duration>;
}

const ClassFinder kIntervalFinder(interval_class);

}  // namespace
}  // namespace ubtree
