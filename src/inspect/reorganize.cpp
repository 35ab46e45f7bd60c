// ubtree_reorganize(index)
#include "index/entry_points.h"
#include "inspect/index_argument.h"
#include "server/results.h"
#include "tree/sweeper.h"

UBTREE_SQL_FUNCTION(ubtree_reorganize) {
  using namespace ubtree;
  PreventCommandDuringRecovery("ubtree_reorganize()");
  PreventCommandIfReadOnly("ubtree_reorganize()");
  IndexArgument argument(PG_GETARG_OID(0), IndexArgument::Purpose::kChange);
  OpenIndex& index = argument.index();
  Sweeper& sweeper = *argument.allocator().make<Sweeper>(index.layout(), fill_of(index.relation()),
                                                         argument.allocator());
  argument.for_each_tree([&](const Tree& tree) { sweeper.reorganize(tree); });
  recycle_free_pages(index.pager());

  const Sweeper::Work work = sweeper.work();
  argument.close();
  std::array values{UInt64GetDatum(work.tightened), UInt64GetDatum(work.moved),
                    UInt64GetDatum(work.merged)};
  std::array<bool, values.size()> nulls{};
  return result_row(fcinfo, values.data(), nulls.data());
}
