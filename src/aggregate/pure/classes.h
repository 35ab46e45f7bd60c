#pragma once

#include "base/cpu.h"
#include "page/place_set.h"

namespace ubtree {

// Cuts a packed column into `count` runs: a number lies in run
// ((number - first) * stride + offset) / size. That dividend must be less than 2^63.
struct ValueRuns {
  uint64_t count;
  uint64_t first = 0;
  uint64_t stride = 1;
  uint64_t offset = 0;
  uint64_t size = 1;
};

// A leaf's entries, sorted into a few classes by the runs that they lie in. Whatever is the same
// throughout a class can then be done once for it, and its sums need no more than a word.
class Classes {
 public:
  static constexpr size_t kMost = 255;
  static constexpr unsigned kWidestSummed = 6;
  using Totals = std::array<uint64_t, kMost>;

  explicit Classes(size_t places, bool avx2 = cpu_has_avx2()) : places_(places), avx2_(avx2) {}

  // Splits each class by the runs of a column. Requires size() * runs.count <= kMost. A number that
  // lies in no run counts for any of them.
  void split(const PackedArray& numbers, const ValueRuns& runs);

  // The rest requires a split. A class may be empty.
  size_t size() const { return size_; }
  unsigned of(size_t place) const { return classes_[place]; }

  // Lists one of `rows` for each class that has any.
  void find_examples(const PlaceSet& rows, Selection& examples) const;

  // For each class: how many of `rows` it has, and the sum of their numbers, which may have up to
  // kWidestSummed bytes. Numbers of no bytes will do for counting alone.
  void add_up(const PlaceSet& rows, const PackedArray& numbers, Totals& counts, Totals& sums) const;

  using Bytes = std::array<uint8_t, kMaxLeafEntries>;

 private:
  // Whether a pass with vectors for each class beats one without for all.
  bool suits_vectors(unsigned width) const;

  size_t places_;
  bool avx2_;
  size_t size_ = 1;
  Bytes classes_;
};

}  // namespace ubtree
