#include "aggregate/pure/classes.h"

#include "page/lanes.h"

namespace ubtree {
namespace {

constexpr size_t kVectorBytes = 32;
constexpr unsigned kWidestInLanes = 4;

void find_runs_portable(const PackedArray& array, const ValueRuns& runs, uint8_t* out) {
  const auto each = [out, numbers = array, last = runs.count - 1](auto run_of) {
    for (size_t i = 0; i < numbers.count; ++i) {
      out[i] = static_cast<uint8_t>(std::min(run_of(numbers[i]), last));
    }
  };
  const auto dividend = [runs](uint64_t n) { return (n - runs.first) * runs.stride + runs.offset; };
  if (runs.size == 1) return each(dividend);

  // The reciprocal is rounded up, by so little that no dividend below 2^63 notices.
  const unsigned shift = std::bit_width(runs.size - 1) - 1;
  const auto reciprocal = static_cast<uint64_t>(((Wide{1} << (64 + shift)) - 1) / runs.size + 1);
  each([=](uint64_t n) {
    return static_cast<uint64_t>(Wide{dividend(n)} * reciprocal >> 64) >> shift;
  });
}

#if defined(__x86_64__)
using Octets = uint8_t __attribute__((vector_size(kVectorBytes)));
using Words = uint64_t __attribute__((vector_size(kVectorBytes)));
using Floats = float __attribute__((vector_size(kVectorBytes)));

// Floats divide exactly what is less than this, once a half is added.
constexpr uint64_t kExactInFloats = uint64_t{1} << 20;

UBTREE_AVX2 __m256i load_bytes(const uint8_t* from) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
}

UBTREE_AVX2 void store_bytes(uint8_t* to, __m256i bytes) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), bytes);
}

struct RunOfLane {
  uint32_t first;
  float stride;
  float offset;
  float reciprocal;
  uint32_t last;

  UBTREE_AVX2 __m256i operator()(__m256i numbers) const {
    const __m256i above = _mm256_sub_epi32(numbers, _mm256_set1_epi32(static_cast<int>(first)));
    const Floats quotient = (Floats{_mm256_cvtepi32_ps(above)} * stride + offset) * reciprocal;
    return _mm256_min_epu32(_mm256_cvttps_epi32(quotient),
                            _mm256_set1_epi32(static_cast<int>(last)));
  }
};

struct ByteOfLane {
  int shift;

  UBTREE_AVX2 __m256i operator()(__m256i numbers) const {
    return _mm256_and_si256(_mm256_srli_epi32(numbers, shift), _mm256_set1_epi32(UINT8_MAX));
  }
};

