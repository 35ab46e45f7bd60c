// The RI-tree's three subqueries, on the B-trees of one table.
//
// They scan the indexes directly. SQL could follow a curve only by listing a box's runs beforehand,
// and a thin box has billions; a scan skips just those gaps in which it meets entries.
#pragma once

#include "ri_tree/query.h"

namespace ubtree {

class RowSink {
 public:
  virtual void add(TupleTableSlot* row) = 0;

 protected:
  ~RowSink() = default;
};

// Gives `sink`, once each, the visible rows that match and perhaps some more. The indexes must be
// readable, and include one on each bound. Checks no privileges.
void scan_ri_tree(Relation table, std::span<const RiIndex> indexes, const RiInterval& interval,
                  const ValueRange& values, RowSink& sink);

}  // namespace ubtree
