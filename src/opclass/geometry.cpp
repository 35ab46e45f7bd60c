// point and box: each coordinate is a dimension.
#include "opclass/builtin.h"
#include "opclass/positions.h"
#include "server/context_allocator.h"
#include "space/plane.h"

namespace ubtree {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Coordinate coordinate_of(double value) { return Coordinate(DoubleScale::ordinal(value)); }
double value_of(const Coordinate& coordinate) { return DoubleScale::value(coordinate.ordinal()); }
Span near_or_below(double value) { return reals_near(-kInfinity, value); }
Span near_or_above(double value) { return reals_near(value, kInfinity); }
Span near(double value) { return reals_near(value, value); }

// Points: x, y

constexpr std::array<Member, 11> kPointMembers{{
    {RTLeftStrategyNumber, "<<", POINTOID},
    {RTRightStrategyNumber, ">>", POINTOID},
    {RTSameStrategyNumber, "~=", POINTOID},
    {RTContainedByStrategyNumber, "<@", BOXOID},
    {RTContainedByStrategyNumber, "<@", CIRCLEOID},
    {RTContainedByStrategyNumber, "<@", POLYGONOID},
    {RTBelowStrategyNumber, "<<|", POINTOID},
    {RTAboveStrategyNumber, "|>>", POINTOID},
    {RTOldBelowStrategyNumber, "<^", POINTOID},
    {RTOldAboveStrategyNumber, ">^", POINTOID},
    {RTKNNSearchStrategyNumber, "<->", POINTOID},
}};

void encode_point(const ColumnType& /*column*/, Datum value, Coordinate* slots) {
  slots[0] = coordinate_of(DatumGetPointP(value)->x);
  slots[1] = coordinate_of(DatumGetPointP(value)->y);
}

Datum decode_point(const ColumnType& /*column*/, const Coordinate* slots, void* room) {
  new (room) Point{value_of(slots[0]), value_of(slots[1])};
  return PointerGetDatum(room);
}

void add_circle(const CIRCLE& circle, Condition& condition) {
  const auto [x, y] = circle.center;
  if (!std::isfinite(x + y + circle.radius)) {
    condition.add_box();
    return;
  }
  const double reach = circle.radius * (1 + kRounding);
  Span* box = condition.add_box(ContextAllocator().make<Disc>(Vertex{x, y}, circle.radius));
  box[0] = reals_near(x - reach, x + reach);
  box[1] = reals_near(y - reach, y + reach);
}

void add_polygon(const POLYGON& polygon, Condition& condition) {
  const std::span vertices(reinterpret_cast<const Vertex*>(polygon.p), polygon.npts);
  const bool finite = std::all_of(vertices.begin(), vertices.end(),
                                  [](const Vertex& v) { return std::isfinite(v.x + v.y); });
  condition.add_box(finite ? ContextAllocator().make<Ring>(vertices) : nullptr);
}

void narrow_point(const ColumnType& /*column*/, const Comparison& comparison,
                  Condition& condition) {
  if (comparison.type == BOXOID) {
    const BOX& area = *DatumGetBoxP(comparison.value);
    Span* box = condition.add_box();
    box[0] = reals_between(area.low.x, area.high.x);
    box[1] = reals_between(area.low.y, area.high.y);
    return;
  }
  condition.recheck();
  if (comparison.type == CIRCLEOID) {
    return add_circle(*DatumGetCircleP(comparison.value), condition);
  }
  if (comparison.type == POLYGONOID) {
    return add_polygon(*DatumGetPolygonP(comparison.value), condition);
  }

  const auto [x, y] = *DatumGetPointP(comparison.value);
  Span* box = condition.add_box();
  switch (comparison.strategy) {
    case RTLeftStrategyNumber:
      box[0] = near_or_below(x);
      break;
    case RTRightStrategyNumber:
      box[0] = near_or_above(x);
      break;
    case RTBelowStrategyNumber:
    case RTOldBelowStrategyNumber:
      box[1] = near_or_below(y);
      break;
    case RTAboveStrategyNumber:
    case RTOldAboveStrategyNumber:
      box[1] = near_or_above(y);
      break;
    default:
      box[0] = near(x);
      box[1] = near(y);
  }
}

double least_point_distance(const Span* box, Datum origin) {
  const auto [x, y] = *DatumGetPointP(origin);
  return least_distance(Reals::of(box[0]), Reals::of(box[1]), {x, y});
}

constexpr OperatorClass kPoint{.dimensions = 2,
                               .members = kPointMembers,
                               .encode = encode_point,
                               .decode = decode_point,
                               .narrow = narrow_point,
                               .least_distance = least_point_distance,
                               .names = {"x", "y"},
                               .show = show_double,
                               .measure = measure_double};

// Boxes: low x, high x, low y, high y

constexpr auto kBoxMembers =
    figure_members<2>(BOXOID, {{{RTContainsElemStrategyNumber, "@>", POINTOID},
                                {RTKNNSearchStrategyNumber, "<->", POINTOID}}});

void encode_box(const ColumnType& /*column*/, Datum value, Coordinate* slots) {
  const BOX& box = *DatumGetBoxP(value);
  for (const double end : {box.low.x, box.high.x, box.low.y, box.high.y}) {
    *slots++ = coordinate_of(end);
  }
}

Datum decode_box(const ColumnType& /*column*/, const Coordinate* slots, void* room) {
  new (room)
      BOX{{value_of(slots[1]), value_of(slots[3])}, {value_of(slots[0]), value_of(slots[2])}};
  return PointerGetDatum(room);
}

// The spans of the two ends along one axis.
void narrow_side(StrategyNumber strategy, double low, double high, Span* ends) {
  switch (strategy) {
    case RTContainsElemStrategyNumber:
      ends[0] = reals_between(-kInfinity, low);
      ends[1] = reals_between(high, kInfinity);
      break;
    case RTOverlapStrategyNumber:
      ends[0] = near_or_below(high);
      ends[1] = near_or_above(low);
      break;
    case RTContainsStrategyNumber:
      ends[0] = near_or_below(low);
      ends[1] = near_or_above(high);
      break;
    case RTContainedByStrategyNumber:
      ends[0] = ends[1] = reals_near(low, high);
      break;
    default:
      ends[0] = near(low);
      ends[1] = near(high);
  }
}

void narrow_box(const ColumnType& /*column*/, const Comparison& comparison, Condition& condition) {
  const bool of_point = comparison.type == POINTOID;
  const BOX area = of_point
                       ? BOX{*DatumGetPointP(comparison.value), *DatumGetPointP(comparison.value)}
                       : *DatumGetBoxP(comparison.value);
  if (!of_point) condition.recheck();
  Span* box = condition.add_box();
  if (const std::optional<Side> side = side_of(comparison.strategy, area)) {
    box[2 * side->axis + (side->before ? 1 : 0)] =
        side->before ? near_or_below(side->limit) : near_or_above(side->limit);
    return;
  }
  narrow_side(comparison.strategy, area.low.x, area.high.x, box);
  narrow_side(comparison.strategy, area.low.y, area.high.y, box + 2);
}

// The operator measures to a point that it finds on an edge, within its tolerance and the rounding
// of the edge's length. Where anything is not finite, it may come up with any distance at all.
double least_box_distance(const Span* box, Datum origin) {
  const auto [x, y] = *DatumGetPointP(origin);
  const Reals across{Reals::of(box[0]).low, Reals::of(box[1]).high};
  const Reals up{Reals::of(box[2]).low, Reals::of(box[3]).high};
  if (!across.finite() || !up.finite() || !std::isfinite(x + y)) return 0;
  const double magnitude =
      std::abs(x) + std::abs(y) + std::max(-across.low, across.high) + std::max(-up.low, up.high);
  return std::max(0.0, least_distance(across, up, {x, y}) - 4 * EPSILON - magnitude * kRounding);
}

constexpr OperatorClass kBox{.dimensions = 4,
                             .twins = {0, 1, 0, 1},
                             .members = kBoxMembers,
                             .encode = encode_box,
                             .decode = decode_box,
                             .narrow = narrow_box,
                             .least_distance = least_box_distance,
                             .names = {"left", "right", "bottom", "top"},
                             .show = show_double,
                             .measure = measure_double};

const OperatorClass* point_class(ColumnType& column) {
  return column.input == POINTOID ? &kPoint : nullptr;
}

const ClassFinder kPointFinder(point_class);

const OperatorClass* box_class(ColumnType& column) {
  return column.input == BOXOID ? &kBox : nullptr;
}

const ClassFinder kBoxFinder(box_class);

}  // namespace
}  // namespace ubtree
