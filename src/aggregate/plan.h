// The plan node of the aggregate scan.
//
//   targetlist          group keys and partial Aggrefs
//   custom_scan_tlist   the columns of the index, as ColumnMapper takes them, and then the same
//   custom_exprs        the index conditions, the other conditions, and the Params of the targets
//   custom_private      the index's OID, its number of columns, the number of other conditions, and
//                       the column of each index condition
#pragma once

#include "server/lists.h"

namespace ubtree {

constexpr const char* kAggregateScanName = "UbtreeAggregate";

class AggregatePlan {
 public:
  explicit AggregatePlan(const Plan* plan) : plan_(reinterpret_cast<const CustomScan*>(plan)) {}

  // `conditions` and `others` are bare clauses; `columns` has an integer for each of the former.
  static CustomScan* make(const IndexOptInfo& index, List* targets, List* conditions,
                          const List* columns, const List* others);

  const List* targets() const { return plan_->scan.plan.targetlist; }
  const List* scan_targets() const { return plan_->custom_scan_tlist; }
  Oid index() const { return static_cast<Oid>(number(0)); }
  int columns() const { return number(1); }

  std::span<Expr* const> conditions() const {
    return items<Expr>(plan_->custom_exprs).first(list_length(plan_->custom_private) - kFixed);
  }
  int column_of_condition(size_t i) const { return number(kFixed + static_cast<int>(i)); }
  std::span<Expr* const> other_conditions() const {
    return items<Expr>(plan_->custom_exprs).subspan(conditions().size(), number(2));
  }

 private:
  static constexpr int kFixed = 3;

  int number(int i) const { return list_nth_int(plan_->custom_private, i); }

  const CustomScan* plan_;
};

// The start of custom_scan_tlist.
List* column_targets(const IndexOptInfo& index);

// node.cpp
extern const CustomScanMethods kAggregateScanMethods;

}  // namespace ubtree
