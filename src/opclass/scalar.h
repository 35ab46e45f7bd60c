// Builds the class of a one-dimensional type, with B-tree's strategy numbers, from a struct with:
//
//   static Ordinal ordinal(Datum);
//   static constexpr std::array kTypes;   the types that it can be compared with
//   static Place place(Oid type, Datum);  where such a value falls among the ordinals
//   static Datum datum(Ordinal);          only if ordinals are exact
//   static Datum datum(Ordinal, void*);   the same for a type that is passed by reference
//   static Datum near(Ordinal);           otherwise a value close to it, if there is an order
//   static double measure(Ordinal);       if the signed ordinal would not do for an axis
//   static Grade grade(Ordinal);          as OperatorClass::grade
//   static constexpr bool kOrdered;       false if there are only = and <>
//   static constexpr bool kComparesBytes;
#pragma once

#include "opclass/builtin.h"
#include "opclass/distances.h"

namespace ubtree {

// The coordinates that compare with a constant at `place` as the strategy says. Tells
// `condition` of those that are in doubt.
Span span_of_comparison(StrategyNumber strategy, const Place& place, Condition& condition);

// For classes that keep keys.
struct KeyBound {
  std::string_view key;
  bool inclusive;
};
void add_keys(const KeyBound& low, const std::optional<KeyBound>& high, Condition& condition);
std::optional<KeyBound> end_of_prefix(std::string_view prefix);

// For decode_string.
[[noreturn]] void damaged_string(const ColumnType& column);

void narrow_scalar(const OperatorClass& scalar, const ColumnType& column,
                   const Comparison& comparison, Condition& condition);

// <> leaves out a single value, and so hardly ever a page.
bool scalar_narrows(const ColumnType& column, StrategyNumber strategy, std::optional<Datum> value);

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
    constexpr bool kByValue = requires { Type::datum(0); };
    constexpr bool kByReference = requires { Type::datum(0, nullptr); };
    return place_at(Type::ordinal(value), kByValue || kByReference);
  }
};

template <typename Type>
constexpr auto scalar_members() {
  if constexpr (Type::kOrdered) {
    constexpr std::array kNames{"<", "<=", "=", ">=", ">"};
    std::array<Member, (kNames.size() + 1) * Type::kTypes.size() + 2> members{
        {{RTContainedByStrategyNumber, "<@", ANYRANGEOID},
         {RTContainedByStrategyNumber, "<@", ANYMULTIRANGEOID}}};
    for (size_t i = 2; const Oid type : Type::kTypes) {
      for (StrategyNumber strategy = 1; const char* name : kNames) {
        members[i++] = {strategy++, name, type};
      }
      members[i++] = {RTNotEqualStrategyNumber, "<>", type};
    }
    return members;
  } else {
    return std::array<Member, 2>{{{BTEqualStrategyNumber, "=", Type::kTypes[0]},
                                  {RTNotEqualStrategyNumber, "<>", Type::kTypes[0]}}};
  }
}

// The comparisons of a type with itself, and some more operators.
template <Oid TypeOid, size_t kMore = 0>
constexpr auto ordered_members(const std::array<Member, kMore>& more = {}) {
  constexpr auto kOwn = scalar_members<SelfComparing<void, TypeOid>>();
  std::array<Member, kOwn.size() + kMore> members{};
  std::ranges::copy(more, std::ranges::copy(kOwn, members.begin()).out);
  return members;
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
    } else if constexpr (requires { Type::datum(0, nullptr); }) {
      return [](const ColumnType&, const Coordinate* slots, void* room) {
        return Type::datum(slots[0].ordinal(), room);
      };
    }
    return nullptr;
  }
  static constexpr decltype(OperatorClass::grade) grader() {
    if constexpr (requires { Type::grade(0); }) return Type::grade;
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
    .narrows = scalar_narrows,
    .grade = Scalar<Type>::grader(),
};

template <typename Type>
inline constexpr OperatorClass kClassWithDistance = with_distance<Type>(kScalarClass<Type>);

// The class of a type whose ordinals leave out a rest. The struct also has these:
//
//   static std::string_view encode_string(const ColumnType&, Datum, Coordinate*);
//   static Datum decode_string(const ColumnType&, const Coordinate*, std::string_view);
template <typename Type>
inline constexpr OperatorClass kClassWithRest = [] {
  OperatorClass result = kScalarClass<Type>;
  result.keeping = Keeping::kRest;
  result.encode_string = Type::encode_string;
  result.decode_string = Type::decode_string;
  return result;
}();

// The class of a type that is kept as a key, and only compared with itself. Its struct has no more
// than encode_string and decode_string, which must make the best of any string.
template <typename Type, Oid TypeOid>
struct KeyClass {
  static constexpr auto kMembers = ordered_members<TypeOid>();
  static void narrow(const ColumnType& column, const Comparison& comparison, Condition& condition) {
    narrow_scalar(kClass, column, comparison, condition);
  }
  static const char* show(const ColumnType& column, std::string_view key) {
    return text_of(TypeOid, Type::decode_string(column, nullptr, key));
  }
  static constexpr OperatorClass kClass{.ordered = true,
                                        .members = kMembers,
                                        .narrow = narrow,
                                        .keeping = Keeping::kKey,
                                        .encode_string = Type::encode_string,
                                        .decode_string = Type::decode_string,
                                        .show_string = show,
                                        .narrows = scalar_narrows};
};

template <typename Type>
void Scalar<Type>::narrow(const ColumnType& column, const Comparison& comparison,
                          Condition& condition) {
  narrow_scalar(kScalarClass<Type>, column, comparison, condition);
}

}  // namespace ubtree
