#include "page/filter.h"

#include <algorithm>
#include <array>

#include "base/cpu.h"
#include "page/lanes.h"

namespace ubtree {

void filter_portable(const PackedArray& array, uint64_t low, uint64_t high, uint64_t* bits) {
  for (size_t start = 0; start < array.count; start += 64) {
    if (bits[start / 64] == 0) continue;
    uint64_t inside = 0;
    for (size_t i = std::min(start + 64, array.count); i-- > start;) {
      inside = inside << 1 | static_cast<uint64_t>(array[i] - low <= high - low);
    }
    bits[start / 64] &= inside;
  }
}

#if defined(__x86_64__)
namespace {

// Numbers are compared in lanes of 1, 2, 4 or 8 bytes.
template <unsigned Width>
constexpr unsigned kLane = std::bit_ceil(Width);

template <unsigned Lane>
UBTREE_AVX2 __m256i broadcast(uint64_t value) {
  if constexpr (Lane == 1) return _mm256_set1_epi8(static_cast<char>(value));
  if constexpr (Lane == 2) return _mm256_set1_epi16(static_cast<int16_t>(value));
  if constexpr (Lane == 4) return _mm256_set1_epi32(static_cast<int32_t>(value));
  return _mm256_set1_epi64x(static_cast<int64_t>(value));
}

// A number is outside if number - low > high - low, unsigned. AVX2 compares only signed numbers,
// so the caller flips the sign bit of both `low` and `length`.
template <unsigned Width>
UBTREE_AVX2 __m256i outside(const std::byte* data, __m256i low, __m256i length) {
  const __m256i numbers = load_lanes<Width, kLane<Width>>(data);
  if constexpr (kLane<Width> == 1) return _mm256_cmpgt_epi8(_mm256_sub_epi8(numbers, low), length);
  if constexpr (kLane<Width> == 2) {
    return _mm256_cmpgt_epi16(_mm256_sub_epi16(numbers, low), length);
  }
  if constexpr (kLane<Width> == 4) {
    return _mm256_cmpgt_epi32(_mm256_sub_epi32(numbers, low), length);
  }
  return _mm256_cmpgt_epi64(_mm256_sub_epi64(numbers, low), length);
}

// One bit for each of 64 numbers.
template <unsigned Width>
UBTREE_AVX2 uint64_t inside_word(const std::byte* data, __m256i low, __m256i length) {
  constexpr size_t kStep = kLane<Width> == 2 ? 32 : 32 / kLane<Width>;
  uint64_t word = 0;
#pragma GCC unroll 16
  for (size_t i = 0; i < 64; i += kStep) {
    const __m256i lanes = outside<Width>(data + i * Width, low, length);
    int mask = 0;
    if constexpr (kLane<Width> == 1) {
      mask = _mm256_movemask_epi8(lanes);
    } else if constexpr (kLane<Width> == 2) {
      const __m256i more = outside<Width>(data + (i + 16) * Width, low, length);
      mask = _mm256_movemask_epi8(
          _mm256_permute4x64_epi64(_mm256_packs_epi16(lanes, more), _MM_SHUFFLE(3, 1, 2, 0)));
    } else if constexpr (kLane<Width> == 4) {
      mask = _mm256_movemask_ps(_mm256_castsi256_ps(lanes));
    } else {
      mask = _mm256_movemask_pd(_mm256_castsi256_pd(lanes));
    }
    word |= uint64_t{static_cast<uint32_t>(mask)} << i;
  }
  return ~word;
}

// Requires 64 numbers or more, so that the last word can reach back into the one before it.
template <unsigned Width>
[[gnu::target("avx2")]] void filter_width(const PackedArray& array, uint64_t low, uint64_t high,
                                          uint64_t* bits) {
  constexpr uint64_t kSign = uint64_t{1} << (8 * kLane<Width> - 1);
  const __m256i lows = broadcast<kLane<Width>>(low ^ kSign);
  const __m256i lengths = broadcast<kLane<Width>>((high - low) ^ kSign);
  const std::byte* data = array.data;
  const size_t count = array.count;
  for (size_t start = 0; start < count; start += 64) {
    if (bits[start / 64] == 0) continue;
    const size_t from = std::min(start, count - 64);
    bits[start / 64] &= inside_word<Width>(data + from * Width, lows, lengths) >> (start - from);
  }
}

}  // namespace

void filter_avx2(const PackedArray& array, uint64_t low, uint64_t high, uint64_t* bits) {
  static constexpr std::array kByWidth{filter_width<1>, filter_width<2>, filter_width<3>,
                                       filter_width<4>, filter_width<5>, filter_width<6>,
                                       filter_width<7>, filter_width<8>};
  (array.count < 64 ? filter_portable : kByWidth[array.width - 1])(array, low, high, bits);
}
#else
void filter_avx2(const PackedArray& array, uint64_t low, uint64_t high, uint64_t* bits) {
  filter_portable(array, low, high, bits);
}
#endif

void filter(const PackedArray& array, uint64_t low, uint64_t high, uint64_t* bits) {
  (cpu_has_avx2() ? filter_avx2 : filter_portable)(array, low, high, bits);
}

namespace {

[[gnu::always_inline]] inline size_t sum_popcounts(const uint64_t* words, size_t count) {
  size_t total = 0;
  for (size_t w = 0; w < count; ++w) total += __builtin_popcountll(words[w]);
  return total;
}

#if defined(__x86_64__)
[[gnu::target("popcnt")]]
#endif
size_t
sum_popcounts_by_instruction(const uint64_t* words, size_t count) {
  return sum_popcounts(words, count);
}

}  // namespace

// Every processor with AVX2 has the instruction.
size_t count_bits(const uint64_t* words, size_t count) {
  return cpu_has_avx2() ? sum_popcounts_by_instruction(words, count) : sum_popcounts(words, count);
}

// A byte at a time, from a table: a branch for each bit would be a coin toss.
size_t list_bits(const uint64_t* words, size_t count, uint16_t* numbers) {
  using Eight = uint16_t __attribute__((vector_size(16)));
  struct Table {
    std::array<std::array<uint16_t, 8>, 256> places;
    std::array<uint8_t, 256> counts;
  };
  static constexpr Table kTable = [] {
    Table table{};
    for (unsigned byte = 0; byte < 256; ++byte) {
      for (unsigned rest = byte; rest != 0; rest &= rest - 1) {
        table.places[byte][table.counts[byte]++] = static_cast<uint16_t>(std::countr_zero(rest));
      }
    }
    return table;
  }();

  size_t total = 0;
  for (size_t w = 0; w < count; ++w) {
    uint64_t word = words[w];
    if (word == 0) continue;
    Eight first = Eight{} + static_cast<uint16_t>(64 * w);
#pragma GCC unroll 8
    for (unsigned i = 0; i < 8; ++i, word >>= 8, first += 8) {
      const auto* places = reinterpret_cast<const std::byte*>(&kTable.places[word & 255]);
      store(reinterpret_cast<std::byte*>(numbers + total), load<Eight>(places) + first);
      total += kTable.counts[word & 255];
    }
  }
  return total;
}

}  // namespace ubtree
