// The values of z_key and hilbert_key. They get stored, so nothing here may ever change.
// Unlike the operator classes' ordinals, their cells are the same for all types of number.
//
//   one bit for each argument that is NULL, the first lowest, in one or two bytes
//   the address of the arguments' 64-bit cells, in eight bytes an argument
//
// Both parts are big-endian. The cell of a NULL is 0.
#pragma once

#include "server/server.h"

#include "curve/address.h"
#include "space/scales.h"

namespace ubtree {

// Never decreases as the value grows, and is the same for values that are equal.
using CellOfValue = Cell (*)(Datum value);

// Null if keys cannot hold the type, which may be a domain.
CellOfValue key_cell_function(Oid type);

// The key of two arguments.
struct PairKey {
  unsigned nulls;
  Address address;

  static PairKey of(Datum key);
  Datum datum() const;
};

}  // namespace ubtree
