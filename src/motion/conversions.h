// Between the server's ranges and boxes, and periods and bands.
#pragma once

#include "server/compat.h"

#include "motion/pure/window.h"

namespace ubtree::motion {

static_assert(kPast == DT_NOBEGIN && kFuture == DT_NOEND);
static_assert(kFirstTime == MIN_TIMESTAMP && kLastTime == END_TIMESTAMP - 1);

// An argument of type tstzrange. This takes the function's fn_extra for a cache.
inline Period period_argument(FunctionCallInfo fcinfo, int number) {
  RangeBound lower;
  RangeBound upper;
  bool empty = false;
  range_deserialize(range_get_typcache(fcinfo, TSTZRANGEOID), PG_GETARG_RANGE_P(number), &lower,
                    &upper, &empty);
  if (empty) return Period::never();
  Period period = Period::always();
  if (!lower.infinite) {
    const Time time = DatumGetTimestampTz(lower.val);
    period.first = lower.inclusive ? Moment{time} : Moment::after(time);
  }
  if (!upper.infinite) {
    const Time time = DatumGetTimestampTz(upper.val);
    period.last = upper.inclusive ? Moment{time} : Moment::before(time);
  }
  return period;
}

// A period that includes an infinity becomes a range without that bound.
inline RangeType* range_of(const Period& period, TypeCacheEntry* tstzrange) {
  if (period.empty()) return make_empty_range(tstzrange);
  RangeBound lower{TimestampTzGetDatum(period.first.floor()), period.first == Moment{kPast},
                   !period.first.gap, true};
  RangeBound upper{TimestampTzGetDatum(period.last.ceiling()), period.last == Moment{kFuture},
                   !period.last.gap, false};
  return compat::make_range(tstzrange, &lower, &upper);
}

// Two arguments of type float8, from the given one on.
inline Band band_arguments(FunctionCallInfo fcinfo, int number) {
  return Band::between(PG_GETARG_FLOAT8(number), PG_GETARG_FLOAT8(number + 1));
}

inline std::array<Band, 2> bands_of(const BOX* box) {
  return {Band{box->low.x, box->high.x}, Band{box->low.y, box->high.y}};
}

}  // namespace ubtree::motion
