#pragma once

#include "base/interrupts.h"
#include "space/entry.h"

namespace ubtree {

// Finds the key order of an array of entries without moving them. A radix sort, because keys are
// spread evenly by construction and comparing them one pair at a time would dominate a build.
class KeyOrder {
 public:
  explicit KeyOrder(Allocator& allocator) : items_(allocator), spare_(allocator) {}

  static constexpr size_t kBytesPerEntry = 32;

  // `interrupts` may be null, and must be while a page is locked.
  void sort(const EntryArray& entries, Interrupts* interrupts);

  // Where in the array the entry of the given rank is.
  size_t operator[](size_t rank) const { return items_[rank].index; }

  void release();

 private:
  struct Item {
    uint64_t word;  // the word of the key that is being sorted on
    size_t index;
  };
  static_assert(2 * sizeof(Item) == kBytesPerEntry);

  void sort_from_word(std::span<Item> items, unsigned word);
  void sort_on_word(std::span<Item> items, unsigned word);
  void sort_few(std::span<Item> items) const;
  void allow_interrupt(size_t step) const;

  Vector<Item> items_;
  Vector<Item> spare_;
  const EntryArray* entries_ = nullptr;
  Interrupts* interrupts_ = nullptr;
};

}  // namespace ubtree
