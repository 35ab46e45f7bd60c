#pragma once

#include "space/box.h"

namespace ubtree {

// A part of some dimensions, mostly one column's, that is no box: a circle, a polygon, a wedge, a
// union.
//
// It is asked while a page is locked, so it must be quick, and must not fail. It need not be exact:
// rows that a shape lets through are rechecked.
class Shape {
 public:
  // Gets a span for each of those dimensions. kContains only saves further questions.
  virtual Overlap classify(const Span* box) const = 0;

  // False only if the point is certainly outside.
  virtual bool may_hold(const Coordinate* point) const = 0;

  // False if classify() never rules a box out, and so is not worth asking about the grid's blocks.
  virtual bool cuts_boxes() const { return true; }

  // Whether proves() is worth asking, and whether an entry that lies in the shape and its box shows
  // that the operator holds. That spares the recheck. It gets the carried slots too.
  virtual bool can_prove() const { return false; }
  virtual bool proves(const Coordinate* /*point*/) const { return false; }

 protected:
  ~Shape() = default;
};

}  // namespace ubtree
