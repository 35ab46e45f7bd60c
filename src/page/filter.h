// The inner loop of a scan: which numbers of a packed array lie in a range.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/bits.h"

namespace ubtree {

// Unsigned little-endian numbers of `width` bytes each, from 0 to 8, with no gaps between them.
// Loads are wider than numbers, so kOverread bytes past the last one must be readable.
struct PackedArray {
  static constexpr size_t kOverread = 16;

  const std::byte* data;
  unsigned width;
  size_t count;

  uint64_t greatest() const { return low_bits(8 * width); }
  uint64_t operator[](size_t i) const { return load<uint64_t>(data + i * width) & greatest(); }
};

// Clears the bit of each number that is not from `low` to `high`. Bit i % 64 of word i / 64 stands
// for number i. Requires a width of at least 1, and low <= high <= array.greatest().
void filter(const PackedArray& array, uint64_t low, uint64_t high, uint64_t* bits);

// The two that filter() chooses from. The second requires cpu_has_avx2().
void filter_portable(const PackedArray& array, uint64_t low, uint64_t high, uint64_t* bits);
void filter_avx2(const PackedArray& array, uint64_t low, uint64_t high, uint64_t* bits);

// How many bits of some words are set.
size_t count_bits(const uint64_t* words, size_t count);

// Writes the numbers of those bits, and returns how many they are. `numbers` must have room for 64
// a word.
size_t list_bits(const uint64_t* words, size_t count, uint16_t* numbers);

}  // namespace ubtree
