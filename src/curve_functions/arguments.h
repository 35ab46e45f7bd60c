// What the curve functions take and return. Each reader raises an error for a bad argument.
#pragma once

#include "server/server.h"

#include "curve_functions/pure/curve.h"

namespace ubtree {

// Addresses of type bigint, and coordinates, must not be negative.
constexpr unsigned kBigintBits = 63;

unsigned checked_dimensions(int64 count);

[[noreturn]] void coordinate_out_of_range(int64 value, unsigned dimension, unsigned bits);

inline Cell checked_cell(int64 value, unsigned dimension, unsigned bits) {
  if (static_cast<Cell>(value) >> bits != 0) coordinate_out_of_range(value, dimension, bits);
  return value;
}

// The 1 to 16 elements of a bigint[]. `name` is the argument's, for messages.
std::span<const int64> read_coordinates(Datum array, const char* name);

// From the name or pattern, and the int[] of widths.
Curve read_curve(Datum name, Datum bits);

Cells read_cells(const Curve& curve, Datum array, const char* name);
CellBox read_box(const Curve& curve, Datum low, Datum high);
LongAddress read_address(const Curve& curve, Datum numeric);

// The address after the given one, which may be -1.
LongAddress read_successor(const Curve& curve, Datum numeric);

// Anything above `most` counts as that.
size_t read_max_segments(int32 count, size_t most);

Datum address_datum(const LongAddress& address);
Datum cells_datum(const Cells& cells, unsigned dimensions);

}  // namespace ubtree
