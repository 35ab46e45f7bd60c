// Reading PostgreSQL's ranges and multiranges.
#pragma once

#include "server/server.h"

namespace ubtree {

struct RangeEnds {
  RangeBound lower;
  RangeBound upper;
};

// The ranges of a multirange, or a range as a list of one or, if it is empty, of none.
class RangeReader {
 public:
  RangeReader(Datum value, bool is_multirange);

  // Of the range type.
  TypeCacheEntry* type() const { return type_; }

  size_t size() const { return size_; }
  RangeEnds operator[](size_t i) const;

 private:
  TypeCacheEntry* type_;
  const MultirangeType* multirange_ = nullptr;
  RangeEnds only_;
  size_t size_;
};

// Whether a range type orders its subtype as the subtype's default B-tree class does.
bool has_default_order(const TypeCacheEntry& range_type);

}  // namespace ubtree
