#pragma once

#include <cstdlib>
#include <unordered_set>

#include "base/memory.h"

namespace ubtree {

// Frees what is left when it goes, as a memory context does.
class Arena final : public Allocator {
 public:
  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() {
    for (void* memory : live_) std::free(memory);
  }

  void* resize(void* memory, size_t bytes) override {
    live_.erase(memory);
    return *live_.insert(std::realloc(memory, std::max<size_t>(bytes, 1))).first;
  }
  void release(void* memory) override {
    live_.erase(memory);
    std::free(memory);
  }

 private:
  std::unordered_set<void*> live_;
};

}  // namespace ubtree
