#include "curve_functions/pure/long_address.h"

#include <algorithm>
#include <cmath>

namespace ubtree {

std::optional<LongAddress> LongAddress::parse(std::string_view text) {
  if (text.empty()) return std::nullopt;
  LongAddress address;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return std::nullopt;
    Wide carry = digit - '0';
    for (uint64_t& word : address.words_) {
      carry += Wide{word} * 10;
      word = static_cast<uint64_t>(carry);
      carry >>= 64;
    }
    if (carry != 0) return std::nullopt;
  }
  return address;
}

const char* LongAddress::print(Digits& buffer) const {
  constexpr unsigned kGroupDigits = 19;
  constexpr uint64_t kGroup = 10'000'000'000'000'000'000U;

  char* start = &buffer.back();
  *start = '\0';
  LongAddress rest = *this;
  for (unsigned words = (width() + 63) / 64;;) {
    uint64_t group = 0;
    for (unsigned i = words; i-- > 0;) {
      const Wide part = Address{group, rest.words_[i]}.wide();
      rest.words_[i] = static_cast<uint64_t>(part / kGroup);
      group = static_cast<uint64_t>(part % kGroup);
    }
    if (words > 0 && rest.words_[words - 1] == 0) --words;
    for (unsigned i = 0; i < kGroupDigits; ++i) {
      *--start = static_cast<char>('0' + group % 10);
      group /= 10;
      if (group == 0 && words == 0) return start;
    }
  }
}

unsigned LongAddress::width() const {
  for (unsigned i = words_.size(); i-- > 0;) {
    if (words_[i] != 0) return 64 * i + std::bit_width(words_[i]);
  }
  return 0;
}

LongAddress LongAddress::with_low_bits_set(unsigned count) const {
  LongAddress result = *this;
  for (unsigned i = 0; 64 * i < count; ++i) result.words_[i] |= low_bits(count - 64 * i);
  return result;
}

LongAddress LongAddress::successor() const {
  LongAddress result = *this;
  for (uint64_t& word : result.words_) {
    if (++word != 0) break;
  }
  return result;
}

LongAddress LongAddress::predecessor() const {
  LongAddress result = *this;
  for (uint64_t& word : result.words_) {
    if (word-- != 0) break;
  }
  return result;
}

double LongAddress::distance_from(const LongAddress& earlier) const {
  double distance = 0;
  Wide borrow = 0;
  for (unsigned i = 0; i < words_.size(); ++i) {
    const Address part = Address::of(Wide{words_[i]} - earlier.words_[i] - borrow);
    if (part.low != 0) distance += std::ldexp(static_cast<double>(part.low), 64 * i);
    borrow = part.high & 1;
  }
  return distance;
}

bool operator<(const LongAddress& a, const LongAddress& b) {
  return std::lexicographical_compare(a.words_.rbegin(), a.words_.rend(), b.words_.rbegin(),
                                      b.words_.rend());
}

}  // namespace ubtree
