#pragma once

#include "server/server.h"

#include "page/page.h"

namespace ubtree {

// How far the participants of a parallel scan have shared out the keys. It lies in shared memory.
// Each one works out the next stretch for itself, and claims it if nobody has been quicker.
class SharedFrontier {
 public:
  struct Position {
    GenerationNumber generation;
    Key key;

    friend bool operator==(const Position&, const Position&) = default;
  };
  static constexpr Position kStart{0, kFirstKey};
  static constexpr Position kEnd{~GenerationNumber{0}, kEndKey};

  SharedFrontier() { SpinLockInit(&lock_); }

  Position position() {
    SpinLockAcquire(&lock_);
    const Position position = position_;
    SpinLockRelease(&lock_);
    return position;
  }

  // Returns whether the frontier still stood at `from`.
  bool advance(const Position& from, const Position& to) {
    SpinLockAcquire(&lock_);
    const bool unmoved = position_ == from;
    if (unmoved) position_ = to;
    SpinLockRelease(&lock_);
    return unmoved;
  }

 private:
  slock_t lock_;
  Position position_ = kStart;
};

}  // namespace ubtree
