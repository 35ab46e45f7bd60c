// The inner loops of the aggregate scan, on packed numbers.
#pragma once

#include <span>

#include "page/filter.h"

namespace ubtree {

struct Summary {
  uint64_t least = UINT64_MAX;
  uint64_t greatest = 0;
  Wide sum = 0;

  friend bool operator==(const Summary&, const Summary&) = default;
};

// Of the numbers whose bit is set, as filter() numbers them. The array is no longer than a leaf.
Summary summarize(const PackedArray& array, const uint64_t* bits);

// The two that summarize() chooses from. The second requires cpu_has_avx2().
Summary summarize_portable(const PackedArray& array, const uint64_t* bits);
Summary summarize_avx2(const PackedArray& array, const uint64_t* bits);

// Writes base + number * stride for each place, modulo 2^64.
void unpack(const PackedArray& array, std::span<const uint16_t> places, uint64_t base,
            uint64_t stride, int64_t* values);

// Lowers each value to the start of its run. Runs are `size` long, and one starts at `start`.
// Requires size >= 2, and values from `start` to less than 2^63 above it.
void floor_to_runs(std::span<int64_t> values, int64_t start, uint64_t size);

// Whether, in an array of pairs of bits, the lower one is set in each pair from `first` to `last`.
// It reads whole words, so the array's length must be a multiple of eight bytes.
bool all_pairs_marked(const std::byte* pairs, size_t first, size_t last);

}  // namespace ubtree
