// Intervals of integers, dates and timestamps, as the RI-tree sees them: closed, and in ticks.
// A tick is 1, a day or a microsecond, counted from 0 or from 2000-01-01.
#pragma once

#include "server/server.h"

#include "ri_tree/pure/nodes.h"

namespace ubtree {

// The infinities are the outermost 64-bit ticks, and a missing bound lies beyond them. The range
// (t, t + 1) holds no tick but is not empty: its bounds cross, and overlaps() still agrees with &&.
struct RiInterval {
  SignedWide lower;
  SignedWide upper;
  bool endless;

  int64 lower_tick() const { return std::clamp<SignedWide>(lower, kLeastNode, kGreatestNode); }
  int64 upper_tick() const { return std::clamp<SignedWide>(upper, kLeastNode, kGreatestNode); }
  RiNode fork() const;
  bool overlaps(const RiInterval& other) const {
    return lower <= other.upper && upper >= other.lower;
  }
};

// The type of a bound, or of a range that holds both.
class BoundType {
 public:
  // Nothing if the RI-tree cannot hold the type, which may be a domain.
  static std::optional<BoundType> find(Oid type);

  // Raises an error instead.
  static BoundType of(Oid type);

  bool is_range() const { return range_ != nullptr; }

  // The type of a query's bounds: bigint, date, timestamp or timestamptz.
  Oid family() const { return element_ == INT2OID || element_ == INT4OID ? INT8OID : element_; }

  // The argument type of the ri_fork that serves this type.
  Oid fork_argument() const { return is_range() ? range_->type_id : family(); }

  // Requires a type that is no range. A NULL is a missing bound.
  SignedWide lower(NullableDatum bound) const;
  SignedWide upper(NullableDatum bound) const;

  // Likewise, and raises an error if the bounds are in the wrong order.
  RiInterval between(NullableDatum lower, NullableDatum upper) const;

  // Requires a range type. Nothing for a NULL or an empty range.
  std::optional<RiInterval> of_range(NullableDatum range) const;

 private:
  BoundType(Oid element, TypeCacheEntry* range) : element_(element), range_(range) {}

  int64 tick(Datum value) const;
  bool is_endless(NullableDatum upper) const;

  Oid element_;
  TypeCacheEntry* range_;
};

}  // namespace ubtree
