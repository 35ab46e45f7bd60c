#include "opclass/scalar.h"

#include "types/ranges.h"

namespace ubtree {
namespace {

Place place_of(const OperatorClass& scalar, const ColumnType& column, const Comparison& comparison,
               const Condition& condition) {
  if (scalar.keeping != Keeping::kKey) return scalar.place(comparison.type, comparison.value);
  std::array<Coordinate, kMaxColumnSlots> slots;
  const StringPlace place =
      condition.place_string(scalar.encode_string(column, comparison.value, slots.data()));
  return comparison.strategy == BTEqualStrategyNumber ||
                 comparison.strategy == RTNotEqualStrategyNumber
             ? place_at(place.ordinal, place.among_others.exact)
             : place.among_others;
}

Span compared(const OperatorClass& scalar, const ColumnType& column, const Comparison& comparison,
              Condition& condition) {
  return span_of_comparison(comparison.strategy, place_of(scalar, column, comparison, condition),
                            condition);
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
    const auto cut_at = [&](const RangeBound& bound, StrategyNumber inclusive,
                            StrategyNumber exclusive) {
      if (bound.infinite) return;
      span.intersect(compared(scalar, column,
                              {bound.inclusive ? inclusive : exclusive, column.input, bound.val, 0},
                              condition));
    };
    cut_at(lower, BTGreaterEqualStrategyNumber, BTGreaterStrategyNumber);
    cut_at(upper, BTLessEqualStrategyNumber, BTLessStrategyNumber);
  }
}

}  // namespace

Span span_of_comparison(StrategyNumber strategy, const Place& place, Condition& condition) {
  if (!place.exact) {
    condition.doubt(
        {static_cast<Ordinal>(place.first), static_cast<Ordinal>(place.last), kOrdinalMarks});
  }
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
  } else if (comparison.strategy == RTNotEqualStrategyNumber) {
    const Place place = place_of(scalar, column, comparison, condition);
    for (const StrategyNumber side : {BTLessStrategyNumber, BTGreaterStrategyNumber}) {
      const Span span = span_of_comparison(side, place, condition);
      condition.add_box()[0] = span;
    }
  } else {
    const Span span = compared(scalar, column, comparison, condition);
    condition.add_box()[0] = span;
  }
}

bool scalar_narrows(const ColumnType& /*column*/, StrategyNumber strategy,
                    std::optional<Datum> /*value*/) {
  return strategy != RTNotEqualStrategyNumber;
}

void add_keys(const KeyBound& low, const std::optional<KeyBound>& high, Condition& condition) {
  Span span =
      span_of_comparison(low.inclusive ? BTGreaterEqualStrategyNumber : BTGreaterStrategyNumber,
                         condition.place_string(low.key).among_others, condition);
  if (high) {
    span.intersect(
        span_of_comparison(high->inclusive ? BTLessEqualStrategyNumber : BTLessStrategyNumber,
                           condition.place_string(high->key).among_others, condition));
  }
  condition.add_box()[0] = span;
}

std::optional<KeyBound> end_of_prefix(std::string_view prefix) {
  const size_t last = prefix.find_last_not_of('\xFF');
  if (last == std::string_view::npos) return std::nullopt;
  auto* next = static_cast<char*>(palloc(last + 1));
  prefix.copy(next, last);
  next[last] = static_cast<char>(static_cast<uint8>(prefix[last]) + 1);
  return KeyBound{{next, last + 1}, false};
}

void damaged_string(const ColumnType& column) {
  ereport(ERROR, errcode(ERRCODE_INDEX_CORRUPTED),
          errmsg("index holds a damaged value of type %s", format_type_be(column.type)),
          errhint("Please REINDEX it."));
}

const char* text_of(Oid type, Datum value) {
  Oid output = InvalidOid;
  bool is_varlena = false;
  getTypeOutputInfo(type, &output, &is_varlena);
  return OidOutputFunctionCall(output, value);
}

}  // namespace ubtree
