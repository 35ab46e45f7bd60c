// geometry and geography, for the extension ubtree_postgis. Each side of a value's box is a
// dimension. A geometry's ordinals are those of the floats that its operators compare, so a search
// is exact.
//
// An empty value has the mark kEmpty. An odd one counts as unbounded on every side, and every
// search finds it. Both are rechecked, since what they match depends on the version of PostGIS.
#include "opclass/operator_class.h"
#include "postgis/stored_box.h"
#include "server/context_allocator.h"
#include "server/functions.h"

namespace ubtree::postgis {
namespace {

using Scale = FloatScale<float>;
using State = StoredBox::State;

Ordinal ordinal_of_side(float side) { return Scale::ordinal(side + 0.0F); }  // -0 as 0
float side_at(Ordinal ordinal) {
  return Scale::value(std::min(ordinal, Scale::ordinal(HUGE_VALF)));
}

constexpr Mark odd_mark(unsigned side) { return side % 2 == 0 ? Mark::kLeast : Mark::kGreatest; }

// PostGIS rounds a side of a geography's box to either neighbour, and finds values to intersect
// whose boxes miss each other by a rounding error, such as the two names of a point on the date
// line. This covers both. It is 1.5 m on the Earth.
constexpr float kSphereTolerance = 0x1p-22F;

// Of &&~, which is && with that tolerance.
constexpr StrategyNumber kNearlyOverlapStrategy = 31;

StoredBox with_tolerance(StoredBox box) {
  for (unsigned side = 0; side < box.sides.size(); ++side) {
    box.sides[side] += side % 2 == 0 ? -kSphereTolerance : kSphereTolerance;
  }
  return box;
}

template <Kind kKind>
StoredBox box_for(const ColumnType& column, Datum value) {
  return box_of(kKind, value, DatumGetObjectId(column.state));
}

template <Kind kKind>
void encode(const ColumnType& column, Datum value, Coordinate* slots) {
  const StoredBox box = box_for<kKind>(column, value);
  for (unsigned side = 0; side < sides_of(kKind); ++side) {
    slots[side] = box.state == State::kProper  ? Coordinate(ordinal_of_side(box.sides[side]))
                  : box.state == State::kEmpty ? Coordinate(Mark::kEmpty)
                                               : Coordinate(odd_mark(side));
  }
}

// Where the low and the high end of a matching box lie on one axis, given those of the other box.
std::array<OrdinalRange, 2> matching_ends(StrategyNumber strategy, unsigned axis, Ordinal low,
                                          Ordinal high) {
  constexpr OrdinalRange kAny{0, kLastOrdinal};
  const auto along = [&](StrategyNumber x, StrategyNumber y) {
    return strategy == (axis == 0 ? x : y);
  };
  if (strategy == RTOverlapStrategyNumber) return {{{0, high}, {low, kLastOrdinal}}};
  if (strategy == RTContainsStrategyNumber) return {{{0, low}, {high, kLastOrdinal}}};
  if (strategy == RTContainedByStrategyNumber) return {{{low, high}, {low, high}}};
  if (strategy == RTSameStrategyNumber) return {{{low, low}, {high, high}}};
  if (along(RTLeftStrategyNumber, RTBelowStrategyNumber)) {
    return {kAny, low == 0 ? kNoOrdinals : OrdinalRange{0, low - 1}};
  }
  if (along(RTOverLeftStrategyNumber, RTOverBelowStrategyNumber)) return {kAny, {0, high}};
  if (along(RTRightStrategyNumber, RTAboveStrategyNumber)) {
    return {{{high + 1, kLastOrdinal}, kAny}};
  }
  if (along(RTOverRightStrategyNumber, RTOverAboveStrategyNumber)) {
    return {{{low, kLastOrdinal}, kAny}};
  }
  return {kAny, kAny};
}

template <Kind kKind>
void narrow(const ColumnType& column, const Comparison& comparison, Condition& condition) {
  StoredBox other = box_for<kKind>(column, comparison.value);
  StrategyNumber strategy = comparison.strategy;
  if (kKind == Kind::kGeography) {
    other = with_tolerance(other);
    if (strategy != kNearlyOverlapStrategy) condition.recheck();
    strategy = RTOverlapStrategyNumber;
  }
  const bool empty = other.state == State::kEmpty;

  // In PostGIS 3.6 an empty value contains every other, and lies within it. In 3.3 it does neither.
  const bool nests =
      strategy == RTContainsStrategyNumber || strategy == RTContainedByStrategyNumber;
  Span* box = condition.add_box();
  if (other.state == State::kOdd || (empty && nests)) return condition.recheck();

  const bool finds_empty = nests || (empty && strategy == RTSameStrategyNumber);
  const MarkSet empties = finds_empty ? mark_set(Mark::kEmpty) : 0;
  for (unsigned side = 0; side < sides_of(kKind); ++side) {
    const unsigned axis = side / 2;
    const OrdinalRange range =
        empty ? kNoOrdinals
              : matching_ends(strategy, axis, ordinal_of_side(other.sides[2 * axis]),
                              ordinal_of_side(other.sides[2 * axis + 1]))[side % 2];
    box[side] = {range.low, range.high,
                 static_cast<MarkSet>(kOrdinalMarks | mark_set(odd_mark(side)) | empties)};
  }
  condition.doubt(Span::of(mark_set(odd_mark(0)) | empties));
}

struct Origin {
  StoredBox box;
  double slack;   // more than PostGIS's rounding can take off the gap between two boxes
  double radius;  // of a geography's sphere
};

// Every distance from an empty value is NULL.
template <Kind kKind>
std::optional<Datum> prepare_origin(const ColumnType& column, Datum value, FmgrInfo* measure) {
  Origin& origin = *ContextAllocator().make<Origin>(Origin{box_for<kKind>(column, value), 0, 0});
  if (origin.box.state == State::kEmpty) return std::nullopt;
  if (kKind == Kind::kGeometry) {
    for (const float side : origin.box.sides) origin.slack += 1e-12 * std::abs(side);
  } else {
    // The sphere depends on the SRID, and need not be the Earth.
    const Datum quarter =
        FunctionCall2(measure, point_on_equator(value, 0), point_on_equator(value, 90));
    origin.radius = DatumGetFloat8(quarter) * 2 / M_PI;
    origin.slack = kSphereTolerance;
  }
  return PointerGetDatum(&origin);
}

template <Kind kKind>
double least_distance(const Span* box, Datum prepared) {
  const auto& origin = *reinterpret_cast<const Origin*>(DatumGetPointer(prepared));
  bool may_be_odd = true;
  bool may_be_proper = true;
  for (unsigned side = 0; side < sides_of(kKind); ++side) {
    may_be_odd &= (box[side].marks & mark_set(odd_mark(side))) != 0;
    may_be_proper &= box[side].has_ordinals();
  }
  if (may_be_odd || origin.box.state == State::kOdd) return 0;
  if (!may_be_proper) return HUGE_VAL;

  double squares = 0;
  for (unsigned low = 0; low < sides_of(kKind); low += 2) {
    const double gap = std::max({0.0, double{side_at(box[low].low)} - origin.box.sides[low + 1],
                                 double{origin.box.sides[low]} - side_at(box[low + 1].high)});
    squares += gap * gap;
  }
  const double gap = std::max(0.0, std::sqrt(squares) * (1 - 1e-9) - origin.slack);
  if (kKind == Kind::kGeometry) return gap;
  return 2 * origin.radius * std::asin(std::min(gap, 2 - origin.slack) / 2);  // the chord's arc
}

const char* show_side(const ColumnType& /*column*/, unsigned /*dimension*/, Ordinal ordinal) {
  return float_to_shortest_decimal(side_at(ordinal));
}

double measure_side(const ColumnType& /*column*/, unsigned /*dimension*/, Ordinal ordinal) {
  return side_at(ordinal);
}

constexpr std::array<Member, 3> kGeographyMembers{{
    {RTOverlapStrategyNumber, "&&", kOwnType},
    {kNearlyOverlapStrategy, "&&~", kOwnType},
    {RTKNNSearchStrategyNumber, "<->", kOwnType},
}};

constexpr std::array<Member, 13> kGeometryMembers{{
    {RTOverlapStrategyNumber, "&&", kOwnType},
    {RTKNNSearchStrategyNumber, "<->", kOwnType},
    {RTSameStrategyNumber, "~=", kOwnType},
    {RTContainsStrategyNumber, "~", kOwnType},
    {RTContainedByStrategyNumber, "@", kOwnType},
    {RTLeftStrategyNumber, "<<", kOwnType},
    {RTOverLeftStrategyNumber, "&<", kOwnType},
    {RTOverRightStrategyNumber, "&>", kOwnType},
    {RTRightStrategyNumber, ">>", kOwnType},
    {RTBelowStrategyNumber, "<<|", kOwnType},
    {RTOverBelowStrategyNumber, "&<|", kOwnType},
    {RTOverAboveStrategyNumber, "|&>", kOwnType},
    {RTAboveStrategyNumber, "|>>", kOwnType},
}};

constexpr OperatorClass kGeometry{.dimensions = sides_of(Kind::kGeometry),
                                  .twins = {0, 1, 0, 1},
                                  .members = kGeometryMembers,
                                  .encode = encode<Kind::kGeometry>,
                                  .narrow = narrow<Kind::kGeometry>,
                                  .least_distance = least_distance<Kind::kGeometry>,
                                  .names = {"left", "right", "bottom", "top"},
                                  .show = show_side,
                                  .measure = measure_side,
                                  .prepare_origin = prepare_origin<Kind::kGeometry>,
                                  .rechecks_distance = true,
                                  .stand_in_family = "ubtree_geometry_stand_in"};

constexpr OperatorClass kGeography{
    .dimensions = sides_of(Kind::kGeography),
    .twins = {0, 1, 0, 1, 0, 1},
    .members = kGeographyMembers,
    .encode = encode<Kind::kGeography>,
    .narrow = narrow<Kind::kGeography>,
    .least_distance = least_distance<Kind::kGeography>,
    .names = {"low x", "high x", "low y", "high y", "low z", "high z"},
    .show = show_side,
    .measure = measure_side,
    .prepare_origin = prepare_origin<Kind::kGeography>,
    .rechecks_distance = true,
    .stand_in_family = "ubtree_geography_stand_in"};

Datum class_for(Kind kind, Datum argument) {
  auto& column = *reinterpret_cast<ColumnType*>(DatumGetPointer(argument));
  column.state = ObjectIdGetDatum(boxing_function(kind, column.input));
  return PointerGetDatum(kind == Kind::kGeometry ? &kGeometry : &kGeography);
}

}  // namespace

UBTREE_SQL_FUNCTION(ubtree_geometry_class) {
  return class_for(Kind::kGeometry, PG_GETARG_DATUM(0));
}

UBTREE_SQL_FUNCTION(ubtree_geography_class) {
  return class_for(Kind::kGeography, PG_GETARG_DATUM(0));
}

// The operator &&~. Of proper boxes, it holds for just those that narrow() lets through.
UBTREE_SQL_FUNCTION(ubtree_nearly_overlaps) {
  void*& boxing = fcinfo->flinfo->fn_extra;
  if (boxing == nullptr) {
    const Oid type = getBaseType(argument_type(fcinfo, 0));
    boxing = ContextAllocator(fcinfo->flinfo->fn_mcxt)
                 .make<Oid>(boxing_function(Kind::kGeography, type));
  }
  const auto box = [&](int argument) {
    return box_of(Kind::kGeography, PG_GETARG_DATUM(argument), *static_cast<Oid*>(boxing));
  };
  const StoredBox left = box(0);
  const StoredBox right = with_tolerance(box(1));
  if (left.state != State::kProper || right.state != State::kProper) {
    PG_RETURN_BOOL(left.state != State::kEmpty && right.state != State::kEmpty);
  }
  for (unsigned low = 0; low < left.sides.size(); low += 2) {
    if (left.sides[low] > right.sides[low + 1] || left.sides[low + 1] < right.sides[low]) {
      PG_RETURN_BOOL(false);
    }
  }
  PG_RETURN_BOOL(true);
}

}  // namespace ubtree::postgis
