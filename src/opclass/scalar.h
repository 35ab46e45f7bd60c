// Builds the class of a one-dimensional type, with B-tree's strategy numbers, from a struct with:
//
//   static Ordinal ordinal(Datum);
//   static constexpr std::array kTypes;   the types that it can be compared with
//   static Place place(Oid type, Datum);  where such a value falls among the ordinals
//   static Datum datum(Ordinal);          only if ordinals are exact
//   static Datum near(Ordinal);           otherwise a value close to it, if there is an order
//   static double measure(Ordinal);       if the signed ordinal would not do for an axis
//   static constexpr bool kOrdered;       false if there is only =
//   static constexpr bool kComparesBytes;
#pragma once

#include "opclass/builtin.h"

namespace ubtree {

// The coordinates that compare with a constant at `place` as the strategy says.
Span span_of_comparison(StrategyNumber strategy, const Place& place);

void narrow_scalar(const OperatorClass& scalar, const ColumnType& column,
                   const Comparison& comparison, Condition& condition);

struct ScalarDefaults {
  static constexpr bool kOrdered = true;
  static constexpr bool kComparesBytes = false;
  static double measure(Ordinal ordinal) { return static_cast<double>(signed_of_ordinal(ordinal)); }
};

const char* text_of(Oid type, Datum value);

// For a type that is compared only with itself.
template <typename Type, Oid TypeOid>
struct SelfComparing : ScalarDefaults {
  static constexpr std::array<Oid, 1> kTypes{TypeOid};
  static Place place(Oid /*type*/, Datum value) {
    return place_at(
        Type::ordinal(value), requires { Type::datum(0); });
  }
};

template <typename Type>
constexpr auto scalar_members() {
  if constexpr (Type::kOrdered) {
    constexpr std::array kNames{"<", "<=", "=", ">=", ">"};
    std::array<Member, kNames.size() * Type::kTypes.size() + 2> members{
        {{RTContainedByStrategyNumber, "<@", ANYRANGEOID},
         {RTContainedByStrategyNumber, "<@", ANYMULTIRANGEOID}}};
    for (size_t i = 2; const Oid type : Type::kTypes) {
      for (StrategyNumber strategy = 1; const char* name : kNames) {
        members[i++] = {strategy++, name, type};
      }
    }
    return members;
  } else {
    return std::array<Member, 1>{{{BTEqualStrategyNumber, "=", Type::kTypes[0]}}};
  }
}

template <typename Type>
struct Scalar {
  static constexpr auto kMembers = scalar_members<Type>();

  static void encode(const ColumnType& /*column*/, Datum value, Coordinate* slots) {
    slots[0] = Coordinate(Type::ordinal(value));
  }
  static constexpr decltype(OperatorClass::decode) decoder() {
    if constexpr (requires { Type::datum(0); }) {
      return [](const ColumnType&, const Coordinate* slots, void*) {
        return Type::datum(slots[0].ordinal());
      };
    }
    return nullptr;
  }
  static void narrow(const ColumnType& column, const Comparison& comparison, Condition& condition);
  static const char* show(const ColumnType& column, unsigned /*dimension*/, Ordinal ordinal) {
    if constexpr (requires { Type::near(0); }) {
      return text_of(column.input, Type::near(ordinal));
    } else if constexpr (Type::kOrdered) {
      return text_of(column.input, Type::datum(ordinal));
    } else {
      return nullptr;
    }
  }
  static double measure(const ColumnType& /*column*/, unsigned /*dimension*/, Ordinal ordinal) {
    return Type::measure(ordinal);
  }
};

template <typename Type>
inline constexpr OperatorClass kScalarClass{
    .ordered = Type::kOrdered,
    .compares_bytes = Type::kComparesBytes,
    .members = Scalar<Type>::kMembers,
    .encode = Scalar<Type>::encode,
    .decode = Scalar<Type>::decoder(),
    .narrow = Scalar<Type>::narrow,
    .place = Type::place,
    .show = Scalar<Type>::show,
    .measure = Scalar<Type>::measure,
};

template <typename Type>
void Scalar<Type>::narrow(const ColumnType& column, const Comparison& comparison,
                          Condition& condition) {
  narrow_scalar(kScalarClass<Type>, column, comparison, condition);
}

}  // namespace ubtree
