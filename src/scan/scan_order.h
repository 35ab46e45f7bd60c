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
  DistanceRanking(const Schema::Attribute& attribute, ScanKey key, Datum origin)
      : Ranking(attribute.first_slot, attribute.operator_class->dimensions),
        attribute_(&attribute),
        key_(key),
        origin_(origin) {}

  Rank least(const Span* box, const Map* map) const override;
  Rank rank(const Coordinate* point) const override;
  Rank estimate(const Coordinate* point) const override;
  bool estimates_exactly() const override { return false; }

  // Whether a rank is only a lower bound of the distance, and that bound. None for NULL.
  bool is_bound() const { return attribute_->operator_class->rechecks_distance; }
  std::optional<double> bound(const Coordinate* point) const;

 private:
  const Schema::Attribute* attribute_;
  ScanKey key_;
  Datum origin_;
};

class ScanOrder {
 public:
  // Uses the current memory context for as long as it lives.
  ScanOrder() = default;

  // Null if any order will do. Valid until the next call; the schema and the key must last as long.
  const Ranking* ranking_for(const Schema& schema, std::span<ScanKeyData> keys);

  // To be called with the map of each generation, once the search has started.
  void add_map(const Map& map) {
    if (by_column_) by_column_->add_map(map);
  }

  // Whether the executor has to measure each row, and reorder them.
  bool needs_recheck() const { return by_distance_ && by_distance_->is_bound(); }

  // If so, tells it a distance that neither this entry's row nor any later one is below.
  void report_bound(const Entry& entry, IndexScanDesc scan) const;

 private:
  const Ranking* by_columns(const Schema& schema, std::span<const ScanKeyData> keys);
  const Ranking* by_distance(const Schema::Attribute& attribute, ScanKeyData& key);

  MemoryContext context_ = CurrentMemoryContext;
  MemoryContext origin_memory_ = nullptr;
  std::optional<ColumnRanking> by_column_;
  std::optional<DistanceRanking> by_distance_;
};

}  // namespace ubtree
