// Single ranges of a stored multirange. The server has no call that reads them without the rest, so
// this knows the layout of multirangetypes.c:
//
//   bytes   4      4       4 each                 1 each
//           | type | count | items, but the first | flags | padding | bounds |
//
// An item says where a range's bounds start: relative to the range before it or, in every fourth,
// to the first.
#pragma once

#include "parts/parts_of.h"
#include "parts/sparse_value.h"

namespace ubtree {

class StoredMultirange {
 public:
  // No range after `last` will be asked for.
  StoredMultirange(Datum datum, const TypeCacheEntry& range_type, size_t last);

  size_t size() const { return count_; }

  // All the ranges that are about to be read.
  void fetch(PartRuns runs);

  RangeType* range(size_t i);

 private:
  size_t flags_start(size_t count) const;
  size_t bounds_start(size_t count) const;
  std::optional<size_t> count_by_size() const;
  size_t start_of(size_t i);

  const TypeCacheEntry* range_type_;
  size_t bound_bytes_;  // or zero, if that depends on the bound
  SparseValue value_;
  size_t count_;
};

}  // namespace ubtree
