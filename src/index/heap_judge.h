#pragma once

#include "server/server.h"

#include "tree/pruner.h"

namespace ubtree {

// Tells from a heap which rows are dead to every snapshot, and warns standbys before their entries
// go. It reads no catalog, so it may run while a leaf is locked or a cached map is borrowed.
//
// table_index_delete_tuples does not promise that, and takes a row that VACUUM has just removed for
// corruption. A scan asks about such rows, to visit a block once for the entries of many leaves.
class HeapJudge final : public RowJudge {
 public:
  HeapJudge(Relation table, Relation index) : table_(table), index_(index) {}

  // Whether entries of this table may be removed here and now.
  static bool serves(Relation table);

  bool may_hold_dead(uint32_t block) override;
  bool is_dead(RowId row) override;
  void before_removal() override;

  // Lets go of all buffers. It can be used again.
  void release();

 private:
  bool is_dead_chain(ItemPointerData tid);

  Relation table_;
  Relation index_;
  Buffer buffer_ = InvalidBuffer;
  Buffer map_buffer_ = InvalidBuffer;
  TransactionId horizon_ = InvalidTransactionId;  // the latest to delete a row that was found dead
  TransactionId logged_horizon_ = InvalidTransactionId;
};

}  // namespace ubtree
