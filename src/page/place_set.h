#pragma once

#include "page/leaf.h"

namespace ubtree {

// Some of a leaf's entries, as one bit for each place. No bit past the last place is ever set.
class PlaceSet {
 public:
  PlaceSet() = default;
  PlaceSet(size_t places, bool full) { assign(places, full); }

  void assign(size_t places, bool full) {
    size_ = (places + 63) / 64;
    std::fill_n(words_.begin(), size_, full ? ~uint64_t{0} : 0);
    if (places % 64 != 0) words_[size_ - 1] &= low_bits(places % 64);
  }
  PlaceSet cleared() const { return {64 * size_, false}; }

  uint64_t* words() { return words_.data(); }
  const uint64_t* words() const { return words_.data(); }

  bool empty() const {
    return std::all_of(words(), words() + size_, [](uint64_t word) { return word == 0; });
  }
  size_t count() const { return count_bits(words(), size_); }

  // Requires a set that is not empty.
  size_t first() const {
    size_t w = 0;
    while (words_[w] == 0) ++w;
    return 64 * w + std::countr_zero(words_[w]);
  }

  bool has(size_t place) const { return (words_[place / 64] >> (place % 64) & 1) != 0; }
  void set(size_t place) { words_[place / 64] |= uint64_t{1} << (place % 64); }
  void reset(size_t place) { words_[place / 64] &= ~(uint64_t{1} << (place % 64)); }
  void operator|=(const PlaceSet& other) {
    for (size_t w = 0; w < size_; ++w) words_[w] |= other.words_[w];
  }

  // The visitor may reset the place that it is given.
  template <typename Visitor>
  void for_each(Visitor visit) const {
    for (size_t w = 0; w < size_; ++w) {
      for (uint64_t rest = words_[w]; rest != 0; rest &= rest - 1) {
        visit(64 * w + std::countr_zero(rest));
      }
    }
  }

  void list(Selection& selection) const {
    selection.count = list_bits(words(), size_, selection.places.data());
  }

 private:
  size_t size_ = 0;
  std::array<uint64_t, kMaxLeafEntries / 64> words_;
};

}  // namespace ubtree
