// The stored form of moving_value:
//
//   byte   0         1       9      17      25
//          | version | value | rate | since |
#pragma once

#include "types/stored.h"

#include "motion/pure/moving_value.h"

namespace ubtree::motion {

constexpr const char* kMovingValueType = "moving_value";
constexpr size_t kMovingValueBytes = 1 + 2 * sizeof(double) + sizeof(Time);

inline MovingValue moving_value_of(Datum datum) {
  varlena* stored = PG_DETOAST_DATUM_PACKED(datum);
  FieldReader fields(bytes_of(stored), kMovingValueType);
  const MovingValue moving{fields.take<double>(), fields.take<double>(), fields.take<Time>()};
  if (PointerGetDatum(stored) != datum) pfree(stored);
  return moving;
}

// Allocates, if there is no `room`.
inline Datum write_datum(const MovingValue& moving, void* room) {
  FieldWriter fields(kMovingValueBytes, room);
  fields.put(moving.value);
  fields.put(moving.rate);
  fields.put(moving.since);
  return fields.datum();
}

// Raises an error unless the value is valid().
inline Datum datum_of(const MovingValue& moving) {
  if (!moving.valid()) {
    const char* part = !std::isfinite(moving.value)  ? "value"
                       : !std::isfinite(moving.rate) ? "rate"
                                                     : "time";
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s of a moving value must be finite", part));
  }
  return write_datum(moving, nullptr);
}

}  // namespace ubtree::motion
