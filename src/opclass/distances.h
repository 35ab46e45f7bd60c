// How far apart two numbers or times are, for reading the nearest first.
#pragma once

#include "opclass/operator_class.h"

namespace ubtree {

// A value, counted in the least steps of its type. None stands for an infinity, which is infinitely
// far from everything.
using Steps = std::optional<SignedWide>;

Distance distance_between(const Steps& a, const Steps& b);

// Gives a scalar class its distance. `Type` is as in scalar.h. Its ordinals count equal steps, and
// it has `static bool is_infinite(Ordinal)` if some do not.
template <typename Type>
constexpr OperatorClass with_distance(OperatorClass scalar) {
  scalar.least_distance = [](const Span* box, Datum origin) {
    const Ordinal at = Type::ordinal(origin);
    return static_cast<double>(at < box->low ? box->low - at : at - std::min(at, box->high));
  };
  scalar.distance = [](const Coordinate* slots, std::string_view /*string*/, Datum origin) {
    const auto steps = [](Ordinal ordinal) {
      if constexpr (requires { Type::is_infinite(0); }) {
        if (Type::is_infinite(ordinal)) return Steps();
      }
      return Steps(ordinal);
    };
    return distance_between(steps(slots[0].ordinal()), steps(Type::ordinal(origin)));
  };
  return scalar;
}

}  // namespace ubtree
