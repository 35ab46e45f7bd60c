#include "opclass/scalar.h"

#include "types/ranges.h"

namespace ubtree {
namespace {

Span compared(const OperatorClass& scalar, StrategyNumber strategy, Oid type, Datum value,
              Condition& condition) {
  const Place place = scalar.place(type, value);
  if (!place.exact) condition.recheck();
  return span_of_comparison(strategy, place);
}

// column <@ range or multirange
void narrow_to_ranges(const OperatorClass& scalar, const ColumnType& column,
                      const Comparison& comparison, Condition& condition) {
  const RangeReader ranges(comparison.value, comparison.type == ANYMULTIRANGEOID);
  if (!has_order_of(*ranges.type(), column.input)) {
    condition.add_box();
    condition.recheck();
    return;
  }
  for (size_t i = 0; i < ranges.size(); ++i) {
    CHECK_FOR_INTERRUPTS();
    const auto [lower, upper] = ranges[i];
    Span& span = condition.add_box()[0];
    if (!lower.infinite) {
      span.intersect(
          compared(scalar, lower.inclusive ? BTGreaterEqualStrategyNumber : BTGreaterStrategyNumber,
                   column.input, lower.val, condition));
    }
    if (!upper.infinite) {
      span.intersect(compared(scalar,
                              upper.inclusive ? BTLessEqualStrategyNumber : BTLessStrategyNumber,
                              column.input, upper.val, condition));
    }
  }
}

}  // namespace

Span span_of_comparison(StrategyNumber strategy, const Place& place) {
  SignedWide low = 0;
  SignedWide high = kLastOrdinal;
  if (strategy == BTLessStrategyNumber) {
    high = place.exact ? place.first - 1 : place.last;
  } else if (strategy == BTGreaterStrategyNumber) {
    low = place.exact ? place.last + 1 : place.first;
  } else {
    if (strategy != BTLessEqualStrategyNumber) low = place.first;
    if (strategy != BTGreaterEqualStrategyNumber) high = place.last;
  }
  low = std::max<SignedWide>(low, 0);
  high = std::min<SignedWide>(high, kLastOrdinal);
  if (low > high) return Span::none();
  return {static_cast<Ordinal>(low), static_cast<Ordinal>(high), kOrdinalMarks};
}

void narrow_scalar(const OperatorClass& scalar, const ColumnType& column,
                   const Comparison& comparison, Condition& condition) {
  if (comparison.strategy == RTContainedByStrategyNumber) {
    narrow_to_ranges(scalar, column, comparison, condition);
  } else {
    const Span span =
        compared(scalar, comparison.strategy, comparison.type, comparison.value, condition);
    condition.add_box()[0] = span;
  }
}

const char* text_of(Oid type, Datum value) {
  Oid output = InvalidOid;
  bool is_varlena = false;
  getTypeOutputInfo(type, &output, &is_varlena);
  return OidOutputFunctionCall(output, value);
}

}  // namespace ubtree
