#pragma once

#include <deque>
#include <functional>
#include <set>
#include <stdexcept>
#include <vector>

#include "tree/pager.h"

namespace ubtree {

struct Corruption : std::runtime_error {
  Corruption(PageNumber number, const char* problem) : runtime_error(problem), page(number) {}
  PageNumber page;
};

// Pages in memory. Throws std::logic_error if the tree breaks a rule of the Pager interface.
class MemoryPager final : public Pager {
 public:
  struct alignas(8) Body : std::array<std::byte, kBodyBytes> {};

  LockedPage lock(PageNumber number, Access access) override;
  void unlock(const LockedPage& page) override;
  size_t lookahead() const override { return depth; }
  void announce(PageNumber number) override { announced.insert(number); }
  LockedPage allocate() override;
  void recycle(PageNumber number) override { recycled_.push_back(number); }
  PageNumber page_count() override { return static_cast<PageNumber>(pages.size()); }
  void write_all(std::span<const PageWrite> writes) override;
  void patch(std::initializer_list<PagePatch> patches) override;
  void check_interrupts() override;
  [[noreturn]] void corrupt(PageNumber number, const char* problem) override;
  [[noreturn]] void unknown_version(uint32_t version) override;

  bool holds_locks() const { return !locks_.empty(); }

  // What has happened to the pages, as the records show it.
  struct History {
    size_t splits = 0;
    size_t merges = 0;
    size_t inner_merges = 0;
    size_t reuses = 0;
    size_t bounds_changes = 0;
    size_t openings = 0;  // of generations
    size_t retirements = 0;
  };

  std::deque<Body> pages;
  History history;
  size_t locks_taken = 0;
  size_t records = 0;

  size_t depth = 0;  // of the lookahead
  std::set<PageNumber> announced;
  size_t unannounced_leaves = 0;  // that were locked

  // Says whether a page that is not to be waited for is held by another.
  std::function<bool()> busy;

  // Whether to enforce the order of locks, which the heads of damaged pages would seem to break.
  bool sound = false;

  // Stands for other backends. Runs before a lock is taken by one who holds none, but not within
  // itself.
  std::function<void()> between_steps;

  // Runs when the pages are as recovery would leave them if the log ended here.
  std::function<void()> after_record;

 private:
  struct Lock {
    PageNumber number;
    Access access;
  };

  std::vector<Lock>::const_iterator find_lock(PageNumber number) const;
  void expect_in_order(PageNumber number) const;
  void expect_writable(const LockedPage& page, const LockedPage* before) const;
  void note(std::span<const PageWrite> writes);
  void end_record();

  std::vector<Lock> locks_;          // in the order of taking
  std::deque<PageNumber> recycled_;  // first come, first reused: old hints then mislead soonest
  bool interleaving_ = false;
};

}  // namespace ubtree
