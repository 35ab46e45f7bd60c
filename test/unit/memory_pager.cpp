#include "unit/memory_pager.h"

namespace ubtree {

LockedPage MemoryPager::lock(PageNumber number, Access access) {
  if (between_steps && locks_.empty() && !interleaving_) {
    interleaving_ = true;
    between_steps();
    interleaving_ = false;
  }
  if (number >= pages.size()) corrupt(number, "The file ends before it.");
  if (number == kMetaPage && !locks_.empty()) throw std::logic_error("metapage locked late");
  if (!locks_.emplace(number, access).second) throw std::logic_error("page locked twice");
  ++locks_taken;
  return {number, pages[number].data(), 0};
}

void MemoryPager::unlock(const LockedPage& page) {
  if (locks_.erase(page.number) == 0) throw std::logic_error("page was not locked");
}

LockedPage MemoryPager::allocate() {
  PageNumber number = page_count();
  while (number == page_count() && !recycled_.empty()) {
    const PageNumber offered = recycled_.extract(recycled_.begin()).value();
    if (!locks_.contains(offered) && head_of(pages[offered].data()).kind == PageKind::kFree) {
      number = offered;
    }
  }
  if (number == page_count()) pages.emplace_back();
  locks_.emplace(number, Access::kExclusive);
  return {number, pages[number].data(), 0};
}

void MemoryPager::expect_exclusive(const LockedPage& page) const {
  if (locks_.at(page.number) != Access::kExclusive) throw std::logic_error("write under a share");
}

void MemoryPager::write(std::initializer_list<PageWrite> writes) {
  if (writes.size() > kMaxWrites) throw std::logic_error("too many pages in a record");
  for (const PageWrite& change : writes) {
    expect_exclusive(change.page);
    Body& body = pages[change.page.number];
    body.fill(std::byte{0});
    std::copy_n(change.image->data(), change.image->used, body.data());
  }
  end_record();
}

void MemoryPager::patch(std::initializer_list<PagePatch> patches) {
  if (patches.size() > kMaxPatches) throw std::logic_error("too many pages in a patch");
  for (const auto& [page, patch] : patches) {
    expect_exclusive(page);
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
