#pragma once

#include "space/box.h"

namespace ubtree {

// A part of one column's space that is no box: a circle, a polygon, a wedge, a union.
//
// It is asked while a page is locked, so it must be quick, and must not fail. It need not be exact:
// rows that a shape lets through are always rechecked.
class Shape {
 public:
  // Gets a span for each of the column's dimensions. kContains only saves further questions.
  virtual Overlap classify(const Span* box) const = 0;

  // False only if the point is certainly outside.
  virtual bool may_hold(const Coordinate* point) const = 0;

 protected:
  ~Shape() = default;
};

}  // namespace ubtree
