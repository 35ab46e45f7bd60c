// The side of a box around some parts is two dimensions: its low end and its high end.
//
// They are stored as floats, rounded outwards. The rows are rechecked anyway, and a leaf holds
// nearly twice as many entries as it would with doubles.
#pragma once

#include "opclass/builtin.h"
#include "space/plane.h"

namespace ubtree {

// The first dimensions of such a class.
enum SideSlot : unsigned { kLeft, kRight, kBottom, kTop };

using SideScale = FloatScale<float4>;

// Requires that neither end is NaN.
inline void encode_side(const Reals& side, Coordinate* ends) {
  ends[0] = Coordinate(static_cast<Ordinal>(SideScale::place(side.low).last));
  ends[1] = Coordinate(static_cast<Ordinal>(SideScale::place(side.high).first));
}

// To the sides that share a point with the given one.
inline void narrow_to_meeting(const Reals& side, Span* ends) {
  ends[0] = {0, static_cast<Ordinal>(SideScale::place(side.high).last), kOrdinalMarks};
  ends[1] = {static_cast<Ordinal>(SideScale::place(side.low).first), kLastOrdinal, kOrdinalMarks};
}

// The hooks of a dimension that has the ordinals of a scalar type.

inline const char* show_as(Oid type, Ordinal ordinal) {
  ColumnType column{};
  column.input = column.type = type;
  return scalar_class(type)->show(column, 0, ordinal);
}

inline double measure_as(Oid type, Ordinal ordinal) {
  return scalar_class(type)->measure({}, 0, ordinal);
}

}  // namespace ubtree
