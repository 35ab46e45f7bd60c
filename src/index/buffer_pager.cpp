#include "index/buffer_pager.h"

#include "base/cpu.h"
#include "server/compat.h"

namespace ubtree {
namespace {

// A body is all that follows the page header. pd_lower marks the end of its used part, and there is
// neither upper nor special space.
constexpr size_t kBodyOffset = SizeOfPageHeaderData;
static_assert(kBodyOffset + kBodyBytes == BLCKSZ, "ubtree needs the default block size");
static_assert(kNoPage == InvalidBlockNumber && Pager::kMaxWrites <= MAX_GENERIC_XLOG_PAGES);

std::byte* body_of(Page page) { return reinterpret_cast<std::byte*>(page) + kBodyOffset; }

LockedPage locked(Buffer buffer, PageNumber number) {
  return {number, body_of(BufferGetPage(buffer)), buffer};
}

bool is_free(const LockedPage& page) {
  return page.number != kMetaPage && page.head().kind == PageKind::kFree;
}

// The server has checked only that pd_lower, pd_upper and pd_special ascend. Generic WAL zeroes
// what lies between the first two, in a critical section, and trusts that they still do after a
// change.
bool has_sound_header(Page page) {
  const auto* header = reinterpret_cast<PageHeader>(page);
  return PageIsNew(page) || (header->pd_upper == BLCKSZ && header->pd_lower >= kBodyOffset);
}

void copy_image(const Image& image, Page page) {
  if (PageIsNew(page)) PageInit(page, BLCKSZ, 0);
  std::memcpy(body_of(page), image.data(), image.used);
  std::memset(body_of(page) + image.used, 0, kBodyBytes - image.used);
  reinterpret_cast<PageHeader>(page)->pd_lower = kBodyOffset + image.used;
}

// A page's part of a generic WAL record: the offset, length and data of each fragment.
class Delta {
 public:
  // Returns false if a fragment lies where replay would zero it.
  bool describe(const Patch& patch, Page page) {
    size_ = 0;
    for (const Patch::Fragment& fragment : patch.fragments()) {
      const auto offset = static_cast<OffsetNumber>(kBodyOffset + fragment.offset);
      if (offset + fragment.length > reinterpret_cast<PageHeader>(page)->pd_lower) return false;
      store(&bytes_[size_], std::array<OffsetNumber, 2>{offset, fragment.length});
      if (fragment.length <= sizeof fragment.bytes) {
        store(&bytes_[size_ + kFragmentHeader], fragment.bytes);
      } else {
        std::memcpy(&bytes_[size_ + kFragmentHeader], fragment.data(), fragment.length);
      }
      size_ += kFragmentHeader + fragment.length;
    }
    return true;
  }

  char* data() { return reinterpret_cast<char*>(bytes_.data()); }
  int size() const { return static_cast<int>(size_); }

 private:
  static constexpr size_t kFragmentHeader = 2 * sizeof(OffsetNumber);

