// Single polygons of a stored polygon[]. An array has no directory, so the way to an element leads
// over the length words of all before it.
#pragma once

#include "parts/sliced_value.h"

namespace ubtree {

class StoredRegion {
 public:
  explicit StoredRegion(Datum datum);

  size_t size() const { return size_; }

  // Announces that the elements up to this one, which is still to come, are about to be read.
  void read_ahead(size_t last);

  // A copy, or null for NULL. Requires that `i` ascends from call to call.
  void* element(size_t i);

 private:
  size_t step();

  SlicedValue elements_;
  SlicedValue nulls_;
  size_t size_;
  size_t bitmap_ = 0;  // where it starts, if there is one
  size_t next_ = 0;
  size_t offset_;  // of the next element
};

}  // namespace ubtree
