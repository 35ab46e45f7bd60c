#include "index/heap_judge.h"

#include "index/schema.h"
#include "server/compat.h"

namespace ubtree {

// As in a B-tree, a transaction that began on a standby removes nothing after a promotion either.
bool HeapJudge::serves(Relation table) {
  return table->rd_tableam == GetHeapamTableAmRoutine() && !TransactionStartedDuringRecovery();
}

bool HeapJudge::may_hold_dead(uint32_t block) {
  return !VM_ALL_VISIBLE(table_, block, &map_buffer_);
}

// A dead line pointer needs no horizon: the record that made it one has had it.
bool HeapJudge::is_dead(RowId row) {
  ItemPointerData tid;
  set_tid(tid, row);
  buffer_ = ReleaseAndReadBuffer(buffer_, table_, block_of(row));
  LockBuffer(buffer_, BUFFER_LOCK_SHARE);
  Page page = BufferGetPage(buffer_);
  const bool dead = offset_of(row) <= PageGetMaxOffsetNumber(page) &&
                    (ItemIdIsDead(PageGetItemId(page, offset_of(row))) || is_dead_chain(tid));
  LockBuffer(buffer_, BUFFER_LOCK_UNLOCK);
  return dead;
}

// An entry stands for all versions in a HOT chain. False if no chain starts there.
bool HeapJudge::is_dead_chain(ItemPointerData tid) {
  SnapshotData anyone{};
  InitNonVacuumableSnapshot(anyone, GlobalVisTestFor(table_));
  TransactionId horizon = horizon_;
  HeapTupleData version;
  bool first = true;
  for (; heap_hot_search_buffer(&tid, table_, buffer_, SnapshotAny, &version, nullptr, first);
       first = false) {
    if (HeapTupleSatisfiesVisibility(&version, &anyone, buffer_)) return false;
    compat::advance_conflict_horizon(version.t_data, &horizon);
  }
  horizon_ = horizon;
  return !first;
}

// A generic record cannot make a standby wait for, or cancel, the queries that still see the rows.
// The record by which a B-tree announces the reuse of a page does that, and nothing else.
void HeapJudge::before_removal() {
  if (horizon_ == logged_horizon_ || !XLogStandbyInfoActive() || !RelationNeedsWAL(index_)) return;
  const FullTransactionId next = ReadNextFullTransactionId();
  const uint32 age = XidFromFullTransactionId(next) - horizon_;
  xl_btree_reuse_page record = compat::snapshot_conflict(
      table_, index_, FullTransactionIdFromU64(U64FromFullTransactionId(next) - age));
  XLogBeginInsert();
  XLogRegisterData(reinterpret_cast<char*>(&record), SizeOfBtreeReusePage);
  XLogInsert(RM_BTREE_ID, XLOG_BTREE_REUSE_PAGE);
  logged_horizon_ = horizon_;
}

void HeapJudge::release() {
  for (Buffer* buffer : {&buffer_, &map_buffer_}) {
    if (BufferIsValid(*buffer)) ReleaseBuffer(std::exchange(*buffer, InvalidBuffer));
  }
}

}  // namespace ubtree
