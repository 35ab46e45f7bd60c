#include "space/plane.h"

namespace ubtree {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// With more, a question would keep a page locked for too long. Only their box is used then.
constexpr size_t kMostVertices = 100000;

constexpr size_t kEdgesInRun = 64;

double slack(double value) {
  return std::isfinite(value) ? kTolerance + std::abs(value) * kRounding : 0;
}

Reals widened(const Reals& reals) {
  return {reals.low - slack(reals.low), reals.high + slack(reals.high)};
}

bool apart(const Reals& reals, double a, double b) {
  return std::max(a, b) < reals.low || std::min(a, b) > reals.high;
}

// PostgreSQL compares this very product with its tolerance, so the band around a short edge is
// wide. Returns the side of the edge that the point is certainly on, or zero.
int side_of(const Vertex& from, const Vertex& to, double x, double y) {
  const double first = (to.x - from.x) * (y - from.y);
  const double second = (to.y - from.y) * (x - from.x);
  const double length = std::abs(to.x - from.x) + std::abs(to.y - from.y);
  const double reach = std::abs(x - from.x) + std::abs(y - from.y) + length;
  const double doubt = kTolerance + kRounding * reach * length;
  if (first - second > doubt) return 1;
  return second - first > doubt ? -1 : 0;
}

}  // namespace

Span reals_between(double low, double high) {
  if (!(low <= high)) return Span::none();
  return {static_cast<Ordinal>(DoubleScale::place(low).first),
          static_cast<Ordinal>(DoubleScale::place(high).last), kOrdinalMarks};
}

Span reals_near(double low, double high) {
  if (std::isnan(low) || std::isnan(high)) return Span::of(kOrdinalMarks);
  return reals_between(low - slack(low), high + slack(high));
}

Overlap Disc::classify(const Span* box) const {
  if (!box[0].has_ordinals() || !box[1].has_ordinals()) return Overlap::kMisses;
  const Reals x = Reals::of(box[0]);
  const Reals y = Reals::of(box[1]);
  if (least_distance(x, y, center_) > radius_) return Overlap::kMisses;
  const double furthest = std::hypot(std::max(center_.x - x.low, x.high - center_.x),
                                     std::max(center_.y - y.low, y.high - center_.y));
  return furthest < radius_ ? Overlap::kContains : Overlap::kOverlaps;
}

bool Disc::may_hold(const Coordinate* point) const {
  return !(least_distance(Reals::of(Span::at(point[0])), Reals::of(Span::at(point[1])), center_) >
           radius_);
}

Ring::Ring(std::span<const Vertex> vertices)
    : vertices_(vertices), x_{kInfinity, -kInfinity}, y_(x_) {
  for (const Vertex& vertex : vertices) {
    x_ = {std::min(x_.low, vertex.x), std::max(x_.high, vertex.x)};
    y_ = {std::min(y_.low, vertex.y), std::max(y_.high, vertex.y)};
  }
}

// Edge i ends at vertex i.
Ring::Ring(std::span<const Vertex> vertices, Allocator& allocator) : Ring(vertices) {
  Vector<Reals> heights(allocator);
  double previous = vertices.back().y;
  for (size_t i = 0; i < vertices.size(); ++i) {
    if (i % kEdgesInRun == 0) heights.push_back({previous, previous});
    previous = vertices[i].y;
    heights.back() = {std::min(heights.back().low, previous),
                      std::max(heights.back().high, previous)};
  }
  run_heights_ = heights;
}

Overlap Ring::classify(const Span* box) const {
  if (!box[0].has_ordinals() || !box[1].has_ordinals()) return Overlap::kMisses;
  const Reals x = Reals::of(box[0]);
  const Reals y = Reals::of(box[1]);
  if (!x.finite() || !y.finite()) return Overlap::kOverlaps;
  return classify_finite(x, y);
}

// If no edge comes near the box, the ring winds around all of its points alike.
Overlap Ring::classify_finite(const Reals& across, const Reals& up) const {
  Reals x = widened(across);
  Reals y = widened(up);
  if (apart(x, x_.low, x_.high) || apart(y, y_.low, y_.high)) return Overlap::kMisses;
  if (run_heights_.empty() && vertices_.size() > kMostVertices) return Overlap::kOverlaps;

  // A box that is cut off here still reaches past the ring, so it is not taken for being inside.
  const auto cut_off = [](const Reals& side, const Reals& limit) {
    return Reals{std::max(side.low, limit.low), std::min(side.high, limit.high)};
  };
  x = cut_off(x, widened(x_));
  y = cut_off(y, widened(y_));

  const size_t step = run_heights_.empty() ? vertices_.size() : kEdgesInRun;
  int total = 0;
  for (size_t start = 0, run = 0; start < vertices_.size(); start += step, ++run) {
    if (!run_heights_.empty() && apart(y, run_heights_[run].low, run_heights_[run].high)) continue;
    const std::optional<int> turns = winding(start, std::min(start + step, vertices_.size()), x, y);
    if (!turns) return Overlap::kOverlaps;
    total += *turns;
  }
  return total != 0 ? Overlap::kContains : Overlap::kMisses;
}

// What some edges add to the winding number of a box's corner. None if one comes near the box.
std::optional<int> Ring::winding(size_t start, size_t end, const Reals& x, const Reals& y) const {
  int turns = 0;
  Vertex from = start == 0 ? vertices_.back() : vertices_[start - 1];
  for (const Vertex& to : vertices_.subspan(start, end - start)) {
    if (!apart(y, from.y, to.y)) {
      int side = from.x > x.high ? (to.y > from.y ? 1 : -1) : (to.y > from.y ? -1 : 1);
      if (!apart(x, from.x, to.x)) {
        side = side_of(from, to, x.low, y.low);
        if (side == 0 || side != side_of(from, to, x.high, y.low) ||
            side != side_of(from, to, x.low, y.high) || side != side_of(from, to, x.high, y.high)) {
          return std::nullopt;
        }
      }
      if (from.y <= y.low && y.low < to.y && side > 0) ++turns;
      if (to.y <= y.low && y.low < from.y && side < 0) --turns;
    }
    from = to;
  }
  return turns;
}

bool Ring::may_hold(const Coordinate* point) const {
  const std::array box{Span::at(point[0]), Span::at(point[1])};
  return classify(box.data()) != Overlap::kMisses;
}

}  // namespace ubtree
