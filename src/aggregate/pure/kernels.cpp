#include "aggregate/pure/kernels.h"

#include <algorithm>
#include <array>

#include "base/cpu.h"
#include "page/lanes.h"
#include "page/leaf.h"

namespace ubtree {
namespace {

void summarize_from(size_t start, const PackedArray& array, const uint64_t* bits, Summary& into) {
  const PackedArray numbers = array;
  Summary summary = into;
  for (size_t at = start; at < numbers.count; at += 64 - at % 64) {
    for (uint64_t rest = bits[at / 64] >> (at % 64); rest != 0; rest &= rest - 1) {
      const uint64_t number = numbers[at + std::countr_zero(rest)];
      summary.least = std::min(summary.least, number);
      summary.greatest = std::max(summary.greatest, number);
      summary.sum += number;
    }
  }
  into = summary;
}

}  // namespace

Summary summarize_portable(const PackedArray& array, const uint64_t* bits) {
  Summary summary;
  summarize_from(0, array, bits, summary);
  return summary;
}

#if defined(__x86_64__)
namespace {

// A lane adds up every eighth number, or its halves if it has four bytes.
static_assert(kMaxLeafEntries / 8 * low_bits(24) <= UINT32_MAX);

template <unsigned Width>
[[gnu::target("avx2")]] Summary summarize_width(const PackedArray& array, const uint64_t* bits) {
  using Lanes = uint32_t __attribute__((vector_size(32)));
  constexpr Lanes kBitOfLane{1, 2, 4, 8, 16, 32, 64, 128};
  const auto* masks = reinterpret_cast<const uint8_t*>(bits);
  const size_t eights = array.count / 8;
  Lanes least = ~Lanes{};
  Lanes greatest{};
  Lanes lows{};
  Lanes highs{};
  unsigned seen = 0;
  for (size_t i = 0; i < eights; ++i) {
    seen |= masks[i];
    const auto unwanted = reinterpret_cast<Lanes>((kBitOfLane & masks[i]) == 0);
    const auto numbers = reinterpret_cast<Lanes>(load_lanes<Width, 4>(array.data + 8 * i * Width));
    const Lanes raised = numbers | unwanted;
    const Lanes zeroed = numbers & ~unwanted;
    least = raised < least ? raised : least;
    greatest = zeroed > greatest ? zeroed : greatest;
    lows += Width < 4 ? zeroed : zeroed & UINT16_MAX;
    if (Width == 4) highs += zeroed >> 16;
  }

  Summary summary;
  for (unsigned lane = 0; seen != 0 && lane < 8; ++lane) {
    summary.least = std::min<uint64_t>(summary.least, least[lane]);
    summary.greatest = std::max<uint64_t>(summary.greatest, greatest[lane]);
    summary.sum += lows[lane] + (uint64_t{highs[lane]} << 16);
  }
  summarize_from(8 * eights, array, bits, summary);
  return summary;
}

}  // namespace

Summary summarize_avx2(const PackedArray& array, const uint64_t* bits) {
  static constexpr std::array kByWidth{summarize_portable, summarize_width<1>, summarize_width<2>,
                                       summarize_width<3>, summarize_width<4>};
  return kByWidth[array.width < kByWidth.size() ? array.width : 0](array, bits);
}
#else
Summary summarize_avx2(const PackedArray& array, const uint64_t* bits) {
  return summarize_portable(array, bits);
}
#endif

Summary summarize(const PackedArray& array, const uint64_t* bits) {
  return (cpu_has_avx2() ? summarize_avx2 : summarize_portable)(array, bits);
}

void unpack(const PackedArray& array, std::span<const uint16_t> places, uint64_t base,
            uint64_t stride, int64_t* values) {
  const PackedArray numbers = array;
#pragma GCC unroll 4
  for (const size_t place : places) {
    *values++ = static_cast<int64_t>(base + numbers[place] * stride);
  }
}

// The quotient by the reciprocal is right, or one too small.
void floor_to_runs(std::span<int64_t> values, int64_t start, uint64_t size) {
  const uint64_t reciprocal = UINT64_MAX / size;
#pragma GCC unroll 4
  for (int64_t& value : values) {
    const uint64_t above = static_cast<uint64_t>(value) - static_cast<uint64_t>(start);
    const uint64_t rest = above - static_cast<uint64_t>(Wide{above} * reciprocal >> 64) * size;
    value -= static_cast<int64_t>(std::min(rest, rest - size));
  }
}

bool all_pairs_marked(const std::byte* pairs, size_t first, size_t last) {
  constexpr uint64_t kLowerBits = 0x5555555555555555;
  constexpr size_t kPairs = 32;
  constexpr size_t kBlock = 8;
  const auto word = [&](size_t w) { return load<uint64_t>(pairs + w * sizeof(uint64_t)); };
  const uint64_t before = low_bits(2 * (first % kPairs));
  const uint64_t after = ~low_bits(2 * (last % kPairs) + 2);
  const size_t end = last / kPairs;
  size_t w = first / kPairs;
  if (w == end) return (~(word(w) | before | after) & kLowerBits) == 0;

  uint64_t all = (word(w++) | before) & (word(end) | after);
  for (; w + kBlock <= end && (~all & kLowerBits) == 0; w += kBlock) {
#pragma GCC unroll 8
    for (size_t i = 0; i < kBlock; ++i) all &= word(w + i);
  }
  for (; w < end && (~all & kLowerBits) == 0; ++w) all &= word(w);
  return (~all & kLowerBits) == 0;
}

}  // namespace ubtree
