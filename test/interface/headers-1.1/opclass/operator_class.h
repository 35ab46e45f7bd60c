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

// Of the operator that hands a sieve to a scan: see scan/sieve.h. The index serves it for every
// class.
constexpr StrategyNumber kSieveStrategy = 39;

// Of |-|. It asks for the same order as <->, which has RTKNNSearchStrategyNumber.
constexpr StrategyNumber kDifferenceStrategy = 44;

constexpr bool is_distance(StrategyNumber strategy) {
  return strategy == RTKNNSearchStrategyNumber || strategy == kDifferenceStrategy;
}

// The sum of the two is exact.
struct Distance {
  double rounded;
  int64 remainder;
};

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

  // Whether a class may keep strings. An index of format 1 cannot, nor can the end of a range.
  bool keeps_strings = false;
  int16 length = 0;  // of the type
  int32 typmod = -1;
  Oid collation = InvalidOid;

  // Where pg_statistic has a key column: under its table, or for an expression under the index.
  Oid statistics_relation = InvalidOid;
  AttrNumber statistics_column = InvalidAttrNumber;

  // For the support function to set, and the class to read. It is copied with the column and never
  // freed, so it is a number, or points to what lives as long as the process.
  Datum state = 0;
};

// As a Member's right type: the one that the class was declared for, and no other.
constexpr Oid kOwnType = OID_MAX;

// An operator of the class's family, with the column on its left.
struct Member {
  StrategyNumber strategy;
  const char* name;
  Oid right_type;  // or kOwnType, or InvalidOid for any type of an extension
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

  // The same for just those entries whose first dimension lies in `span`. The index applies the
  // operator to them itself if it can decode them.
  virtual void doubt(const Span& span) = 0;

  // For a class that keeps keys.
  virtual StringPlace place_string(std::string_view key) const = 0;

  // For a class with several entries a row: the first entry of every matching row is in the boxes,
  // so the others need not be looked at. With ANY, this must hold for the other values too.
  virtual void keep_first_parts() = 0;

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

// What a class keeps of a value in a string of bytes, beside its coordinates.
enum class Keeping : uint8_t {
  kNothing,
  kRest,   // what they leave out
  kWhole,  // all of it, while they are only a hash or the like
  kKey,    // all of it but what is carried. The one dimension is the string's place among others.
};

// Later versions only add fields at the end.
struct OperatorClass {
  static constexpr unsigned kVersion = 2;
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

  // For a class with decode, distance or rechecks_distance, and an operator of
  // RTKNNSearchStrategyNumber: no value in the box is nearer to `origin` than this. It is asked
  // while a page is locked, and must not fail.
  double (*least_distance)(const Span* box, Datum origin) = nullptr;

  // For ubtree_regions and ubtree_svg, which do without them if they must: what a dimension is
  // called, an ordinal of it as text, and as a number that never falls as ordinals rise. They get
  // any ordinal from the least to the greatest that is stored.
  std::array<const char*, kMaxColumnDimensions> names{};
  const char* (*show)(const ColumnType& column, unsigned dimension, Ordinal ordinal) = nullptr;
  double (*measure)(const ColumnType& column, unsigned dimension, Ordinal ordinal) = nullptr;

  // A class that keeps strings has the first of these in place of encode, and the second in place
  // of decode. A key fills no dimension. The index may keep only the start of a long string, and
  // then fetches the value from the table. Neither function is asked while a page is locked.
  Keeping keeping = Keeping::kNothing;
  std::string_view (*encode_string)(const ColumnType& column, Datum value,
                                    Coordinate* slots) = nullptr;
  Datum (*decode_string)(const ColumnType& column, const Coordinate* slots,
                         std::string_view string) = nullptr;

  // For a class that keeps keys: as show, from a string that is near a key and need not be one.
  const char* (*show_string)(const ColumnType& column, std::string_view string) = nullptr;

  // For the planner. Whether narrow() rules anything out for an operator, with a value that may
  // not be known. Without this function it always does.
  bool (*narrows)(const ColumnType& column, StrategyNumber strategy,
                  std::optional<Datum> value) = nullptr;

  // Whether the server's estimates for the type are so poor that the planner should search.
  bool estimates_by_search = false;

  // For an ordered class in which equal values have several ordinals, or different values one.
  // Without it, ordinals are taken to be exact unless the class keeps a string. It gets any
  // ordinal, while a page is locked, and must not fail.
  Grade (*grade)(Ordinal ordinal) = nullptr;

  // Measures in place of the operator, whose result may then have any type and unit. It may part
  // values that the operator finds equally near, but must not reverse any. `origin` has the
  // column's type, and `string` is empty unless the class keeps one.
  Distance (*distance)(const Coordinate* slots, std::string_view string, Datum origin) = nullptr;

  // For "column OPERATOR ANY (values)", if the class can do better than narrow() for each value.
  // They are not NULL, and there is at least one.
  void (*narrow_any)(const ColumnType& column, std::span<const Comparison> comparisons,
                     Condition& condition) = nullptr;

  // Makes, once for each search, what least_distance and distance get in place of the operator's
  // right operand. It may call the operator. None says that all values are equally far.
  std::optional<Datum> (*prepare_origin)(const ColumnType& column, Datum origin,
                                         FmgrInfo* measure) = nullptr;

  // Whether the slots tell only a lower bound of the distance. The executor then applies the
  // operator, and puts the rows in order. least_distance also gets spans without ordinals.
  bool rechecks_distance = false;

  // For planner support functions that serve GiST alone: the name of a GiST family, in the schema
  // of the class's own, with the same operators. The planner is shown that one.
  const char* stand_in_family = nullptr;

  bool gives_order() const { return ordered && returns_values(); }
  bool returns_values() const { return decode != nullptr || decode_string != nullptr; }
  bool is_scalar() const { return place != nullptr || keeping == Keeping::kKey; }
  bool finds_nearest() const {
    return least_distance != nullptr && carried == 0 && extract == nullptr &&
           (decode != nullptr || distance != nullptr || rechecks_distance);
  }
  unsigned slots() const { return dimensions + carried; }

  const Member* member(StrategyNumber strategy, Oid right_type, Oid own_type = InvalidOid) const {
    const auto found = std::find_if(members.begin(), members.end(), [&](const Member& m) {
      const Oid wanted = m.right_type == kOwnType ? own_type : m.right_type;
      return m.strategy == strategy &&
             (OidIsValid(m.right_type) ? wanted == right_type : right_type >= FirstNormalObjectId);
    });
    return found == members.end() ? nullptr : &*found;
  }
};

}  // namespace ubtree
