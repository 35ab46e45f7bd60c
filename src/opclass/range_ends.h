// A range is a point in two dimensions: its lower end and its upper end. Their marks make the order
// of coordinates that of PostgreSQL's bounds, so most operators are exactly one box.
//
//   no lower bound < x) < [x = x] < (x < no upper bound
#pragma once

#include "opclass/operator_class.h"
#include "types/ranges.h"

namespace ubtree {

constexpr unsigned kLower = 0;
constexpr unsigned kUpper = 1;

// Sets the column's element class to that of the subtype of `range_type`. Raises an error that
// names the cause if there is none that keeps the range type's order.
void find_element(ColumnType& column, Oid range_type);

ColumnType element_of(const ColumnType& column);

// The hooks of a class whose dimensions are values of the element type.
const char* show_end(const ColumnType& column, unsigned dimension, Ordinal ordinal);
double measure_end(const ColumnType& column, unsigned dimension, Ordinal ordinal);

Coordinate coordinate_of_bound(const ColumnType& column, const RangeBound& bound);

// A bound in a query, and the ends that compare with it in some way.
class End {
 public:
  // Asks `condition` for a recheck if the ordinals cannot tell all values from the bound's.
  End(const ColumnType& column, const RangeBound& bound, Condition& condition);

  Span below() const { return up_to(-1); }
  Span at_most() const { return up_to(0); }
  Span at_least() const { return from(0); }
  Span above() const { return from(1); }
  Span equal() const;

  // The opposite kind of bound that leaves no gap to this one. Requires a finite bound.
  End adjacent() const;
  bool infinite() const { return !has_ordinal(mark_); }

 private:
  Span up_to(int step) const;
  Span from(int step) const;

  Ordinal first_ = 0;
  Ordinal last_ = 0;
  Mark mark_;
  bool lower_;
  bool exact_ = true;
};

// The boxes of the entries that stand so to a range that is not empty.
void add_overlapping(const ColumnType& column, const RangeEnds& range, Condition& condition);
void add_containing(const ColumnType& column, const RangeEnds& range, Condition& condition);

// A range of one element.
RangeEnds range_of_element(Datum element);

}  // namespace ubtree