  std::array<std::byte, Patch::kMaxFragments*(kFragmentHeader + sizeof(uint64_t)) + kBodyBytes>
      bytes_;
  size_t size_;
};

}  // namespace

// The file never shrinks while it is in use, so a size once seen can be trusted.
bool BufferPager::exists(PageNumber number) const {
  const BlockNumber known = RelationGetSmgr(index_)->smgr_cached_nblocks[fork_];
  return (known != InvalidBlockNumber && number < known) ||
         number < RelationGetNumberOfBlocksInFork(index_, fork_);
}

// The lookahead doubles with each page that is not in shared buffers, and fades with those that
// are. So a warm scan announces nothing, and a short one little more than it reads.
Buffer BufferPager::read(PageNumber number) {
  constexpr int kLeastDepth = 32;  // the settings of 15 to 17 are those for a single disk
  const int64 misses = pgBufferUsage.shared_blks_read;
  const Buffer buffer = ReadBufferExtended(index_, fork_, number, RBM_NORMAL, strategy_);
  if (pgBufferUsage.shared_blks_read == misses) {
    lookahead_ -= lookahead_ > 0 ? 1 : 0;
  } else if (const int depth = vacuuming_ ? maintenance_io_concurrency : effective_io_concurrency;
             depth > 0) {
    lookahead_ = std::min(
        {2 * lookahead_ + 4, static_cast<size_t>(std::max(depth, kLeastDepth)), announced_.size()});
  }
  return buffer;
}

void BufferPager::announce(PageNumber number) {
  if (std::exchange(announced_[number % announced_.size()], number) != number && exists(number)) {
    PrefetchBuffer(index_, fork_, number);
  }
}

LockedPage BufferPager::lock(PageNumber number, Access access) {
  if (!exists(number)) corrupt(number, "Another page refers to it, but the file ends before it.");
  const Buffer buffer = read(number);
  constexpr size_t kUsualHeaders = 512;  // a leaf's head, bounds and descriptions of columns
  prefetch(reinterpret_cast<std::byte*>(BufferGetPage(buffer)), kUsualHeaders);
  if (access != Access::kExclusiveIfFree) {
    LockBuffer(buffer, access == Access::kShared ? BUFFER_LOCK_SHARE : BUFFER_LOCK_EXCLUSIVE);
  } else if (!ConditionalLockBuffer(buffer)) {
    ReleaseBuffer(buffer);
    return {};
  }
  if (!has_sound_header(BufferGetPage(buffer))) corrupt(number, "Its page header is impossible.");
  if (snapshot_ != nullptr) compat::test_for_old_snapshot(snapshot_, index_, BufferGetPage(buffer));
  return locked(buffer, number);
}

// The free-space map is not logged and may name a page that is in use, even one that the caller
// holds. So never wait for the lock, and look before taking the page.
LockedPage BufferPager::reuse_free_page() {
  for (PageNumber number; (number = GetFreeIndexPage(index_)) != InvalidBlockNumber;) {
    if (!exists(number)) continue;
    const Buffer buffer = ReadBuffer(index_, number);
    if (!ConditionalLockBuffer(buffer)) {
      ReleaseBuffer(buffer);
      continue;
    }
    const LockedPage page = locked(buffer, number);
    if (is_free(page) && has_sound_header(BufferGetPage(buffer))) return page;
    unlock(page);
  }
  return {};
}

LockedPage BufferPager::allocate() {
  if (fork_ == MAIN_FORKNUM) {
    if (const LockedPage page = reuse_free_page()) return page;
  }
  // The page is locked before page_count() can see it, or VACUUM would offer it as free.
  const Buffer buffer = compat::extend_buffered_rel(index_, fork_, strategy_);
  return locked(buffer, BufferGetBlockNumber(buffer));
}

// A search of the free-space map starts at its top, so the levels above must learn of the page too.
void BufferPager::recycle(PageNumber number) {
  RecordFreeIndexPage(index_, number);
  FreeSpaceMapVacuumRange(index_, number, number + 1);
}

PageNumber BufferPager::page_count() {
  const bool shared = !RELATION_IS_LOCAL(index_) && !RecoveryInProgress();
  if (shared) LockRelationForExtension(index_, ExclusiveLock);
  const PageNumber count = RelationGetNumberOfBlocksInFork(index_, fork_);
  if (shared) UnlockRelationForExtension(index_, ExclusiveLock);
  return count;
}

void BufferPager::write_all(std::span<const PageWrite> writes) {
  if (!logged_) {
    START_CRIT_SECTION();
    for (const PageWrite& change : writes) {
      copy_image(*change.image, BufferGetPage(change.page.handle));
      MarkBufferDirty(change.page.handle);
    }
    END_CRIT_SECTION();
    return;
  }
  GenericXLogState* state = GenericXLogStart(index_);
  for (const PageWrite& change : writes) {
    // Recovery may find nothing on disk to apply a difference to, if the page is a new one.
    const int flags = is_free(change.page) ? GENERIC_XLOG_FULL_IMAGE : 0;
    copy_image(*change.image, GenericXLogRegisterBuffer(state, change.page.handle, flags));
  }
  GenericXLogFinish(state);
}

// Writes the record that GenericXLogFinish would, without copying and comparing whole pages to
// find the few bytes that an insert changes.
void BufferPager::patch(std::initializer_list<PagePatch> patches) {
  std::array<Delta, kMaxPatches> deltas;
  for (size_t i = 0; const auto& [page, patch] : patches) {
    if (!deltas[i++].describe(*patch, BufferGetPage(page.handle))) {
      corrupt(page.number, "Its used part ends too soon.");
    }
  }

  START_CRIT_SECTION();
  for (const auto& [page, patch] : patches) {
    patch->apply(body_of(BufferGetPage(page.handle)));
    MarkBufferDirty(page.handle);
  }
  if (logged_) {
    XLogBeginInsert();
    for (uint8 i = 0; const PagePatch& change : patches) {
      XLogRegisterBuffer(i, change.page.handle, REGBUF_STANDARD);
      XLogRegisterBufData(i, deltas[i].data(), deltas[i].size());
      ++i;
    }
    const XLogRecPtr lsn = XLogInsert(RM_GENERIC_ID, 0);
    for (const PagePatch& change : patches) PageSetLSN(BufferGetPage(change.page.handle), lsn);
  }
  END_CRIT_SECTION();
}

void BufferPager::check_interrupts() {
  if (vacuuming_) compat::vacuum_delay_point(false);
  CHECK_FOR_INTERRUPTS();
}

void BufferPager::corrupt(PageNumber number, const char* problem) {
  ereport(ERROR, errcode(ERRCODE_INDEX_CORRUPTED),
          errmsg("index \"%s\" is corrupted at block %u", RelationGetRelationName(index_), number),
          errdetail_internal("%s", problem), errhint("Please REINDEX it."));
}

void BufferPager::unknown_version(uint32_t version) {
  ereport(ERROR, errcode(ERRCODE_INDEX_CORRUPTED),
          errmsg("index \"%s\" has the unknown format version %u", RelationGetRelationName(index_),
                 version),
          errhint("Install the release of ubtree that wrote it, or REINDEX it."));
}

}  // namespace ubtree
