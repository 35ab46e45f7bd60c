#include "opclass/range_ends.h"

#include "opclass/lookup.h"

namespace ubtree {
namespace {

Mark mark_of(const RangeBound& bound) {
  if (bound.infinite) return bound.lower ? Mark::kLeast : Mark::kGreatest;
  if (bound.inclusive) return Mark::kAt;
  return bound.lower ? Mark::kAfter : Mark::kBefore;
}

Mark moved(Mark mark, int step) { return static_cast<Mark>(static_cast<int>(mark) + step); }

constexpr MarkSet kLeastMark = mark_set(Mark::kLeast);
constexpr MarkSet kGreatestMark = mark_set(Mark::kGreatest);

}  // namespace

ColumnType element_of(const ColumnType& column) {
  return {column.element_type, column.element_type, column.method, 1, nullptr, InvalidOid, 0};
}

void find_element(ColumnType& column, Oid range_type) {
  const TypeCacheEntry* type = lookup_type_cache(range_type, TYPECACHE_RANGE_INFO);
  ColumnType element{};
  element.type = type->rngelemtype->type_id;
  element.method = column.method;
  column.element = default_class(element, column.keeps_strings);
  column.element_type = element.input;
  column.element_length = type->rngelemtype->typlen;

  const char* problem = nullptr;
  if (column.element == nullptr || column.element->place == nullptr || !column.element->ordered) {
    problem = psprintf("The index does not keep the order of its subtype %s.",
                       format_type_be(element.type));
  } else if (!has_order_of(*type, element.input)) {
    problem = "It does not order its subtype in the default way.";
  } else {
    return;
  }
  ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
          errmsg("cannot index values of range type %s", format_type_be(range_type)),
          errdetail_internal("%s", problem));
}

const char* show_end(const ColumnType& column, unsigned /*dimension*/, Ordinal ordinal) {
  return column.element->show != nullptr ? column.element->show(element_of(column), 0, ordinal)
                                         : nullptr;
}

double measure_end(const ColumnType& column, unsigned /*dimension*/, Ordinal ordinal) {
  return column.element->measure != nullptr
             ? column.element->measure(element_of(column), 0, ordinal)
             : static_cast<double>(ordinal);
}

Coordinate coordinate_of_bound(const ColumnType& column, const RangeBound& bound) {
  if (bound.infinite) return Coordinate(mark_of(bound));
  Coordinate coordinate;
  column.element->encode(element_of(column), bound.val, &coordinate);
  return Coordinate(coordinate.ordinal(), mark_of(bound));
}

End::End(const ColumnType& column, const RangeBound& bound, Condition& condition)
    : mark_(mark_of(bound)), lower_(bound.lower) {
  if (bound.infinite) return;
  const Place place = column.element->place(column.element_type, bound.val);
  first_ = static_cast<Ordinal>(place.first);
  last_ = static_cast<Ordinal>(place.last);
  exact_ = place.exact && first_ == last_;
  if (!exact_) condition.recheck();
}

// With a step of -1 the bound itself is left out.
Span End::up_to(int step) const {
  if (mark_ == Mark::kLeast) return Span::of(step == 0 ? kLeastMark : 0);
  if (mark_ == Mark::kGreatest) {
    return Span::of(kLeastMark | kOrdinalMarks | (step == 0 ? kGreatestMark : 0));
  }
  return {0, last_, kLeastMark | kOrdinalMarks, Mark::kBefore,
          exact_ ? moved(mark_, step) : Mark::kAfter};
}

Span End::from(int step) const {
  if (mark_ == Mark::kGreatest) return Span::of(step == 0 ? kGreatestMark : 0);
  if (mark_ == Mark::kLeast) {
    return Span::of(kGreatestMark | kOrdinalMarks | (step == 0 ? kLeastMark : 0));
  }
  return {first_, kLastOrdinal, kGreatestMark | kOrdinalMarks,
          exact_ ? moved(mark_, step) : Mark::kBefore, Mark::kAfter};
}

Span End::equal() const {
  Span span = at_least();
  span.intersect(at_most());
  return span;
}

End End::adjacent() const {
  End other = *this;
  other.mark_ = moved(mark_, lower_ ? -1 : 1);
  other.lower_ = !lower_;
  return other;
}

void add_overlapping(const ColumnType& column, const RangeEnds& range, Condition& condition) {
  Span* box = condition.add_box();
  box[kLower] = End(column, range.upper, condition).at_most();
  box[kUpper] = End(column, range.lower, condition).at_least();
}

void add_containing(const ColumnType& column, const RangeEnds& range, Condition& condition) {
  Span* box = condition.add_box();
  box[kLower] = End(column, range.lower, condition).at_most();
  box[kUpper] = End(column, range.upper, condition).at_least();
}

RangeEnds range_of_element(Datum element) {
  return {{element, false, true, true}, {element, false, true, false}};
}

}  // namespace ubtree
