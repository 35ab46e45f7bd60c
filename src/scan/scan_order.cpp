#include "scan/scan_order.h"

namespace ubtree {
namespace {

Rank rank_of_distance(double distance) {
  const double canonical = std::isnan(distance) ? get_float8_nan() : distance + 0.0;
  return {{DoubleScale::ordinal(canonical), 0}, 0};
}

}  // namespace

const char* direction_name(bool descending, bool nulls_first) {
  if (descending) return nulls_first ? "DESC" : "DESC NULLS LAST";
  return nulls_first ? "ASC NULLS FIRST" : "ASC";
}

Rank DistanceRanking::least(const Span* box) const {
  if (!std::all_of(box, box + dimensions(), [](const Span& span) { return span.has_ordinals(); })) {
    return kEndKey;
  }
  return rank_of_distance(attribute_->operator_class->least_distance(box, key_->sk_argument));
}

Rank DistanceRanking::estimate(const Coordinate* point) const {
  if (point[0].mark() == Mark::kNull) return kEndKey;
  ColumnBox box;
  for (unsigned d = 0; d < dimensions(); ++d) {
    box[d] = {point[d].ordinal(), point[d].ordinal(), kOrdinalMarks};
  }
  return rank_of_distance(
      attribute_->operator_class->least_distance(box.data(), key_->sk_argument));
}

// The operator itself measures, because the executor takes the order on trust.
Rank DistanceRanking::rank(const Coordinate* point) const {
  if (point[0].mark() == Mark::kNull) return kEndKey;
  alignas(MAXIMUM_ALIGNOF) std::array<std::byte, kMaxDecodedBytes> room;
  const Datum value = attribute_->operator_class->decode(attribute_->column, point, room.data());
  return rank_of_distance(DatumGetFloat8(
      FunctionCall2Coll(&key_->sk_func, key_->sk_collation, value, key_->sk_argument)));
}

const Ranking* ScanOrder::ranking_for(const Schema& schema, std::span<ScanKeyData> keys) {
  if (keys.empty() || (keys[0].sk_flags & SK_ISNULL) != 0) return nullptr;
  ScanKeyData& key = keys[0];
  const Schema::Attribute& attribute = schema.attributes()[key.sk_attno - 1];
  const OperatorClass& operator_class = *attribute.operator_class;
  const bool usable =
      keys.size() == 1 && operator_class.decode != nullptr && operator_class.carried == 0;

  if (usable && key.sk_strategy == RTKNNSearchStrategyNumber &&
      operator_class.least_distance != nullptr) {
    return &by_distance_.emplace(attribute, &key);
  }
  if (usable && key.sk_strategy == kSortedStrategy && operator_class.ordered) {
    const text* name = DatumGetTextPP(key.sk_argument);
    for (const bool descending : {false, true}) {
      for (const bool nulls_first : {false, true}) {
        if (std::string_view(VARDATA_ANY(name), VARSIZE_ANY_EXHDR(name)) ==
            direction_name(descending, nulls_first)) {
          return &by_column_.emplace(attribute.first_slot, operator_class.dimensions, descending,
                                     nulls_first);
        }
      }
    }
  }
  ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
          errmsg("index cannot be read in the order of strategy %d", key.sk_strategy));
}

}  // namespace ubtree
