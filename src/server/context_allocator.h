#pragma once

#include "server/server.h"

#include "base/memory.h"

namespace ubtree {

// Allocates in a memory context.
class ContextAllocator final : public Allocator {
 public:
  explicit ContextAllocator(MemoryContext context = CurrentMemoryContext) : context_(context) {}

  MemoryContext context() const { return context_; }

  void* resize(void* memory, size_t bytes) override {
    return memory == nullptr ? MemoryContextAllocHuge(context_, bytes)
                             : repalloc_huge(memory, bytes);
  }
  void release(void* memory) override { pfree(memory); }

 private:
  MemoryContext context_;
};

// The name must be a string literal.
inline MemoryContext new_context(const char* name, MemoryContext parent = CurrentMemoryContext) {
  return AllocSetContextCreateInternal(parent, name, 0, size_t{8} << 10, size_t{8} << 20);
}

// Calls `work` in a memory context, and then frees all that is there.
template <typename Work>
void in_scratch(MemoryContext scratch, Work work) {
  MemoryContext outer = MemoryContextSwitchTo(scratch);
  work();
  MemoryContextSwitchTo(outer);
  MemoryContextReset(scratch);
}

}  // namespace ubtree
