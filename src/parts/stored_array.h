// Single elements of a stored array whose type varies in length. An array has no directory, so the
// way to an element leads over the length words of all before it.
#pragma once

#include "parts/sparse_value.h"

namespace ubtree {

class StoredArray {
 public:
  StoredArray(Datum datum, Oid element_type);

  size_t size() const { return size_; }

  // A copy, or null for NULL. Requires that `i` ascends from call to call, and ends at `last`.
  void* element(size_t i, size_t last);

 private:
  size_t worth_fetching(size_t i, size_t last) const;
  size_t step(size_t ahead);

  SparseValue value_;
  char alignment_;
  size_t size_;
  const std::byte* bitmap_ = nullptr;
  size_t next_ = 0;
  size_t offset_;  // of the next element
};

}  // namespace ubtree
