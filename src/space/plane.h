// Dimensions that hold doubles, and shapes in a plane of two of them.
//
// Most of PostgreSQL's geometric operators allow an error of 1e-6. Everything here errs further on
// the side of a match, and leaves the last word to the operator.
#pragma once

#include <optional>
#include <span>

#include "base/memory.h"
#include "base/vertex.h"
#include "space/scales.h"
#include "space/shape.h"

namespace ubtree {

// Safe bounds for that error, and for the relative error of a few operations. Indexes store boxes
// that are widened by them, so they may never change.
constexpr double kTolerance = 4e-6;
constexpr double kRounding = 1e-14;

// The doubles of a span that has ordinals. NaN counts as infinity.
struct Reals {
  double low;
  double high;

  static Reals of(const Span& span) {
    const Ordinal last = DoubleScale::ordinal(std::numeric_limits<double>::infinity());
    return {DoubleScale::value(std::min(span.low, last)),
            DoubleScale::value(std::min(span.high, last))};
  }

  bool finite() const { return std::isfinite(low) && std::isfinite(high); }
};

// Exactly the doubles from `low` to `high`, as C compares them: none if either is NaN.
Span reals_between(double low, double high);

// Those that an operator with a tolerance may take for being there: any, if either is NaN.
Span reals_near(double low, double high);

// No point with these coordinates is nearer to `origin`, however its distance is rounded.
// A difference of infinities is NaN, for which std::max keeps its first argument.
inline double least_distance(const Reals& x, const Reals& y, const Vertex& origin) {
  const double dx = std::max(0.0, std::max(x.low - origin.x, origin.x - x.high));
  const double dy = std::max(0.0, std::max(y.low - origin.y, origin.y - y.high));
  const double square = dx * dx + dy * dy;
  return std::isnormal(square) ? std::sqrt(square) * (1 - kRounding) : std::max(dx, dy);
}

class Disc final : public Shape {
 public:
  Disc(const Vertex& center, double radius) : center_(center), radius_(radius) {}

  Overlap classify(const Span* box) const override;
  bool may_hold(const Coordinate* point) const override;

 private:
  Vertex center_;
  double radius_;
};

// The points around which a ring of finite vertices winds, and those on it. PostgreSQL's test gives
// no sensible answer for a point that is not finite, so those are all let through.
class Ring final : public Shape {
 public:
  // Goes on using the vertices. Each question takes time in their number.
  explicit Ring(std::span<const Vertex> vertices);

  // For many questions: notes the heights of runs of edges, so that most runs can be skipped.
  Ring(std::span<const Vertex> vertices, Allocator& allocator);

  Overlap classify(const Span* box) const override;
  bool may_hold(const Coordinate* point) const override;

  // Answers for the finite points of a box, which may be unbounded.
  Overlap classify_finite(const Reals& across, const Reals& up) const;

 private:
  std::optional<int> winding(size_t start, size_t end, const Reals& x, const Reals& y) const;

  std::span<const Vertex> vertices_;
  std::span<const Reals> run_heights_;
  Reals x_;
  Reals y_;
};

}  // namespace ubtree
