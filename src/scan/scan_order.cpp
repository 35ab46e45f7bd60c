#include "scan/scan_order.h"

#include "server/context_allocator.h"

namespace ubtree {
namespace {

Rank rank_of_distance(double distance, Ordinal among_equals = 0) {
  const double canonical = std::isnan(distance) ? get_float8_nan() : distance + 0.0;
  return {{DoubleScale::ordinal(canonical), among_equals}, 0};
}

[[noreturn]] void no_such_order(const ScanKeyData& key) {
  ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
          errmsg("index cannot be read in the order of strategy %d", key.sk_strategy));
}

Grade inexact_grade(Ordinal ordinal) { return {ordinal, false}; }

// At the places that the fields of a Direction give as bits.
constexpr std::array<std::string_view, 8> kDirectionNames{
    "ASC",      "DESC NULLS LAST",      "ASC NULLS FIRST",      "DESC",
    "ASC, TID", "DESC NULLS LAST, TID", "ASC NULLS FIRST, TID", "DESC, TID"};

}  // namespace

const char* Direction::name() const {
  return kDirectionNames[(descending ? 1 : 0) + (nulls_first ? 2 : 0) + (ties_by_row ? 4 : 0)]
      .data();
}

std::optional<Direction> Direction::of(const ScanKeyData& key) {
  if (key.sk_strategy != kSortedStrategy || (key.sk_flags & SK_ISNULL) != 0) return std::nullopt;
  const text* name = DatumGetTextPP(key.sk_argument);
  const size_t i = std::ranges::find(kDirectionNames,
                                     std::string_view(VARDATA_ANY(name), VARSIZE_ANY_EXHDR(name))) -
                   kDirectionNames.begin();
  if (i == kDirectionNames.size()) return std::nullopt;
  return Direction{(i & 1) != 0, (i & 2) != 0, (i & 4) != 0};
}

Rank DistanceRanking::least(const Span* box, const Map* /*map*/) const {
  const MarkSet bare_values = is_bound() ? kNotNull.marks & ~kOrdinalMarks : 0;
  const auto has_values = [&](const Span& span) {
    return span.has_ordinals() || (span.marks & bare_values) != 0;
  };
  if (!std::all_of(box, box + dimensions(), has_values)) return kEndKey;
  return rank_of_distance(attribute_->operator_class->least_distance(box, origin_));
}

std::optional<double> DistanceRanking::bound(const Coordinate* point) const {
  if (point[0].mark() == Mark::kNull) return std::nullopt;
  ColumnBox box;
  for (unsigned d = 0; d < dimensions(); ++d) {
    box[d] = is_bound() ? Span::at(point[d])
                        : Span{point[d].ordinal(), point[d].ordinal(), kOrdinalMarks};
  }
  return attribute_->operator_class->least_distance(box.data(), origin_);
}

Rank DistanceRanking::estimate(const Coordinate* point) const {
  const std::optional<double> distance = bound(point);
  return distance ? rank_of_distance(*distance) : kEndKey;
}

// Unless the class can, the operator itself measures: the executor takes the order on trust.
Rank DistanceRanking::rank(const Coordinate* point) const {
  if (is_bound() || point[0].mark() == Mark::kNull) return estimate(point);
  if (const auto measure = attribute_->operator_class->distance) {
    const unsigned slot = attribute_->string_slot;
    const bool has_string = slot != 0 && has_ordinal(point[slot - first()].mark());
    const auto [rounded, remainder] =
        measure(point, has_string ? string_of(point[slot - first()]) : "", origin_);
    // What btree_gist makes of NaN and of two infinities depends on the server's minor version.
    if (!std::isnan(rounded) || attribute_->operator_class->decode == nullptr) {
      return rank_of_distance(rounded, ordinal_of_signed(remainder));
    }
  }
  alignas(MAXIMUM_ALIGNOF) std::array<std::byte, kMaxDecodedBytes> room;
  const Datum value = attribute_->operator_class->decode(attribute_->column, point, room.data());
  const Datum distance =
      FunctionCall2Coll(&key_->sk_func, key_->sk_collation, value, key_->sk_argument);
  const bool is_real = attribute_->operator_class->distance != nullptr &&
                       get_func_rettype(key_->sk_func.fn_oid) == FLOAT4OID;
  return rank_of_distance(is_real ? DatumGetFloat4(distance) : DatumGetFloat8(distance));
}

const Ranking* ScanOrder::ranking_for(const Schema& schema, std::span<ScanKeyData> keys) {
  by_column_.reset();
  by_distance_.reset();
  if (keys.empty() || (keys[0].sk_flags & SK_ISNULL) != 0) return nullptr;
  ScanKeyData& key = keys[0];
  if (key.sk_strategy == kSortedStrategy) return by_columns(schema, keys);
  const Schema::Attribute& attribute = schema.attributes()[key.sk_attno - 1];
  const OperatorClass& operator_class = *attribute.operator_class;
  if (keys.size() == 1 && is_distance(key.sk_strategy) && operator_class.finds_nearest() &&
      (operator_class.distance == nullptr || key.sk_subtype == attribute.column.input)) {
    return by_distance(attribute, key);
  }
  no_such_order(key);
}

const Ranking* ScanOrder::by_distance(const Schema::Attribute& attribute, ScanKeyData& key) {
  std::optional<Datum> origin = key.sk_argument;
  if (const auto prepare = attribute.operator_class->prepare_origin) {
    if (origin_memory_ == nullptr) origin_memory_ = new_context("ubtree origin", context_);
    MemoryContextReset(origin_memory_);
    MemoryContext outer = MemoryContextSwitchTo(origin_memory_);
    origin = prepare(attribute.column, key.sk_argument, &key.sk_func);
    MemoryContextSwitchTo(outer);
  }
  return origin ? &by_distance_.emplace(attribute, &key, *origin) : nullptr;
}

void ScanOrder::report_bound(const Entry& entry, IndexScanDesc scan) const {
  if (!by_distance_) return;
  const std::optional<double> bound = by_distance_->bound(entry.slots() + by_distance_->first());
  scan->xs_orderbyvals[0] = Float8GetDatum(bound.value_or(0));
  scan->xs_orderbynulls[0] = !bound;
}

const Ranking* ScanOrder::by_columns(const Schema& schema, std::span<const ScanKeyData> keys) {
  static_assert(std::tuple_size_v<decltype(Meta::generations)> <= ColumnRanking::kMaxMaps);
  std::array<ColumnRanking::Term, kMaxDimensions> terms;
  size_t count = 0;
  bool ties_by_row = false;
  for (const ScanKeyData& key : keys) {
    const Schema::Attribute& attribute = schema.attributes()[key.sk_attno - 1];
    const OperatorClass& operator_class = *attribute.operator_class;
    const std::optional<Direction> direction = Direction::of(key);
    if (!direction || !operator_class.gives_order() ||
        count + operator_class.dimensions > terms.size()) {
      no_such_order(key);
    }
    ties_by_row = direction->ties_by_row;
    const bool vague = operator_class.grade == nullptr && attribute.string_slot != 0;
    for (unsigned d = 0; d < operator_class.dimensions; ++d) {
      terms[count++] = {attribute.first_slot + d,
                        direction->descending,
                        direction->nulls_first,
                        !operator_class.is_scalar(),
                        vague ? inexact_grade : operator_class.grade,
                        operator_class.keeping == Keeping::kKey ? attribute.string_slot : 0};
    }
  }
  return &by_column_.emplace(std::span(terms.data(), count), ties_by_row);
}

}  // namespace ubtree
