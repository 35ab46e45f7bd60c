#pragma once

#include "server/server.h"

#include "tree/pager.h"

namespace ubtree {

// The tree's pages in shared buffers, and its changes in generic WAL records.
class BufferPager final : public Pager {
 public:
  explicit BufferPager(Relation index, ForkNumber fork = MAIN_FORKNUM)
      : index_(index), fork_(fork), logged_(RelationNeedsWAL(index)) {}

  // For a scan: pages that were changed too long after its snapshot raise "snapshot too old".
  void read_under(Snapshot snapshot) { snapshot_ = snapshot; }
  Snapshot snapshot() const { return snapshot_; }

  // For a pass over the whole index that should not push everything else out of the cache.
  void read_with(BufferAccessStrategy strategy) { strategy_ = strategy; }

  // For VACUUM: check_interrupts() also serves its cost-based delay.
  void pace_as_vacuum() { vacuuming_ = true; }

  // For a build, which logs the whole file once it is done.
  void defer_logging() { logged_ = false; }

  // Differs once a page has changed. None if changes are not logged, and so leave no trace.
  std::optional<XLogRecPtr> version_of(const LockedPage& page) const {
    if (!logged_) return std::nullopt;
    return PageGetLSN(BufferGetPage(page.handle));
  }

  LockedPage lock(PageNumber number, Access access) override;
  void unlock(const LockedPage& page) override { UnlockReleaseBuffer(page.handle); }
  size_t lookahead() const override { return lookahead_; }
  void announce(PageNumber number) override;
  LockedPage allocate() override;
  void recycle(PageNumber number) override;
  PageNumber page_count() override;
  void write_all(std::span<const PageWrite> writes) override;
  void patch(std::initializer_list<PagePatch> patches) override;
  void check_interrupts() override;
  [[noreturn]] void corrupt(PageNumber number, const char* problem) override;
  [[noreturn]] void unknown_version(uint32_t version) override;

 private:
  bool exists(PageNumber number) const;
  Buffer read(PageNumber number);
  LockedPage reuse_free_page();

  Relation index_;
  ForkNumber fork_;
  bool logged_;
  bool vacuuming_ = false;
  Snapshot snapshot_ = nullptr;
  BufferAccessStrategy strategy_ = nullptr;
  size_t lookahead_ = 0;
  std::array<PageNumber, 128> announced_{};  // lately, by their numbers modulo the size
};

}  // namespace ubtree
