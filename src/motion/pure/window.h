// What a query asks for: a band of values in each dimension, during a period.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>

#include "motion/pure/period.h"

namespace ubtree::motion {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Both ends are part of it, and may be infinite. With a NaN it is empty, as a box is to a point.
struct Band {
  double low;
  double high;

  static constexpr Band everything() { return {-kInfinity, kInfinity}; }
  static constexpr Band nothing() { return {kInfinity, -kInfinity}; }
  static constexpr Band spanning(double a, double b) { return {std::min(a, b), std::max(a, b)}; }

  // The numbers that SQL finds BETWEEN two others. To SQL, NaN is above infinity.
  static Band between(double low, double high) {
    return {low, std::isnan(high) ? kInfinity : high};
  }

  constexpr bool empty() const { return !(low <= high); }

  // These two require that neither band is empty.
  constexpr bool overlaps(const Band& other) const {
    return low <= other.high && other.low <= high;
  }
  constexpr bool contains(const Band& other) const {
    return low <= other.low && other.high <= high;
  }
};

template <size_t kDimensions>
struct Window {
  std::array<Band, kDimensions> bands;
  Period period;

  static constexpr Window nothing() {
    Window window{{}, Period::never()};
    window.bands.fill(Band::nothing());
    return window;
  }

  constexpr bool empty() const {
    return period.empty() ||
           std::any_of(bands.begin(), bands.end(), [](const Band& band) { return band.empty(); });
  }
};

using ValueWindow = Window<1>;
using PlaneWindow = Window<2>;  // x, then y

}  // namespace ubtree::motion
