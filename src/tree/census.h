#pragma once

#include "page/meta.h"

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

  // Requires that the whole index was counted. If it has shrunk, its map is reviewed the sooner.
  void record(Meta& meta) const {
    meta.counted_entries = entries_;
    meta.clustered_entries = clustered_entries_;
    meta.learned_leaves = static_cast<uint32_t>(std::min<uint64_t>(meta.learned_leaves, leaves_));
    if (meta.splits_until_review > leaves_) meta.schedule_review(leaves_);
  }

 private:
  uint64_t leaves_ = 0;
  uint64_t entries_ = 0;
  uint64_t clustered_entries_ = 0;
};

}  // namespace ubtree
