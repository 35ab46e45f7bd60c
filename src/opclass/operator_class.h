// What the index needs to know about a SQL type: a value as coordinates, and an operator as a part
// of the space.
//
// An operator class has one support function, of number 1 and type (internal) returns internal. It
// gets a pointer to the class's input type and returns an OperatorClass that lives as long as the
// process, or a null pointer if it does not serve that type. From then on the index calls the class
// directly, not through the function manager.
//
// A class never sees NULL. It may allocate in the current memory context, which is short-lived.
#pragma once

#include "server/server.h"

#include "space/box.h"

namespace ubtree {

constexpr uint16 kClassProcedure = 1;
constexpr unsigned kMaxColumnDimensions = 4;

// column OPERATOR value
struct Comparison {
  StrategyNumber strategy;
  Oid type;  // the operator's right one
  Datum value;
};

// Where the values that meet a comparison lie. Each span starts as "anything but NULL".
struct Condition {
  std::array<Span, kMaxColumnDimensions> spans;
  bool recheck;  // other values lie there too
};

struct OperatorClass {
  unsigned dimensions;

  // Writes one coordinate for each dimension. They are stored, so this may never change.
  void (*encode)(Datum value, Coordinate* coordinates);

  // The inverse. Null if the coordinates do not say all there is to the value.
  Datum (*decode)(const Coordinate* coordinates);

  bool (*supports)(StrategyNumber strategy, Oid type);
  void (*narrow)(const Comparison& comparison, Condition& condition);

  // Whether equal values must have equal bytes, which a nondeterministic collation would break.
  bool compares_bytes;
};

// Each family's classes, by input type. Null for a type of another family.
const OperatorClass* integer_class(Oid type);
const OperatorClass* float_class(Oid type);
const OperatorClass* datetime_class(Oid type);
const OperatorClass* numeric_class(Oid type);
const OperatorClass* identifier_class(Oid type);
const OperatorClass* string_class(Oid type);

}  // namespace ubtree
