// Divisions that loops over millions of entries can afford.
#pragma once

#include "base/bits.h"

namespace ubtree {

// a * b / divisor, rounded down. Requires a result of at most 64 bits.
inline uint64_t multiply_divide(uint64_t a, uint64_t b, uint64_t divisor) {
  const Wide product = Wide{a} * b;
#if defined(__x86_64__)
  // The compiler cannot know that the quotient fits, and would call its library.
  auto low = static_cast<uint64_t>(product);
  auto high = static_cast<uint64_t>(product >> 64);
  asm("divq %2" : "+a"(low), "+d"(high) : "r"(divisor) : "cc");
  return low;
#else
  return static_cast<uint64_t>(product / divisor);
#endif
}

// Divides multiples of one number, by multiplying with the inverse of its odd part modulo 2^64.
// That maps the multiples to their quotients, and so every other number to something greater.
class ExactDivisor {
 public:
  // The only multiple of zero is zero.
  explicit ExactDivisor(uint64_t divisor) {
    if (divisor == 0) return;
    twos_ = std::countr_zero(divisor);
    greatest_quotient_ = ~uint64_t{0} / divisor;
    const uint64_t odd = divisor >> twos_;
    while (odd * inverse_ != 1) inverse_ *= 2 - odd * inverse_;  // doubles the bits that are right
  }

  uint64_t quotient(uint64_t multiple) const { return std::rotr(multiple * inverse_, twos_); }
  bool divides(uint64_t number) const { return quotient(number) <= greatest_quotient_; }

 private:
  uint64_t inverse_ = 1;
  uint64_t greatest_quotient_ = 0;
  int twos_ = 0;
};

}  // namespace ubtree
