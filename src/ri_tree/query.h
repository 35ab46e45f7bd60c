// What ri_search is asked for, in the types of the table's columns.
#pragma once

#include "ri_tree/index.h"
#include "ri_tree/interval.h"

namespace ubtree {

// A condition on the value column. A limit that is NULL is no limit.
struct ValueRange {
  NullableDatum least{0, true};
  NullableDatum greatest{0, true};
  Oid type = InvalidOid;  // of the limits: the column's, or a wider one of its operator family
  Oid collation = InvalidOid;
  FmgrInfo* compare = nullptr;  // a column's value with a limit
  bool is_point = false;

  bool restricts() const { return !least.isnull || !greatest.isnull; }
  bool holds(NullableDatum value) const;
};

class RiQuery {
 public:
  // From the arguments of ri_search, after the first.
  RiQuery(FunctionCallInfo fcinfo, Relation table, const RiColumns& columns);

  const RiInterval& interval() const { return interval_; }
  const ValueRange& values() const { return values_; }

  // The last word on a row of the table. The indexes only propose rows.
  bool matches(const Datum* values, const bool* nulls) const;

 private:
  RiColumns columns_;
  BoundType lower_type_;
  BoundType upper_type_;
  RiInterval interval_;
  ValueRange values_;
};

}  // namespace ubtree
