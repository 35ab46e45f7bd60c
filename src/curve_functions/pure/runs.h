// A set of cells as runs: stretches of consecutive addresses.
#pragma once

#include "base/interrupts.h"
#include "base/memory.h"
#include "curve_functions/pure/walk.h"

namespace ubtree {

// Both ends are inside a run. From Runs they come in ascending order, and no two touch.
class RunSink {
 public:
  virtual void add(const LongAddress& first, const LongAddress& last) = 0;

 protected:
  ~RunSink() = default;
};

// Every method takes the walk from its root, and leaves it there.
class Runs {
 public:
  Runs(Walk& walk, Interrupts& interrupts)
      : walk_(&walk), interrupts_(&interrupts), address_bits_(walk.address_bits()) {}

  // The least address, not below `from`, inside the set or outside it.
  std::optional<LongAddress> next_in(const LongAddress& from);
  std::optional<LongAddress> next_out(const LongAddress& from);

  // The number of runs, but no more than `limit`: counting stops there.
  size_t count(size_t limit);

  void list(RunSink& sink);

  // At most `max_runs` runs, which must be positive, that hold the whole set and each start and end
  // in it. They leave out the widest gaps that a search in time proportional to `max_runs` finds.
  // If the set has no more runs than that, and the walk is never in doubt, they are exact.
  void cover(size_t max_runs, Allocator& allocator, RunSink& sink);

 private:
  struct Search;

  template <typename Visit>
  bool descend(unsigned depth, unsigned bit, Visit visit);
  template <typename Edge>
  bool find_edges(unsigned depth, unsigned max_depth, bool& inside, Edge& edge);
  template <typename Visit>
  void each_run(unsigned max_depth, Visit visit);

  std::optional<LongAddress> seek(const LongAddress& from, bool inside, bool forward);
  bool seek(unsigned depth, bool on_path, Search& search);
  void count_cut_blocks(unsigned depth, unsigned& max_depth, size_t budget,
                        std::span<size_t> counts);
  unsigned affordable_depth(size_t budget);

  Walk* walk_;
  Interrupts* interrupts_;
  unsigned address_bits_;
  unsigned steps_ = 0;
  LongAddress first_;  // of the block that the walk is at
};

}  // namespace ubtree
