#include "am/planned_index.h"

#include "am/entry_points.h"
#include "am/parts_estimate.h"
#include "am/query.h"

namespace ubtree {
namespace {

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
      for (int i = 0; i < slot.nvalues; ++i) {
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

  static double covered(OrdinalRange bucket, RangeList ranges) {
    if (bucket.empty()) return 0;
    double length = 0;
    for (const OrdinalRange& range : overlapping(ranges, bucket)) {
      length +=
          static_cast<double>(std::min(range.high, bucket.high) - std::max(range.low, bucket.low)) +
          1;
    }
    return length / (static_cast<double>(bucket.high - bucket.low) + 1);
  }

  const Schema::Attribute* attribute_;
  VariableStatData* column_;
};

std::optional<Selectivity> share_contained(PlannerInfo* root, IndexOptInfo& info, int column,
                                           Node* operand, const Const& ranges) {
  const Schema schema = schema_of(info);
  const Schema::Attribute& attribute = schema.attributes()[column];
  if (attribute.operator_class->place == nullptr) return std::nullopt;

  ScanKeyData key{};
  key.sk_attno = static_cast<AttrNumber>(column + 1);
  key.sk_strategy = RTContainedByStrategyNumber;
  key.sk_subtype =
      type_is_multirange(getBaseType(ranges.consttype)) ? ANYMULTIRANGEOID : ANYRANGEOID;
  key.sk_argument = ranges.constvalue;
  const Query query(schema, schema.frame(), {&key, 1}, true);
  if (query.region().empty()) return 0;
  const OrdinalRange whole = query.region().box()[attribute.first_slot].ordinals(Mark::kAt);
  const RangeList list = query.region().list(attribute.first_slot);

  VariableStatData statistics;
  examine_variable(root, operand, static_cast<int>(info.rel->relid), &statistics);
  std::optional<Selectivity> share;
  if (HeapTupleIsValid(statistics.statsTuple)) {
    share =
        Distribution(attribute, statistics).share_in(list.empty() ? RangeList(&whole, 1) : list);
  }
  ReleaseVariableStats(statistics);
  return share;
}

}  // namespace

bool is_ours(const IndexOptInfo& info) {
  return reinterpret_cast<amcostestimate_function>(info.amcostestimate) == estimate_cost &&
         !info.hypothetical;
}

Schema schema_of(const IndexOptInfo& info) {
  Relation index = index_open(info.indexoid, NoLock);
  const Schema schema = OpenIndex::cached_schema(index);
  index_close(index, NoLock);
  return schema;
}

Profile profile_of(const IndexOptInfo& info) {
  Relation index = index_open(info.indexoid, NoLock);
  const Profile profile = OpenIndex::cached_profile(index);
  index_close(index, NoLock);
  return profile;
}

bool estimate_containment(PlannerInfo* root, IndexOptInfo& info, RestrictInfo& clause) {
  if (estimate_by_parts(root, info, clause)) return true;
  if (!is_opclause(clause.clause)) return false;
  const Oid operator_oid = castNode(OpExpr, clause.clause)->opno;
  Node* element = get_leftop(clause.clause);
  Node* ranges = get_rightop(clause.clause);
  if (operator_oid == OID_RANGE_CONTAINS_ELEM_OP ||
      operator_oid == OID_MULTIRANGE_CONTAINS_ELEM_OP) {
    std::swap(element, ranges);
  } else if (operator_oid != OID_RANGE_ELEM_CONTAINED_OP &&
             operator_oid != OID_MULTIRANGE_ELEM_CONTAINED_OP) {
    return false;
  }

  for (int column = 0; column < info.nkeycolumns; ++column) {
    if (!match_index_to_operand(element, column, &info) ||
        !op_in_opfamily(OID_RANGE_ELEM_CONTAINED_OP, info.opfamily[column])) {
      continue;
    }
    ranges = estimate_expression_value(root, ranges);
    if (!IsA(ranges, Const) || castNode(Const, ranges)->constisnull) return false;
    const auto share = share_contained(root, info, column, element, *castNode(Const, ranges));
    if (share) clause.norm_selec = *share;
    return share.has_value();
  }
  return false;
}

}  // namespace ubtree
