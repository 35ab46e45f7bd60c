#include "unit/memory_pager.h"

namespace ubtree {

std::vector<MemoryPager::Lock>::const_iterator MemoryPager::find_lock(PageNumber number) const {
  return std::find_if(locks_.begin(), locks_.end(),
                      [&](const Lock& lock) { return lock.number == number; });
}

// The metapage, a tree's pages from the top down and from left to right, and then its map.
void MemoryPager::expect_in_order(PageNumber number) const {
  const auto place = [&](PageNumber page) {
    const Head& head = head_of(pages[page].data());
    return std::tuple(page != kMetaPage, head.kind == PageKind::kMap, -head.level, head.fences.low);
  };
  if (!locks_.empty() && place(number) <= place(locks_.back().number)) {
    throw std::logic_error("page locked out of order");
  }
}

LockedPage MemoryPager::lock(PageNumber number, Access access) {
  if (between_steps && locks_.empty() && !interleaving_) {
    interleaving_ = true;
    between_steps();
    interleaving_ = false;
  }
  if (number >= pages.size()) corrupt(number, "The file ends before it.");
  if (number == kMetaPage && !locks_.empty()) throw std::logic_error("metapage locked late");
  if (find_lock(number) != locks_.end()) throw std::logic_error("page locked twice");
  if (sound) expect_in_order(number);
  if (access == Access::kExclusiveIfFree) {
    if (busy && busy()) return {};
    access = Access::kExclusive;
  }
  const Head& head = head_of(pages[number].data());
  if (head.kind == PageKind::kTree && head.level == 0 && !announced.contains(number)) {
    ++unannounced_leaves;
  }
  locks_.push_back({number, access});
  ++locks_taken;
  return {number, pages[number].data(), 0};
}

void MemoryPager::unlock(const LockedPage& page) {
  const auto lock = find_lock(page.number);
  if (lock == locks_.end()) throw std::logic_error("page was not locked");
  locks_.erase(lock);
}

LockedPage MemoryPager::allocate() {
  PageNumber number = page_count();
  while (number == page_count() && !recycled_.empty()) {
    const PageNumber offered = recycled_.front();
    recycled_.pop_front();
    if (find_lock(offered) == locks_.end() &&
        head_of(pages[offered].data()).kind == PageKind::kFree) {
      number = offered;
      ++history.reuses;
    }
  }
  if (number == page_count()) pages.emplace_back();
  locks_.push_back({number, Access::kExclusive});
  return {number, pages[number].data(), 0};
}

// A standby locks a record's pages in the order in which it lists them.
void MemoryPager::expect_writable(const LockedPage& page, const LockedPage* before) const {
  const auto lock = find_lock(page.number);
  if (lock == locks_.end() || lock->access != Access::kExclusive) {
    throw std::logic_error("write without an exclusive lock");
  }
  if (before != nullptr && find_lock(before->number) >= lock) {
    throw std::logic_error("record out of lock order");
  }
}

// The last page of a record is the one that it takes into use, or frees.
void MemoryPager::note(std::span<const PageWrite> writes) {
  if (writes.size() < 2) return;
  const bool of_meta = writes.begin()->page.number == kMetaPage;
  const PageWrite& last = *std::prev(writes.end());
  if (last.page.head().kind == PageKind::kFree) {
    ++(of_meta ? history.openings : history.splits);
  } else if (head_of(last.image->data()).kind == PageKind::kFree) {
    ++(of_meta ? history.retirements : history.merges);
    if (last.page.head().level > 0) ++history.inner_merges;
  }
}

void MemoryPager::write_all(std::span<const PageWrite> writes) {
  if (writes.size() > kMaxWrites) throw std::logic_error("too many pages in a record");
  note(writes);
  const LockedPage* before = nullptr;
  for (const PageWrite& change : writes) {
    expect_writable(change.page, std::exchange(before, &change.page));
    Body& body = pages[change.page.number];
    body.fill(std::byte{0});
    std::copy_n(change.image->data(), change.image->used, body.data());
  }
  end_record();
}

void MemoryPager::patch(std::initializer_list<PagePatch> patches) {
  if (patches.size() > kMaxPatches) throw std::logic_error("too many pages in a patch");
  if (patches.size() > 1) ++history.bounds_changes;
  const LockedPage* before = nullptr;
  for (const auto& [page, patch] : patches) {
    expect_writable(page, std::exchange(before, &page));
    for (const Patch::Fragment& fragment : patch->fragments()) {
      if (fragment.offset + fragment.length > kBodyBytes) {
        throw std::logic_error("patch off the page");
      }
    }
    patch->apply(pages[page.number].data());
  }
  end_record();
}

void MemoryPager::end_record() {
  ++records;
  if (after_record) after_record();
}

void MemoryPager::check_interrupts() {
  if (!locks_.empty()) throw std::logic_error("interrupts checked under a lock");
}

void MemoryPager::corrupt(PageNumber number, const char* problem) {
  locks_.clear();
  throw Corruption(number, problem);
}

void MemoryPager::unknown_version(uint32_t /*version*/) { corrupt(kMetaPage, "Unknown version."); }

}  // namespace ubtree
