#include <gtest/gtest.h>

#include <random>

#include "aggregate/pure/kernels.h"
#include "base/cpu.h"

namespace ubtree {
namespace {

// The buffer has no byte to spare, so the sanitizer sees a read past the allowance. The first round
// has the greatest sum, and the second no number at all.
void try_summarize(decltype(summarize) tried) {
  std::mt19937_64 random(1);
  for (unsigned width = 0; width <= 8; ++width) {
    for (const size_t count : {1, 7, 8, 9, 63, 64, 65, 500, 2047, 2048}) {
      for (int round = 0; round < 6; ++round) {
        std::vector<std::byte> bytes(count * width + PackedArray::kOverread);
        for (std::byte& byte : bytes) byte = static_cast<std::byte>(round == 0 ? 255 : random());
        const PackedArray array{bytes.data(), width, count};
        std::vector<uint64_t> bits((count + 63) / 64);
        Summary expected;
        for (size_t i = 0; i < count; ++i) {
          if (round == 1 || (round > 0 && random() % (round * round) != 0)) continue;
          bits[i / 64] |= uint64_t{1} << (i % 64);
          expected = {std::min(expected.least, array[i]), std::max(expected.greatest, array[i]),
                      expected.sum + array[i]};
        }
        ASSERT_TRUE(tried(array, bits.data()) == expected) << count << " of " << width << " bytes";
      }
    }
  }
}

TEST(AggregateKernels, SummarizePortable) { try_summarize(summarize_portable); }

TEST(AggregateKernels, SummarizeAvx2) {
  if (!cpu_has_avx2()) GTEST_SKIP();
  try_summarize(summarize_avx2);
}

TEST(AggregateKernels, FloorsToRuns) {
  std::mt19937_64 random(2);
  for (int round = 0; round < 2000; ++round) {
    const auto size = static_cast<int64_t>(2 + (random() >> (4 + random() % 60)));
    const auto start = -static_cast<int64_t>(random() >> 3);
    const int64_t edge = start + static_cast<int64_t>(random() >> 2) / size * size;
    std::vector<int64_t> values{start, edge, edge + size - 1, edge + size, edge + size / 2};
    floor_to_runs(values, start, size);
    ASSERT_EQ(values, (std::vector<int64_t>{start, edge, edge, edge + size, edge})) << size;
  }
}

TEST(AggregateKernels, FindsTheOneUnmarkedPair) {
  constexpr size_t kPairs = 32 * 20;
  for (size_t hole = 0; hole < kPairs; hole += 7) {
    std::vector<std::byte> pairs(kPairs / 4, std::byte{0x55});
    pairs[hole / 4] ^= static_cast<std::byte>(3 << (hole % 4 * 2));
    for (size_t first = 0; first < kPairs; first += 3) {
      for (size_t last = first; last < kPairs; last += 5) {
        ASSERT_EQ(all_pairs_marked(pairs.data(), first, last), hole < first || hole > last);
      }
    }
  }
}

}  // namespace
}  // namespace ubtree
