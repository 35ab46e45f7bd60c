// Instruction sets that are used where the processor running the server has them.
#pragma once

#include <cstddef>

namespace ubtree {

#if defined(__x86_64__)
inline bool cpu_has_avx2() { return __builtin_cpu_supports("avx2"); }
inline bool cpu_has_bmi2() { return __builtin_cpu_supports("bmi2"); }
#else
inline bool cpu_has_avx2() { return false; }
inline bool cpu_has_bmi2() { return false; }
#endif

// Asks for memory that will be read soon, so that the waits for its cache lines overlap.
inline void prefetch(const std::byte* start, size_t bytes) {
  constexpr size_t kLine = 64;
  for (size_t at = 0; at < bytes; at += kLine) __builtin_prefetch(start + at);
}

}  // namespace ubtree
