// Reading and making PostgreSQL's ranges and multiranges.
#pragma once

#include "server/compat.h"
#include "server/context_allocator.h"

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

// Takes ranges in any order.
class MultirangeBuilder {
 public:
  explicit MultirangeBuilder(TypeCacheEntry* range_type) : range_type_(range_type) {}

  TypeCacheEntry* range_type() const { return range_type_; }

  void add(RangeType* range);
  void add(RangeEnds ends) { add(compat::make_range(range_type_, &ends.lower, &ends.upper)); }

  Datum finish();

 private:
  TypeCacheEntry* range_type_;
  ContextAllocator allocator_;
  Vector<RangeType*> ranges_{allocator_};
};

// The integers from `first` to `last`, as the canonical form has them.
inline RangeEnds integers(int64 first, int64 last) {
  return {{Int64GetDatum(first), false, true, true},
          {Int64GetDatum(last + 1), false, false, false}};
}

// Whether a range type orders its bounds as the default B-tree class of `type` does. A type that
// is stored like another need not sort like it: integer and oid do not.
bool has_order_of(const TypeCacheEntry& range_type, Oid type);

}  // namespace ubtree
