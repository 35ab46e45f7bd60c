#include "aggregate/estimates.h"

#include "aggregate/memo.h"
#include "server/context_allocator.h"
#include "server/lists.h"

namespace ubtree {
namespace {

// From the first bound of a column's histogram to the last, for a role that may see all rows.
std::optional<double> length_of_column(PlannerInfo* root, const IndexOptInfo& index,
                                       const Schema& schema, unsigned column) {
  const Schema::Attribute& attribute = schema.attributes()[column];
  VariableStatData statistics;
  examine_variable(root, reinterpret_cast<Node*>(nth<TargetEntry>(index.indextlist, column)->expr),
                   static_cast<int>(index.rel->relid), &statistics);
  std::optional<double> length;
  AttStatsSlot histogram;
  if (HeapTupleIsValid(statistics.statsTuple) && statistics.acl_ok &&
      get_attstatsslot(&histogram, statistics.statsTuple, STATISTIC_KIND_HISTOGRAM, InvalidOid,
                       ATTSTATSSLOT_VALUES)) {
    const auto bound = [&](int i) {
      Coordinate coordinate;
      attribute.operator_class->encode(attribute.column, histogram.values[i], &coordinate);
      return coordinate.ordinal();
    };
    if (histogram.nvalues > 0) {
      length = static_cast<double>(bound(histogram.nvalues - 1) - bound(0));
    }
    free_attstatsslot(&histogram);
  }
  ReleaseVariableStats(statistics);
  return length;
}

}  // namespace

std::optional<double> count_buckets(PlannerInfo* root, const IndexOptInfo& index,
                                    const Schema& schema, Expr* key) {
  ContextAllocator allocator;
  const Memo memo(lappend(NIL, key), schema, allocator);
  double count = 1;
  for (const Memo::Term& term : memo.terms()) {
    const std::optional<double> length =
        term.grain.size() > 1 ? length_of_column(root, index, schema, term.grain.column())
                              : std::nullopt;
    if (!length) return std::nullopt;
    count *= 1 + std::ceil(*length / static_cast<double>(term.grain.size()));
  }
  return count;
}

}  // namespace ubtree
