// An address on a grid of any size: up to 16 dimensions of 64 bits.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>

#include "curve/address.h"

namespace ubtree {

constexpr unsigned kLongAddressBits = 64 * kMaxDimensions;

class LongAddress {
 public:
  using Digits = std::array<char, 310>;  // 2^1024 has 309

  constexpr LongAddress() = default;
  explicit constexpr LongAddress(Address address) : words_{address.low, address.high} {}
  explicit LongAddress(std::span<const uint64_t> words) {
    std::copy(words.begin(), words.end(), words_.begin());
  }

  // Nothing unless the text is all decimal digits, and the number fits.
  static std::optional<LongAddress> parse(std::string_view text);

  // The decimal digits, as a C string within `buffer`.
  const char* print(Digits& buffer) const;

  // Words and bits count from the least significant.
  uint64_t word(unsigned i) const { return words_[i]; }
  void set_word(unsigned i, uint64_t word) { words_[i] = word; }
  unsigned bit(unsigned i) const { return words_[i / 64] >> (i % 64) & 1; }
  void flip(unsigned i) { words_[i / 64] ^= uint64_t{1} << (i % 64); }

  Address low_128() const { return {words_[1], words_[0]}; }

  // The number of bits that the address needs.
  unsigned width() const;

  LongAddress with_low_bits_set(unsigned count) const;

  // Both wrap around.
  LongAddress successor() const;
  LongAddress predecessor() const;

  // This address less one that is not greater, rounded.
  double distance_from(const LongAddress& earlier) const;

  friend bool operator==(const LongAddress&, const LongAddress&) = default;
  friend bool operator<(const LongAddress& a, const LongAddress& b);

 private:
  std::array<uint64_t, kLongAddressBits / 64> words_{};
};

}  // namespace ubtree
