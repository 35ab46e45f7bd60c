#pragma once

#include "server/server.h"

#include "space/entry.h"

namespace ubtree {

// Keeps an index-only scan from returning a dead row.
//
// The executor trusts any row whose heap page is all-visible when it gets the row. But the scan
// returns copies, and holds no pin meanwhile: VACUUM may have removed the entry and the row, and
// then marked the page. While the leaf is locked it cannot. So a row whose page is all-visible at
// that time is visible to the scan for good, and any other is looked up before it is returned.
class VisibilityGuard {
 public:
  explicit VisibilityGuard(Allocator& allocator) : doubtful_(allocator) {}

  // To be called while the leaf that `entries` were copied from is still locked.
  void inspect(IndexScanDesc scan, const EntryArray& entries);

  // Whether entry `i` of those, whose row is in xs_heaptid, may be returned.
  bool admits(IndexScanDesc scan, size_t i) { return !doubtful_[i] || visible_in_heap(scan); }

  void close();

 private:
  bool visible_in_heap(IndexScanDesc scan);

  Vector<bool> doubtful_;
  Buffer map_buffer_ = InvalidBuffer;
  TupleTableSlot* slot_ = nullptr;
};

}  // namespace ubtree
