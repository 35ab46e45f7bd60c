#include "index/predicate_locks.h"

namespace ubtree {
namespace {

// Names that share a number can only cause a needless conflict.
class PageLocks final : public Signposts {
 public:
  PageLocks(Relation index, Snapshot snapshot) : index_(index), snapshot_(snapshot) {}

  void put_up(Name name) override { PredicateLockPage(index_, number_of(name), snapshot_); }
  bool stands(Name name) override { return PageIsPredicateLocked(index_, number_of(name)); }
  void alert(Name name) override {
    CheckForSerializableConflictIn(index_, nullptr, number_of(name));
  }

 private:
  static BlockNumber number_of(Name name) { return name & PG_INT32_MAX; }

  Relation index_;
  Snapshot snapshot_;
};

}  // namespace

void lock_region(Relation index, Snapshot snapshot, const Tree& newest, const Region& region) {
  PageLocks locks(index, snapshot);
  post_region(region, newest.generation().number, newest.grid().map(), locks);
}

// The server takes the lock on the whole index before it drops those that it replaces, so that one
// must be looked for last.
void check_predicate_locks(Relation index, const Tree& newest, Entry& entry) {
  PageLocks locks(index, nullptr);
  newest.grid().map().project(entry.slots());
  find_posted(entry.slots(), newest.generation().number, newest.grid().map(), locks);
  CheckForSerializableConflictIn(index, nullptr, InvalidBlockNumber);
}

}  // namespace ubtree
