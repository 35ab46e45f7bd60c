#pragma once

#include "server/server.h"

#include "space/entry.h"

namespace ubtree {

// The stored form of the visibility map, as visibilitymap.c describes it.
constexpr uint32 kBlocksPerByte = BITS_PER_BYTE / BITS_PER_HEAPBLOCK;
constexpr uint32 kBlocksPerMapPage = (BLCKSZ - MAXALIGN(SizeOfPageHeaderData)) * kBlocksPerByte;

// Keeps an index-only scan from returning a dead row.
//
// The executor trusts any row whose heap page is all-visible when it gets the row. But the scan
// returns copies, and holds no pin meanwhile: VACUUM may have removed the entry and the row, and
// then marked the page. While the leaf is locked it cannot. So a row whose page is all-visible at
// that time is visible to the scan for good, and any other is looked up before it is returned.
// That others remove entries too changes nothing: a row is not freed while it has one.
//
// The verdict takes the place of an entry's part number, which an index-only scan has no use for,
// and so stays with the entry through queues and sorts.
class VisibilityGuard {
 public:
  explicit VisibilityGuard(IndexScanDesc scan) : scan_(scan) {}

  // To be called while the leaf that the entries from `start` on came from is still locked.
  void inspect(EntryArray& entries, size_t start);

  // Of an inspected entry, and of any in the leaf last inspected.
  static bool needs_lookup(const Entry& entry) { return (entry.key.row & 1) != 0; }
  bool has_lookups() const { return has_lookups_; }

  // Whether an inspected entry, whose row is in xs_heaptid, may be returned. If the row is dead,
  // it sets kill_prior_tuple as the executor would.
  bool admits(const Entry& entry) { return !needs_lookup(entry) || visible_in_heap(); }

  // How many rows it has looked up in vain since the last call. The executor never sees those.
  uint64 take_rejections() { return std::exchange(rejections_, 0); }

  void close();

 private:
  bool visible_in_heap();

  IndexScanDesc scan_;
  Buffer map_buffer_ = InvalidBuffer;
  TupleTableSlot* slot_ = nullptr;
  uint64 rejections_ = 0;
  bool has_lookups_ = false;
};

}  // namespace ubtree
