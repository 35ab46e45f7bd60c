// The stored forms of moving_value_query, with one band, and of trajectory_query, with two:
//
//   bytes   1         16 each         9              9
//           | version | low, high ... | first moment | last moment |
//
// A moment is a tick and a byte that is 1 for the gap after it. Every empty window is stored as
// Window::nothing(), so no stored band has a NaN.
#pragma once

#include "types/stored.h"

#include "motion/pure/window.h"

namespace ubtree::motion {

template <size_t kDimensions>
constexpr const char* kQueryType = kDimensions == 1 ? "moving_value_query" : "trajectory_query";

template <size_t kDimensions>
Window<kDimensions> window_of(Datum datum) {
  FieldReader fields(bytes_of(PG_DETOAST_DATUM_PACKED(datum)), kQueryType<kDimensions>);
  Window<kDimensions> window{};
  for (Band& band : window.bands) band = {fields.take<double>(), fields.take<double>()};
  for (Moment* moment : {&window.period.first, &window.period.last}) {
    *moment = {fields.take<Time>(), fields.take<uint8_t>() != 0};
  }
  return window;
}

template <size_t kDimensions>
Datum datum_of(Window<kDimensions> window) {
  if (window.empty()) window = Window<kDimensions>::nothing();
  FieldWriter fields(1 + kDimensions * 2 * sizeof(double) + 2 * (sizeof(Time) + 1));
  for (const Band& band : window.bands) {
    fields.put(band.low);
    fields.put(band.high);
  }
  for (const Moment& moment : {window.period.first, window.period.last}) {
    fields.put(moment.tick);
    fields.put<uint8_t>(moment.gap);
  }
  return fields.datum();
}

}  // namespace ubtree::motion
