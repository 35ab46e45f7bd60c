#pragma once

#include "inspect/dimension.h"

namespace ubtree {

// Lays the finite values of the sample evenly along one side of a picture.
class Scale {
 public:
  Scale(const Dimension& dimension, const EntryArray& sample, double from, double to)
      : dimension_(dimension), from_(from), to_(to) {
    for (size_t i = 0; i < sample.size(); ++i) {
      const Coordinate& coordinate = sample[i].slots()[dimension.number()];
      if (!has_ordinal(coordinate.mark()) ||
          !std::isfinite(dimension.measure(coordinate.ordinal()))) {
        continue;
      }
      ordinals_ = {std::min(ordinals_.low, coordinate.ordinal()),
                   std::max(ordinals_.high, coordinate.ordinal())};
    }
    if (ordinals_.empty()) return;
    low_ = dimension.measure(ordinals_.low);
    high_ = dimension.measure(ordinals_.high);
  }

  const Dimension& dimension() const { return dimension_; }
  bool shows(const Coordinate& c) const {
    return has_ordinal(c.mark()) && ordinals_.holds(c.ordinal());
  }

  double pixel(Ordinal ordinal) const {
    if (low_ == high_) return (from_ + to_) / 2;
    const double value = dimension_.measure(std::clamp(ordinal, ordinals_.low, ordinals_.high));
    return from_ + (to_ - from_) * ((value / 2 - low_ / 2) / (high_ / 2 - low_ / 2));
  }

  // The pixels that a span covers, the lesser first. None if it lies outside the picture.
  std::optional<std::pair<double, double>> pixels(const Span& span) const {
    if (!span.has_ordinals() || span.high < ordinals_.low || span.low > ordinals_.high) {
      return std::nullopt;
    }
    if (low_ == high_) return std::minmax(from_, to_);
    const double start = pixel(span.low);
    const double end = pixel(span.high);
    return std::pair(std::min(start, end), std::max(start, end));
  }

  // Calls `visit` with the ordinals of a few round values.
  template <typename Visitor>
  void for_each_tick(Visitor visit) const {
    if (ordinals_.empty()) return;
    const double rough = high_ / 8 - low_ / 8;
    if (!std::isnormal(rough)) return visit(ordinals_.low);
    const double unit = std::pow(10, std::floor(std::log10(rough)));
    const int multiple = rough > 5 * unit ? 10 : rough > 2 * unit ? 5 : rough > unit ? 2 : 1;
    const double first = std::ceil(low_ / unit / multiple);
    std::optional<Ordinal> previous;
    for (int i = 0; i < 10; ++i) {
      // Dividing by a power of ten gives 0.3, where multiplying by a tenth would not.
      const double steps = (first + i) * multiple;
      const double value = unit < 1 ? steps / std::round(1 / unit) : steps * unit;
      if (!(value <= high_)) return;
      const Ordinal ordinal = ordinal_at(value);
      if (std::exchange(previous, ordinal) != ordinal) visit(ordinal);
    }
  }

 private:
  // Among ordinals that measure the same it takes the middle one: 0 rather than -0, and midnight.
  Ordinal ordinal_at(double value) const {
    const auto first_where = [&](auto reached) {
      OrdinalRange range = ordinals_;
      while (range.low < range.high) {
        const Ordinal middle = range.low + (range.high - range.low) / 2;
        range = reached(dimension_.measure(middle)) ? OrdinalRange{range.low, middle}
                                                    : OrdinalRange{middle + 1, range.high};
      }
      return range.low;
    };
    const Ordinal first = first_where([&](double measure) { return measure >= value; });
    const Ordinal after = first_where([&](double measure) { return measure > value; });
    return first + (after - first) / 2;
  }

  Dimension dimension_;
  double from_;
  double to_;
  OrdinalRange ordinals_ = kNoOrdinals;
  double low_ = 0;
  double high_ = 0;
};

}  // namespace ubtree
