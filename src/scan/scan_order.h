// What a scan's ORDER BY key asks for.
#pragma once

#include "index/schema.h"
#include "space/ranking.h"

namespace ubtree {

// The right operand of the operator with kSortedStrategy.
const char* direction_name(bool descending, bool nulls_first);

// By the operator of a nearest-neighbour search. NaN comes after all distances, and NULL last.
class DistanceRanking final : public Ranking {
 public:
  DistanceRanking(const Schema::Attribute& attribute, ScanKey key)
      : Ranking(attribute.first_slot, attribute.operator_class->dimensions),
        attribute_(&attribute),
        key_(key) {}

  Rank least(const Span* box) const override;
  Rank rank(const Coordinate* point) const override;
  Rank estimate(const Coordinate* point) const override;
  bool estimates_exactly() const override { return false; }

 private:
  const Schema::Attribute* attribute_;
  ScanKey key_;
};

class ScanOrder {
 public:
  // Null if any order will do. Valid until the next call; the schema and the key must last as long.
  const Ranking* ranking_for(const Schema& schema, std::span<ScanKeyData> keys);

 private:
  std::optional<ColumnRanking> by_column_;
  std::optional<DistanceRanking> by_distance_;
};

}  // namespace ubtree
