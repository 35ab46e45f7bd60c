// Row estimates where the server's own are poor. It takes `column <@ range` for 0.5% of the rows,
// however wide the range; a multirange for the range around all its parts; and ?# on paths to hold
// for every other row.
#include "planner/planned_index.h"
#include "scan/query.h"
#include "scan/search.h"
#include "server/lists.h"

namespace ubtree {
namespace {

// A search that takes more is hardly selective, and keeps the server's estimate.
constexpr size_t kMostPages = 64;
constexpr size_t kMostEntries = 8192;

// The column's statistics, seen as ordinals.
class Distribution {
 public:
  Distribution(const Schema::Attribute& attribute, VariableStatData& column)
      : attribute_(&attribute), column_(&column) {}

  Selectivity share_in(RangeList ranges) const {
    double rest =
        1 - reinterpret_cast<Form_pg_statistic>(GETSTRUCT(column_->statsTuple))->stanullfrac;
    double share = 0;
    AttStatsSlot slot;
    if (get_attstatsslot(&slot, column_->statsTuple, STATISTIC_KIND_MCV, InvalidOid,
                         ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS)) {
      for (int i = 0; i < std::min(slot.nvalues, slot.nnumbers); ++i) {
        rest -= slot.numbers[i];
        if (list_holds(ranges, ordinal(slot.values[i]))) share += slot.numbers[i];
      }
      free_attstatsslot(&slot);
    }
    if (get_attstatsslot(&slot, column_->statsTuple, STATISTIC_KIND_HISTOGRAM, InvalidOid,
                         ATTSTATSSLOT_VALUES)) {
      for (int i = 1; i < slot.nvalues; ++i) {
        const OrdinalRange bucket{ordinal(slot.values[i - 1]), ordinal(slot.values[i])};
        share += rest * covered(bucket, ranges) / (slot.nvalues - 1);
      }
      free_attstatsslot(&slot);
    }
    return std::clamp(share, 0.0, 1.0);
  }

 private:
  Ordinal ordinal(Datum value) const {
    Coordinate coordinate;
    attribute_->operator_class->encode(attribute_->column, value, &coordinate);
    return coordinate.ordinal();
  }

