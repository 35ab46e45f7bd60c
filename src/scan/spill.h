#pragma once

#include "index/sorter.h"

namespace ubtree {

// Where a scan puts what has outgrown work_mem: a sorter in a memory context of its own, so that a
// rescan leaves nothing behind.
class Spill {
 public:
  Spill(MemoryContext parent, Interrupts& interrupts) : parent_(parent), interrupts_(&interrupts) {}

  bool in_use() const { return sorter_ != nullptr; }

  // Gives `fill` a sorter of entries with so many slots, and then sorts them.
  template <typename Fill>
  void fill(Slots slots, Fill fill) {
    memory_ = ContextAllocator(new_context("ubtree spill", parent_));
    MemoryContext outer = MemoryContextSwitchTo(memory_.context());
    sorter_ = memory_.make<Sorter>(slots, budget_bytes(), memory_, *interrupts_);
    fill(*sorter_);
    sorter_->sort(nullptr);
    MemoryContextSwitchTo(outer);
  }

  // As Sorter::next.
  const Entry* next() {
    MemoryContext outer = MemoryContextSwitchTo(memory_.context());
    const Entry* entry = sorter_->next();
    MemoryContextSwitchTo(outer);
    return entry;
  }

  void clear() {
    if (sorter_ == nullptr) return;
    std::exchange(sorter_, nullptr)->close();
    MemoryContextDelete(memory_.context());
  }

  static size_t budget_bytes() { return static_cast<size_t>(work_mem) * 1024; }

 private:
  MemoryContext parent_;
  Interrupts* interrupts_;
  ContextAllocator memory_;
  Sorter* sorter_ = nullptr;
};

}  // namespace ubtree
