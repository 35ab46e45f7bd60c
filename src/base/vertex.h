#pragma once

#include <compare>

namespace ubtree {

// A point in a plane, laid out as the server's.
struct Vertex {
  double x;
  double y;

  friend constexpr auto operator<=>(const Vertex&, const Vertex&) = default;
};

}  // namespace ubtree
