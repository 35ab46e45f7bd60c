#include "types/ranges.h"

namespace ubtree {

RangeReader::RangeReader(Datum value, bool is_multirange) {
  if (is_multirange) {
    multirange_ = DatumGetMultirangeTypeP(value);
    type_ =
        lookup_type_cache(MultirangeTypeGetOid(multirange_), TYPECACHE_MULTIRANGE_INFO)->rngtype;
    size_ = multirange_->rangeCount;
    return;
  }
  const RangeType* range = DatumGetRangeTypeP(value);
  type_ = lookup_type_cache(RangeTypeGetOid(range), TYPECACHE_RANGE_INFO);
  bool empty = false;
  range_deserialize(type_, range, &only_.lower, &only_.upper, &empty);
  size_ = empty ? 0 : 1;
}

RangeEnds RangeReader::operator[](size_t i) const {
  if (multirange_ == nullptr) return only_;
  RangeEnds ends;
  multirange_get_bounds(type_, multirange_, static_cast<uint32>(i), &ends.lower, &ends.upper);
  return ends;
}

void MultirangeBuilder::add(RangeType* range) {
  CHECK_FOR_INTERRUPTS();
  ranges_.push_back(range);
}

Datum MultirangeBuilder::finish() {
  ranges_.reserve(1);  // the server sorts even an empty array
  MultirangeType* result = make_multirange(get_range_multirange(range_type_->type_id), range_type_,
                                           static_cast<int32>(ranges_.size()), ranges_.data());
  return MultirangeTypePGetDatum(result);
}

bool has_order_of(const TypeCacheEntry& range_type, Oid type) {
  return range_type.rng_cmp_proc_finfo.fn_oid ==
         lookup_type_cache(type, TYPECACHE_CMP_PROC)->cmp_proc;
}

}  // namespace ubtree
