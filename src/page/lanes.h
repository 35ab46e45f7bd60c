// Packed numbers in AVX2 registers, for code that has asked cpu_has_avx2().
#pragma once

#if defined(__x86_64__)
#include <immintrin.h>

#include <array>
#include <cstddef>
#include <cstdint>

#define UBTREE_AVX2 [[gnu::target("avx2"), gnu::always_inline]] inline

namespace ubtree {

// One vector of numbers, each widened to its lane. Reads less than 16 bytes past the last.
template <unsigned Width, unsigned Lane>
UBTREE_AVX2 __m256i load_lanes(const std::byte* data) {
  if constexpr (Width == Lane) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(data));
  }
  static constexpr auto kSpread = [] {
    std::array<int8_t, 16> sources{};
    for (unsigned i = 0; i < sources.size(); ++i) {
      const unsigned source = i / Lane * Width + i % Lane;
      sources[i] = i % Lane < Width ? static_cast<int8_t>(source) : int8_t{-1};
    }
    return sources;
  }();
  const __m256i halves =
      _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(data + size_t{16} / Lane * Width),
                          reinterpret_cast<const __m128i*>(data));
  const __m128i spread = _mm_loadu_si128(reinterpret_cast<const __m128i*>(kSpread.data()));
  return _mm256_shuffle_epi8(halves, _mm256_broadcastsi128_si256(spread));
}

}  // namespace ubtree
#endif
