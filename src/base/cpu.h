// Instruction sets that are used where the processor running the server has them.
#pragma once

namespace ubtree {

#if defined(__x86_64__)
inline bool cpu_has_avx2() { return __builtin_cpu_supports("avx2"); }
inline bool cpu_has_bmi2() { return __builtin_cpu_supports("bmi2"); }
#else
inline bool cpu_has_avx2() { return false; }
inline bool cpu_has_bmi2() { return false; }
#endif

}  // namespace ubtree