  const Schema::Attribute* attribute_;
  VariableStatData* column_;
};

std::optional<Selectivity> share_by_statistics(const IndexOptInfo& info, const ScanKeyData& key,
                                               VariableStatData& statistics) {
  const Schema schema = schema_of(info);
  const Schema::Attribute& attribute = schema.attributes()[key.sk_attno - 1];
  if (attribute.operator_class->place == nullptr) return std::nullopt;
  const Query query(schema, nullptr, {&key, 1});
  if (query.region().empty()) return 0;
  if (!HeapTupleIsValid(statistics.statsTuple)) return std::nullopt;
  const OrdinalRange whole = query.region().box()[attribute.first_slot].ordinals(Mark::kAt);
  const RangeList list = query.region().list(attribute.first_slot);

  return Distribution(attribute, statistics).share_in(list.empty() ? RangeList(&whole, 1) : list);
}

std::optional<size_t> count_rows(Search& search, Allocator& allocator) {
  EntryArray entries(0, allocator);
  Vector<RowId> rows(allocator);
  search.limit_pages(kMostPages);
  while (search.read_leaf(entries)) {
    if (rows.size() > kMostEntries) return std::nullopt;
    for (size_t i = 0; i < entries.size(); ++i) rows.push_back(without_part(entries[i].key.row));
  }
  if (search.gave_up()) return std::nullopt;
  std::sort(rows.begin(), rows.end());
  return std::unique(rows.begin(), rows.end()) - rows.begin();
}

std::optional<Selectivity> share_by_search(const IndexOptInfo& info, const ScanKeyData& key) {
  ContextAllocator allocator(new_context("ubtree estimate"));
  Relation relation = index_open(info.indexoid, NoLock);
  Search search(*allocator.make<OpenIndex>(relation, allocator), allocator);
  search.start({&key, 1}, {});
  const std::optional<size_t> rows = count_rows(search, allocator);
  index_close(relation, NoLock);
  MemoryContextDelete(allocator.context());
  if (!rows) return std::nullopt;
  return std::min(1.0, static_cast<double>(*rows) / std::max(1.0, info.rel->tuples));
}

bool asks_for_element(Oid operator_oid) {
  return operator_oid == OID_RANGE_ELEM_CONTAINED_OP ||
         operator_oid == OID_RANGE_CONTAINS_ELEM_OP ||
         operator_oid == OID_MULTIRANGE_ELEM_CONTAINED_OP ||
         operator_oid == OID_MULTIRANGE_CONTAINS_ELEM_OP;
}

// An estimate shows in EXPLAIN, and must tell nothing of rows that the user may not see. The
// server's check alone would do only for a column that has statistics.
std::optional<Selectivity> share_if_permitted(PlannerInfo* root, IndexOptInfo& info,
                                              const ScanKeyData& key, Oid operator_oid,
                                              bool by_search) {
  if (has_hidden_rows(root, *info.rel)) return std::nullopt;
  Expr* column = nth<TargetEntry>(info.indextlist, key.sk_attno - 1)->expr;
  VariableStatData statistics;
  examine_variable(root, reinterpret_cast<Node*>(column), static_cast<int>(info.rel->relid),
                   &statistics);
  std::optional<Selectivity> share;
  if (!HeapTupleIsValid(statistics.statsTuple) ||
      statistic_proc_security_check(&statistics, get_opcode(operator_oid))) {
    share = by_search ? share_by_search(info, key) : share_by_statistics(info, key, statistics);
  }
  ReleaseVariableStats(statistics);
  return share;
}

std::optional<Selectivity> better_share(PlannerInfo* root, IndexOptInfo& info,
                                        RestrictInfo& clause) {
  const OpExpr& comparison = *castNode(OpExpr, clause.clause);
  const Profile profile = profile_of(info);
  for (int column = 0; column < info.nkeycolumns; ++column) {
    const bool has_parts = column == profile.searched_column;
    // A partial index does not know of all rows.
    if (has_parts ? info.indpred != NIL : !asks_for_element(comparison.opno)) continue;
    const std::optional<ScanKeyData> key = key_of(root, info, column, comparison);
    if (!key) continue;
    const std::optional<Selectivity> share =
        share_if_permitted(root, info, *key, comparison.opno, has_parts);
    // A search that has given up is not to be repeated for each path.
    if (share || !has_parts) return share;
    return clause_selectivity(root, reinterpret_cast<Node*>(&clause), 0, JOIN_INNER, nullptr);
  }
  return std::nullopt;
}

// The arms of an OR are clauses of their own, or lists of them under an AND.
bool improve_arms(PlannerInfo* root, IndexOptInfo& info, const BoolExpr& junction) {
  bool improved = false;
  for (Node* arm : items<Node>(junction.args)) {
    improved |= IsA(arm, RestrictInfo) ? improve_estimate(root, info, *castNode(RestrictInfo, arm))
                                       : improve_arms(root, info, *castNode(BoolExpr, arm));
  }
  return improved;
}

}  // namespace

double covered(OrdinalRange bucket, RangeList ranges) {
  if (bucket.empty()) return 0;
  double length = 0;
  for (const OrdinalRange& range : overlapping(ranges, bucket)) {
    length +=
        static_cast<double>(std::min(range.high, bucket.high) - std::max(range.low, bucket.low)) +
        1;
  }
  return length / (static_cast<double>(bucket.high - bucket.low) + 1);
}

// The planner asks for each path, and again in the hook.
bool improve_estimate(PlannerInfo* root, IndexOptInfo& info, RestrictInfo& clause) {
  if (clause.orclause != nullptr) {
    if (!improve_arms(root, info, *castNode(BoolExpr, clause.orclause))) return false;
    clause.norm_selec = clause.outer_selec = -1;
    return true;
  }
  if (!is_opclause(clause.clause) || get_rightop(clause.clause) == nullptr) return false;
  if (is_answered(clause)) return true;
  const std::optional<Selectivity> share = better_share(root, info, clause);
  if (share) clause.norm_selec = clause.outer_selec = *share;
  return share.has_value();
}

}  // namespace ubtree
