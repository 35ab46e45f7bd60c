// Unaligned access and small integer helpers.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace ubtree {

static_assert(std::endian::native == std::endian::little, "pages are read as little-endian");

// For local variables only: these need an alignment that an Allocator does not give.
using Wide = unsigned __int128;
using SignedWide = __int128;

template <typename T>
T load(const std::byte* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <typename T>
void store(std::byte* to, const T& value) {
  std::memcpy(to, &value, sizeof value);
}

// The lowest `count` bits set, for 0 <= count <= 64.
constexpr uint64_t low_bits(unsigned count) {
  return count >= 64 ? ~uint64_t{0} : (uint64_t{1} << count) - 1;
}

constexpr size_t round_up(size_t value, size_t step) { return (value + step - 1) / step * step; }

// Both are for a positive divisor, and round towards minus infinity.
constexpr int64_t floor_mod(int64_t value, int64_t divisor) {
  return (value % divisor + divisor) % divisor;
}
constexpr int64_t floor_div(int64_t value, int64_t divisor) {
  return value / divisor - (value % divisor < 0 ? 1 : 0);
}

// A bijection that spreads every input bit over the result (the SplitMix64 finalizer).
constexpr uint64_t scramble(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

}  // namespace ubtree
