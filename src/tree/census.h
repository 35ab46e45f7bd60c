#pragma once

#include "space/entry.h"

namespace ubtree {

// What a pass over the leaves in key order has counted.
class Census {
 public:
  void count_leaf(EntrySpan entries) {
    ++leaves_;
    entries_ += entries.size();
    for (size_t i = 1; i < entries.size(); ++i) {
      clustered_entries_ +=
          block_of(entries[i].key.row) == block_of(entries[i - 1].key.row) ? 1 : 0;
    }
  }

  uint64_t leaves() const { return leaves_; }
  uint64_t entries() const { return entries_; }
  uint64_t clustered_entries() const { return clustered_entries_; }

 private:
  uint64_t leaves_ = 0;
  uint64_t entries_ = 0;
  uint64_t clustered_entries_ = 0;
};

}  // namespace ubtree
