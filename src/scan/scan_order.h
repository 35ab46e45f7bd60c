// What a scan's ORDER BY keys ask for.
#pragma once

#include "index/schema.h"
#include "space/ranking.h"

namespace ubtree {

// What the right operand of the operator with kSortedStrategy says.
struct Direction {
  bool descending;
  bool nulls_first;
  bool ties_by_row;  // rows that are equal up to here come in the order of the table

  const char* name() const;
  static std::optional<Direction> of(const ScanKeyData& key);
};

// By the operator of a nearest-neighbour search. NaN comes after all distances, and NULL last.
class DistanceRanking final : public Ranking {
 public:
  DistanceRanking(const Schema::Attribute& attribute, ScanKey key)
      : Ranking(attribute.first_slot, attribute.operator_class->dimensions),
        attribute_(&attribute),
        key_(key) {}

  Rank least(const Span* box, const Map* map) const override;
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

  // To be called with the map of each generation, once the search has started.
  void add_map(const Map& map) {
    if (by_column_) by_column_->add_map(map);
  }

 private:
  const Ranking* by_columns(const Schema& schema, std::span<const ScanKeyData> keys);

  std::optional<ColumnRanking> by_column_;
  std::optional<DistanceRanking> by_distance_;
};

}  // namespace ubtree
