#include "page/filter.h"

#include <gtest/gtest.h>

#include <random>

#include "base/cpu.h"

namespace ubtree {
namespace {

// The buffer has no byte to spare, so the sanitizer sees a read past the allowance.
void try_filter(decltype(filter) tried) {
  std::mt19937_64 random(1);
  for (unsigned width = 1; width <= 8; ++width) {
    for (const size_t count : {1, 63, 64, 65, 127, 128, 500, 2048}) {
      std::vector<std::byte> bytes(count * width + PackedArray::kOverread);
      for (std::byte& byte : bytes) {
        byte = static_cast<std::byte>(random() % 2 == 0 ? random() : 255 * (random() % 2));
      }
      const PackedArray array{bytes.data(), width, count};
      for (int round = 0; round < 10; ++round) {
        const uint64_t a = round == 0 ? 0 : array[random() % count];
        const uint64_t b = round < 2 ? array.greatest() : array[random() % count];
        std::vector<uint64_t> bits((count + 63) / 64);
        std::vector<uint64_t> expected(bits.size());
        for (size_t i = 0; i < count; ++i) {
          const uint64_t bit = (random() % 8 != 0 ? uint64_t{1} : 0) << (i % 64);
          bits[i / 64] |= bit;
          if (std::min(a, b) <= array[i] && array[i] <= std::max(a, b)) expected[i / 64] |= bit;
        }
        tried(array, std::min(a, b), std::max(a, b), bits.data());
        ASSERT_EQ(bits, expected) << count << " numbers of " << width << " bytes";
      }
    }
  }
}

TEST(Filter, CountsAndListsBits) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 50; ++round) {
    const uint64_t mask = random();
    const std::vector<uint64_t> words{random(), 0, random() & mask, ~uint64_t{0}};
    std::vector<uint16_t> expected;
    for (size_t i = 0; i < 64 * words.size(); ++i) {
      if ((words[i / 64] >> (i % 64) & 1) != 0) expected.push_back(static_cast<uint16_t>(i));
    }
    std::vector<uint16_t> numbers(64 * words.size());
    numbers.resize(list_bits(words.data(), words.size(), numbers.data()));
    ASSERT_EQ(numbers, expected);
    ASSERT_EQ(count_bits(words.data(), words.size()), expected.size());
  }
}

TEST(Filter, Portable) { try_filter(filter_portable); }

TEST(Filter, Avx2) {
  if (!cpu_has_avx2()) GTEST_SKIP();
  try_filter(filter_avx2);
}

}  // namespace
}  // namespace ubtree
