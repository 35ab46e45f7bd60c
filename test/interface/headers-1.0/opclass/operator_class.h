// What the index needs to know about a SQL type: a value as coordinates, and an operator as a part
// of the space. docs/operator-classes.md has an example.
//
// An operator class has a support function of number 1 and type (internal) returns internal. It
// gets a pointer to a ColumnType, and returns an OperatorClass that lives as long as the process,
// or a null pointer if it does not serve that type. From then on the index calls the class
// directly, not through the function manager.
//
// A class never sees NULL. It may allocate in the current memory context: that is reset after each
// row, or lasts as long as the scan's keys.
#pragma once

#include "server/server.h"

#include "space/scales.h"
#include "space/shape.h"

namespace ubtree {

constexpr uint16 kClassProcedure = 1;
constexpr uint16 kOptionsProcedure = 2;  // ubtree_class_options, for a class with several entries

constexpr unsigned kMaxColumnSlots = kMaxColumnDimensions + 2;

// No value that decode() writes is longer.
constexpr size_t kMaxDecodedBytes = 32;

// Of the operator that asks for a column's own order.
constexpr StrategyNumber kSortedStrategy = 40;

// Of the operator behind allen_holds().
constexpr StrategyNumber kAllenStrategy = 41;

struct OperatorClass;

struct ColumnType {
  Oid input;  // what the class was declared for, which may be polymorphic
  Oid type;   // the column's own, or the base type of a domain
  Oid method;
  int max_entries;

  // For the support function to set, if it builds on the class of another type.
  const OperatorClass* element;
  Oid element_type;
  int16 element_length;
};

// An operator of the class's family, with the column on its left.
struct Member {
  StrategyNumber strategy;
  const char* name;
  Oid right_type;  // or InvalidOid for an extension's type, whose OID is not known in advance
};

// column OPERATOR value
struct Comparison {
  StrategyNumber strategy;
  Oid type;  // the operator's right one
  Datum value;
  int64 reference;  // the time that a moving value's second dimension is for
};

// Where the entries lie that can meet a comparison: in any of the boxes added. With none, no row
// does.
class Condition {
 public:
  // Returns a span for each dimension, to be narrowed before the next call. Each starts as
  // "anything but NULL". With a shape, only the part of the box that lies in it counts.
  virtual Span* add_box(const Shape* shape = nullptr) = 0;

  // Says that other entries lie there too, so that the executor applies the operator.
  virtual void recheck() = 0;

 protected:
  ~Condition() = default;
};

// The entries of one value.
class Parts {
 public:
  // Returns the slots of one more, to be filled before the next call.
  virtual Coordinate* add() = 0;

 protected:
  ~Parts() = default;
};

struct OperatorClass {
  static constexpr unsigned kVersion = 1;
  unsigned version = kVersion;

  // A value's slots are its dimensions, and then up to two that are only carried. A class with
  // several entries may carry the first and last position of each entry's components there.
  unsigned dimensions = 1;
  unsigned carried = 0;

  // For each dimension, how far back another lies that is measured on the same scale; or zero.
  std::array<uint8_t, kMaxColumnDimensions> twins{};

  // The slots are a rate, room for the value at the reference time, a value and its time.
  bool moves = false;

  // Whether the coordinates are in the order of the type's default B-tree class.
  bool ordered = false;

  // Whether equal values must have equal bytes, which a nondeterministic collation would break.
  bool compares_bytes = false;

  std::span<const Member> members;

  // A class has one of these two. What they write is stored, so it may never change. The second
  // adds at most max_entries parts, and none for an empty value. Its rows are rechecked, unless a
  // Shape proves them.
  void (*encode)(const ColumnType& column, Datum value, Coordinate* slots) = nullptr;
  void (*extract)(const ColumnType& column, Datum value, Parts& parts) = nullptr;

  // The inverse of encode, if the slots say all there is to the value. A value that is passed by
  // reference is written to `room`.
  Datum (*decode)(const ColumnType& column, const Coordinate* slots, void* room) = nullptr;

  void (*narrow)(const ColumnType& column, const Comparison& comparison,
                 Condition& condition) = nullptr;

  // Of a scalar type: where a constant of `type` falls among the ordinals.
  Place (*place)(Oid type, Datum value) = nullptr;

  // For a class with decode and an operator of RTKNNSearchStrategyNumber: no value in the box is
  // nearer to `origin` than this. It is asked while a page is locked, and must not fail.
  double (*least_distance)(const Span* box, Datum origin) = nullptr;

  // For ubtree_regions and ubtree_svg, which do without them if they must: what a dimension is
  // called, an ordinal of it as text, and as a number that never falls as ordinals rise. They get
  // any ordinal from the least to the greatest that is stored.
  std::array<const char*, kMaxColumnDimensions> names{};
  const char* (*show)(const ColumnType& column, unsigned dimension, Ordinal ordinal) = nullptr;
  double (*measure)(const ColumnType& column, unsigned dimension, Ordinal ordinal) = nullptr;

  unsigned slots() const { return dimensions + carried; }

  const Member* member(StrategyNumber strategy, Oid right_type) const {
    const auto found = std::find_if(members.begin(), members.end(), [&](const Member& m) {
      return m.strategy == strategy &&
             (OidIsValid(m.right_type) ? m.right_type == right_type
                                       : right_type >= FirstNormalObjectId);
    });
    return found == members.end() ? nullptr : &*found;
  }
};

}  // namespace ubtree