// Writes a byte for each of at least 32 numbers. The last round reaches back into the one before.
template <unsigned Width, typename ByteOf>
[[gnu::target("avx2")]] void narrow_width(PackedArray array, ByteOf byte_of, uint8_t* out) {
  for (size_t start = 0; start < array.count; start += kVectorBytes) {
    const size_t from = std::min(start, array.count - kVectorBytes);
    const std::byte* data = array.data + from * Width;
    const __m256i low = _mm256_packus_epi32(byte_of(load_lanes<Width, 4>(data)),
                                            byte_of(load_lanes<Width, 4>(data + 8 * Width)));
    const __m256i high = _mm256_packus_epi32(byte_of(load_lanes<Width, 4>(data + 16 * Width)),
                                             byte_of(load_lanes<Width, 4>(data + 24 * Width)));
    store_bytes(out + from, _mm256_permutevar8x32_epi32(_mm256_packus_epi16(low, high),
                                                        _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
  }
}

template <typename ByteOf>
void narrow_numbers(const PackedArray& array, ByteOf byte_of, uint8_t* out) {
  static constexpr std::array kByWidth{narrow_width<1, ByteOf>, narrow_width<2, ByteOf>,
                                       narrow_width<3, ByteOf>, narrow_width<4, ByteOf>};
  kByWidth[array.width - 1](array, byte_of, out);
}

// Times in whole minutes are cut into days of 1440, and so become small enough.
bool find_runs_avx2(const PackedArray& array, const ValueRuns& runs, uint8_t* out) {
  const uint64_t unit = runs.size % runs.stride == 0 ? runs.stride : 1;
  const uint64_t size = runs.size / unit;
  const uint64_t stride = runs.stride / unit;
  const uint64_t offset = runs.offset / unit;
  if (array.width == 0 || array.width > kWidestInLanes || array.count < kVectorBytes ||
      size >= kExactInFloats / runs.count) {
    return false;
  }
  narrow_numbers(array,
                 RunOfLane{static_cast<uint32_t>(runs.first), static_cast<float>(stride),
                           static_cast<float>(offset) + 0.5F, 1 / static_cast<float>(size),
                           static_cast<uint32_t>(runs.count - 1)},
                 out);
  return true;
}

// Copies whole vectors of classes, with 255 for each place that is not among the rows.
[[gnu::target("avx2")]] void mask_classes(const uint8_t* classes, size_t places,
                                          const PlaceSet& rows, uint8_t* out) {
  constexpr uint64_t kEach = 0x0101010101010101;
  const __m256i byte_of_place = _mm256_setr_epi64x(0, kEach, 2 * kEach, 3 * kEach);
  const __m256i bit_of_place = _mm256_set1_epi64x(static_cast<int64_t>(0x8040201008040201));
  const auto* bits = reinterpret_cast<const std::byte*>(rows.words());
  for (size_t i = 0; i < places; i += kVectorBytes) {
    const __m256i spread =
        _mm256_shuffle_epi8(_mm256_set1_epi32(load<int32_t>(bits + i / 8)), byte_of_place);
    const __m256i absent = _mm256_cmpeq_epi8(_mm256_and_si256(spread, bit_of_place), __m256i{});
    store_bytes(out + i, _mm256_or_si256(load_bytes(classes + i), absent));
  }
}

UBTREE_AVX2 uint64_t sum_of(Words words) { return words[0] + words[1] + words[2] + words[3]; }

// A byte counts to 64 at most.
[[gnu::target("avx2")]] uint64_t count_class(const uint8_t* classes, size_t places, size_t c) {
  const __m256i wanted = _mm256_set1_epi8(static_cast<char>(c));
  Octets counts{};
#pragma GCC unroll 4
  for (size_t i = 0; i < places; i += kVectorBytes) {
    counts -= reinterpret_cast<Octets>(_mm256_cmpeq_epi8(load_bytes(classes + i), wanted));
  }
  return sum_of(
      reinterpret_cast<Words>(_mm256_sad_epu8(reinterpret_cast<__m256i>(counts), __m256i{})));
}

[[gnu::target("avx2")]] uint64_t sum_class(const uint8_t* classes, const uint8_t* bytes,
                                           size_t places, size_t c) {
  const __m256i wanted = _mm256_set1_epi8(static_cast<char>(c));
  Words sums{};
#pragma GCC unroll 4
  for (size_t i = 0; i < places; i += kVectorBytes) {
    const __m256i inside = _mm256_cmpeq_epi8(load_bytes(classes + i), wanted);
    sums += reinterpret_cast<Words>(
        _mm256_sad_epu8(_mm256_and_si256(inside, load_bytes(bytes + i)), __m256i{}));
  }
  return sum_of(sums);
}

// The numbers are summed one of their bytes at a time.
void add_up_masked(const uint8_t* classes, size_t size, const PackedArray& numbers,
                   Classes::Totals& counts, Classes::Totals& sums) {
  for (size_t c = 0; c < size; ++c) counts[c] = count_class(classes, numbers.count, c);
  Classes::Bytes bytes;
  for (int shift = 0; shift < static_cast<int>(8 * numbers.width); shift += 8) {
    narrow_numbers(numbers, ByteOfLane{shift}, bytes.data());
    for (size_t c = 0; c < size; ++c) {
      if (counts[c] > 0) sums[c] += sum_class(classes, bytes.data(), numbers.count, c) << shift;
    }
  }
}
#else
bool find_runs_avx2(const PackedArray&, const ValueRuns&, uint8_t*) { return false; }
void mask_classes(const uint8_t*, size_t, const PlaceSet&, uint8_t*) {}
void add_up_masked(const uint8_t*, size_t, const PackedArray&, Classes::Totals&, Classes::Totals&) {
}
#endif

}  // namespace

void Classes::split(const PackedArray& numbers, const ValueRuns& runs) {
  Bytes more;
  uint8_t* out = size_ == 1 ? classes_.data() : more.data();
  if (!avx2_ || !find_runs_avx2(numbers, runs, out)) find_runs_portable(numbers, runs, out);

  // No product reaches the next byte, so a word does eight at once. Bytes past the last place are
  // the word's highest, and carry into none that counts.
  for (size_t i = 0; size_ > 1 && i < places_; i += sizeof(uint64_t)) {
    auto* word = reinterpret_cast<std::byte*>(&classes_[i]);
    store(word, load<uint64_t>(word) * runs.count +
                    load<uint64_t>(reinterpret_cast<std::byte*>(&more[i])));
  }
  size_ *= runs.count;
}

bool Classes::suits_vectors(unsigned width) const {
  constexpr size_t kMostPasses = 80;
  return avx2_ && places_ >= kVectorBytes && width <= kWidestInLanes &&
         size_ * (1 + width) <= kMostPasses;
}

void Classes::find_examples(const PlaceSet& rows, Selection& examples) const {
  std::array<uint16_t, kMost> places;
  if (suits_vectors(0)) {
    Bytes masked;
    mask_classes(classes_.data(), places_, rows, masked.data());
    for (size_t c = 0; c < size_; ++c) {
      const auto* found =
          static_cast<uint8_t*>(std::memchr(masked.data(), static_cast<int>(c), places_));
      places[c] = found != nullptr ? found - masked.data() : UINT16_MAX;
    }
  } else {
    places.fill(UINT16_MAX);
    rows.for_each([&](size_t place) { places[of(place)] = place; });
  }
  uint16_t* start = examples.places.data();
  examples.count =
      std::remove_copy(places.data(), places.data() + size_, start, UINT16_MAX) - start;
}

void Classes::add_up(const PlaceSet& rows, const PackedArray& numbers, Totals& counts,
                     Totals& sums) const {
  static_assert(kMaxLeafEntries <= uint64_t{1} << (64 - 8 * kWidestSummed));
  std::fill_n(sums.begin(), size_, 0);
  if (suits_vectors(numbers.width)) {
    Bytes masked;
    mask_classes(classes_.data(), places_, rows, masked.data());
    add_up_masked(masked.data(), size_, numbers, counts, sums);
    return;
  }
  std::fill_n(counts.begin(), size_, 0);
  rows.for_each([&, array = numbers](size_t place) {
    const unsigned c = of(place);
    ++counts[c];
    sums[c] += array[place];
  });
}

}  // namespace ubtree
