// circle: x and y of the centre, and the radius. No operator is a box there, so each is a shape.
#include "opclass/builtin.h"
#include "opclass/positions.h"
#include "server/context_allocator.h"
#include "space/plane.h"

namespace ubtree {
namespace {

constexpr unsigned kRadius = 2;

constexpr auto kCircleMembers =
    figure_members<2>(CIRCLEOID, {{{RTContainsElemStrategyNumber, "@>", POINTOID},
                                   {RTKNNSearchStrategyNumber, "<->", POINTOID}}});

void encode_circle(const ColumnType& /*column*/, Datum value, Coordinate* slots) {
  const CIRCLE& circle = *DatumGetCircleP(value);
  for (const double number : {circle.center.x, circle.center.y, circle.radius}) {
    *slots++ = Coordinate(DoubleScale::ordinal(number));
  }
}

Datum decode_circle(const ColumnType& /*column*/, const Coordinate* slots, void* room) {
  const auto number = [&](unsigned slot) { return DoubleScale::value(slots[slot].ordinal()); };
  new (room) CIRCLE{{number(0), number(1)}, number(kRadius)};
  return PointerGetDatum(room);
}

double least_centre_distance(const Span* box, const Point& origin) {
  return least_distance(Reals::of(box[0]), Reals::of(box[1]), {origin.x, origin.y});
}

// The circles that may stand in some relation to a finite one.
class RelatedCircles final : public Shape {
 public:
  RelatedCircles(StrategyNumber strategy, const CIRCLE& other)
      : strategy_(strategy),
        other_(other),
        side_(side_of(strategy, {{other.center.x + other.radius, other.center.y + other.radius},
                                 {other.center.x - other.radius, other.center.y - other.radius}})) {
  }

  Overlap classify(const Span* box) const override {
    const bool has_circles =
        std::all_of(box, box + kRadius + 1, [](const Span& span) { return span.has_ordinals(); });
    return has_circles && !rules_out(box) ? Overlap::kOverlaps : Overlap::kMisses;
  }

  bool may_hold(const Coordinate* point) const override {
    const std::array box{Span::at(point[0]), Span::at(point[1]), Span::at(point[kRadius])};
    return classify(box.data()) != Overlap::kMisses;
  }

 private:
  bool rules_out(const Span* box) const {
    const Reals radius = Reals::of(box[kRadius]);
    if (side_) {
      const Reals centre = Reals::of(box[side_->axis]);
      return side_->before ? exceeds(centre.low, radius.low, side_->limit)
                           : exceeds(-centre.high, radius.low, -side_->limit);
    }
    const double apart = least_centre_distance(box, other_.center);
    switch (strategy_) {
      case RTOverlapStrategyNumber:
        return exceeds(apart, -radius.high, other_.radius);
      case RTContainedByStrategyNumber:
        return exceeds(apart, radius.low, other_.radius);
      default:
        return exceeds(apart, -radius.high, -other_.radius);
    }
  }

  // Whether a + b > limit, beyond tolerance and rounding. Never if any of them is not finite.
  static bool exceeds(double a, double b, double limit) {
    return a + b - limit > kTolerance + kRounding * (std::abs(a) + std::abs(b) + std::abs(limit));
  }

  StrategyNumber strategy_;
  CIRCLE other_;
  std::optional<Side> side_;
};

void narrow_circle(const ColumnType& /*column*/, const Comparison& comparison,
                   Condition& condition) {
  const CIRCLE other = comparison.type == POINTOID ? CIRCLE{*DatumGetPointP(comparison.value), 0}
                                                   : *DatumGetCircleP(comparison.value);
  condition.recheck();
  if (!std::isfinite(other.center.x + other.center.y + other.radius)) {
    condition.add_box();
  } else if (comparison.strategy == RTSameStrategyNumber) {
    Span* box = condition.add_box();
    for (const double number : {other.center.x, other.center.y, other.radius}) {
      *box++ = reals_near(number, number);
    }
  } else {
    condition.add_box(ContextAllocator().make<RelatedCircles>(comparison.strategy, other));
  }
}

double least_circle_distance(const Span* box, Datum origin) {
  return std::max(
      0.0, least_centre_distance(box, *DatumGetPointP(origin)) - Reals::of(box[kRadius]).high);
}

constexpr OperatorClass kCircle{.dimensions = 3,
                                .members = kCircleMembers,
                                .encode = encode_circle,
                                .decode = decode_circle,
                                .narrow = narrow_circle,
                                .least_distance = least_circle_distance,
                                .names = {"x", "y", "radius"},
                                .show = show_double,
                                .measure = measure_double};

const OperatorClass* circle_class(ColumnType& column) {
  return column.input == CIRCLEOID ? &kCircle : nullptr;
}

const ClassFinder kCircleFinder(circle_class);

}  // namespace
}  // namespace ubtree
