// All that the tree asks of the world: shared buffers and WAL in the server, arrays in tests.
#pragma once

#include <initializer_list>
#include <span>

#include "base/interrupts.h"
#include "page/page.h"

namespace ubtree {

enum class Access : uint8_t {
  kShared,
  kExclusive,
  kExclusiveIfFree,  // yields no page rather than wait for one
};

// A page that the caller has locked, or none. There is no destructor to unlock it: after an error
// the pager's owner drops all locks at once.
struct LockedPage {
  PageNumber number = kNoPage;
  const std::byte* body = nullptr;
  int handle = 0;  // the pager's own

  explicit operator bool() const { return body != nullptr; }
  const Head& head() const { return head_of(body); }
};

struct PageWrite {
  LockedPage page;
  const Image* image;
};

struct PagePatch {
  LockedPage page;
  const Patch* patch;
};

class Pager : public Interrupts {
 public:
  static constexpr size_t kMaxWrites = 4;
  static constexpr size_t kMaxPatches = 2;

  // Reports a number past the end of the file as corruption. The caller must not hold the page.
  virtual LockedPage lock(PageNumber number, Access access) = 0;
  virtual void unlock(const LockedPage& page) = 0;

  // How many of the pages that it will lock next a caller should announce. None while it finds its
  // pages in the cache.
  virtual size_t lookahead() const { return 0; }
  virtual void announce(PageNumber /*number*/) {}

  // A free page, locked exclusively. Never waits for a page's lock.
  virtual LockedPage allocate() = 0;

  // Offers a page that has been seen to be free to later calls of allocate(). Only a hint.
  virtual void recycle(PageNumber number) = 0;

  // Every page below this number has been locked at least once by whoever added it to the file.
  virtual PageNumber page_count() = 0;

  // Each of these is one WAL record, and needs its pages locked exclusively. A standby locks the
  // pages in the order given, which must therefore be the order in which the tree locks them.
  virtual void write_all(std::span<const PageWrite> writes) = 0;
  void write(std::initializer_list<PageWrite> writes) { write_all(writes); }
  virtual void patch(std::initializer_list<PagePatch> patches) = 0;

  [[noreturn]] virtual void corrupt(PageNumber number, const char* problem) = 0;
  [[noreturn]] virtual void unknown_version(uint32_t version) = 0;

 protected:
  ~Pager() = default;
};

}  // namespace ubtree
