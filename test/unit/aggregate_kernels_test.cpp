#include <gtest/gtest.h>

#include <random>

#include "aggregate/pure/classes.h"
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

// Numbers in some runs, half of them at an edge, where a reciprocal that is off would show.
class RunsOfNumbers {
 public:
  RunsOfNumbers(size_t places, uint64_t count, std::mt19937_64& random)
      : width_(1 + random() % 7),
        places_(places),
        bytes_(places * width_ + PackedArray::kOverread) {
    const uint64_t room = low_bits(8 * width_) / 2;
    const uint64_t steps = 1 + random() % std::max<uint64_t>(1, room / count >> random() % 8);
    const uint64_t stride = 1 + random() % 60;
    const uint64_t size = steps * stride - (random() % 4 == 0 ? random() % stride : 0);
    runs = {count, random() % room, stride, random() % size, size};
    for (size_t i = 0; i < places; ++i) {
      const uint64_t end = (1 + random() % count) * size - 1 - runs.offset;
      const uint64_t last = (count * size - 1 - runs.offset) / stride;
      const uint64_t above =
          i % 2 == 0 ? random() % (last + 1) : std::min(end / stride + i % 4 / 2, last);
      store(&bytes_[i * width_], runs.first + above);
    }
  }

  PackedArray numbers() const { return {bytes_.data(), width_, places_}; }
  uint64_t run(size_t i) const {
    return ((numbers()[i] - runs.first) * runs.stride + runs.offset) / runs.size;
  }

  ValueRuns runs{};

 private:
  unsigned width_;
  size_t places_;
  std::vector<std::byte> bytes_;
};

void try_classes(bool avx2) {
  std::mt19937_64 random(3);
  for (size_t round = 0; round < 1500; ++round) {
    const size_t places = std::array{1, 31, 32, 33, 301, 2048}[round % 6];
    const RunsOfNumbers first(places, 2 + random() % (round % 5 == 0 ? 83 : 9), random);
    const RunsOfNumbers second(places, 1 + random() % 3, random);
    Classes classes(places, avx2);
    classes.split(first.numbers(), first.runs);
    classes.split(second.numbers(), second.runs);
    PackedArray summed = second.numbers();
    summed.width = std::min(summed.width - round % 7 / 6, size_t{Classes::kWidestSummed});

    PlaceSet rows(places, false);
    Classes::Totals counts{};
    Classes::Totals sums{};
    for (size_t i = 0; i < places; ++i) {
      const uint64_t c = first.run(i) * second.runs.count + second.run(i);
      ASSERT_EQ(classes.of(i), c) << round;
      if (random() % 3 == 0) continue;
      rows.set(i);
      ++counts[c];
      sums[c] += summed[i];
    }
    Classes::Totals found_counts{};
    Classes::Totals found_sums{};
    classes.add_up(rows, summed, found_counts, found_sums);
    ASSERT_EQ(found_counts, counts) << round;
    ASSERT_EQ(found_sums, sums) << round;

    Selection examples;
    classes.find_examples(rows, examples);
    for (const size_t place : std::span(examples.places.data(), examples.count)) {
      ASSERT_NE(rows.words()[place / 64] >> (place % 64) & 1, 0U);
      ASSERT_NE(std::exchange(counts[classes.of(place)], 0), 0U);
    }
    ASSERT_EQ(counts, Classes::Totals{}) << round;
  }
}

TEST(AggregateKernels, ClassesPortable) { try_classes(false); }

TEST(AggregateKernels, ClassesAvx2) {
  if (!cpu_has_avx2()) GTEST_SKIP();
  try_classes(true);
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
