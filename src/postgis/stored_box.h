// The box around a value of PostGIS, read from the start of its stored form:
//
//   | SRID, 3 bytes | flags | 8 more bytes of flags, if flagged | box, if flagged | type | count |
//
// The box is a least and a greatest float for each axis. Type and count have 32 bits, and are
// followed by the coordinates as doubles, or by the members of a collection.
#pragma once

#include "server/server.h"

namespace ubtree::postgis {

// A geography's box is in space, around a part of the unit sphere.
enum class Kind : uint8_t { kGeometry, kGeography };

constexpr unsigned sides_of(Kind kind) { return kind == Kind::kGeometry ? 4 : 6; }

struct StoredBox {
  enum class State : uint8_t {
    kProper,
    kEmpty,
    kOdd,  // with a NaN, or inside out: only the operators themselves know what it matches
  };

  State state;
  std::array<float, 6> sides{};  // of a proper box: the low and the high end on each axis
};

// PostGIS's function that gives a value of this type a box. Raises an error if there is none.
Oid boxing_function(Kind kind, Oid type);

// Of a geometry, the very floats that PostGIS's operators compare. The value may be toasted.
StoredBox box_of(Kind kind, Datum value, Oid boxing);

// A geography on the equator, with the SRID of another.
Datum point_on_equator(Datum like, double longitude);

}  // namespace ubtree::postgis
