// Builds the class of a one-dimensional type, with B-tree's strategy numbers, from a struct with:
//
//   static Ordinal ordinal(Datum);
//   static bool accepts(Oid type);        which types it can be compared with
//   static Place place(Oid type, Datum);  where such a value falls among the ordinals
//   static Datum datum(Ordinal);          only if ordinals are exact
//   static constexpr bool kOrdered;       false if there is only =
//   static constexpr bool kComparesBytes;
#pragma once

#include "opclass/operator_class.h"

namespace ubtree {

// Ordinals below `first` belong to lesser values than a constant, and those above `last` to greater
// ones. Either may lie outside the ordinals, and for a constant between two, first is last + 1.
struct Place {
  SignedWide first;
  SignedWide last;
  bool exact;  // those from `first` to `last` belong to equal values only
};

constexpr Ordinal kSignBit = Ordinal{1} << 63;
constexpr Ordinal ordinal_of_signed(int64 value) { return static_cast<Ordinal>(value) ^ kSignBit; }
constexpr int64 signed_of_ordinal(Ordinal ordinal) {
  return static_cast<int64>(ordinal ^ kSignBit);
}

constexpr Place place_at(Ordinal ordinal, bool exact) { return {ordinal, ordinal, exact}; }

void narrow_to_place(StrategyNumber strategy, const Place& place, Condition& condition);

struct ScalarDefaults {
  static constexpr bool kOrdered = true;
  static constexpr bool kComparesBytes = false;
};

// For a type that is compared only with itself.
template <typename Type, Oid TypeOid>
struct SelfComparing : ScalarDefaults {
  static bool accepts(Oid type) { return type == TypeOid; }
  static Place place(Oid /*type*/, Datum value) {
    return place_at(
        Type::ordinal(value), requires { Type::datum(0); });
  }
};

template <typename Type>
constexpr OperatorClass make_scalar_class() {
  OperatorClass result{};
  result.dimensions = 1;
  result.encode = [](Datum value, Coordinate* coordinates) {
    coordinates[0] = Coordinate(Type::ordinal(value));
  };
  if constexpr (requires { Type::datum(0); }) {
    result.decode = [](const Coordinate* coordinates) {
      return Type::datum(coordinates[0].ordinal());
    };
  }
  result.supports = [](StrategyNumber strategy, Oid type) {
    const bool ordering = strategy >= BTLessStrategyNumber && strategy <= BTMaxStrategyNumber;
    return (Type::kOrdered ? ordering : strategy == BTEqualStrategyNumber) && Type::accepts(type);
  };
  result.narrow = [](const Comparison& comparison, Condition& condition) {
    narrow_to_place(comparison.strategy, Type::place(comparison.type, comparison.value), condition);
  };
  result.compares_bytes = Type::kComparesBytes;
  return result;
}

template <typename Type>
inline constexpr OperatorClass kScalarClass = make_scalar_class<Type>();

}  // namespace ubtree
