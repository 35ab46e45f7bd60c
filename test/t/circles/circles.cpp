// An operator class for circle, which answers circle @> point from the circle's bounding box.
#include "opclass/operator_class.h"

extern "C" {
PG_MODULE_MAGIC;
}

namespace {

using namespace ubtree;

// Left, right, bottom and top. The box is a little too large, so that rounding loses no row.
void encode(const ColumnType& /*column*/, Datum value, Coordinate* slots) {
  const CIRCLE* circle = DatumGetCircleP(value);
  for (const double middle : {circle->center.x, circle->center.y}) {
    const double reach = circle->radius + 1e-9 * (circle->radius + std::abs(middle));
    const bool finite = std::isfinite(reach);
    *slots++ = Coordinate(DoubleScale::ordinal(finite ? middle - reach : -HUGE_VAL));
    *slots++ = Coordinate(DoubleScale::ordinal(finite ? middle + reach : HUGE_VAL));
  }
}

// The box of a matching circle starts at or before the point, and ends at or after it.
void narrow(const ColumnType& /*column*/, const Comparison& comparison, Condition& condition) {
  const Point* point = DatumGetPointP(comparison.value);
  Span* ends = condition.add_box();
  for (const double at : {point->x, point->y}) {
    const Place place = DoubleScale::place(at);
    *ends++ = {0, static_cast<Ordinal>(place.last), kOrdinalMarks};
    *ends++ = {static_cast<Ordinal>(place.first), kLastOrdinal, kOrdinalMarks};
  }
  condition.recheck();
}

constexpr std::array<Member, 1> kMembers{{{RTContainsElemStrategyNumber, "@>", POINTOID}}};

constexpr OperatorClass kCircle{.dimensions = 4,
                                .twins = {0, 1, 0, 1},
                                .members = kMembers,
                                .encode = encode,
                                .narrow = narrow};

}  // namespace

UBTREE_SQL_FUNCTION(circle_class) { PG_RETURN_POINTER(&kCircle); }
