// Queries on moving values, as a shape in the plane of rate and value.
#pragma once

#include "base/memory.h"
#include "motion/pure/moving_value.h"
#include "space/plane.h"

namespace ubtree {

enum MotionSlot : unsigned { kRate, kAtReference, kValue, kSince };

motion::MovingValue moving_value_in_slots(const Coordinate* slots);

// The lines that reach any of some windows. Those of one period that overlap become one, and the
// rest form a binary tree of their hulls, so that a line is tried on few of them.
class Watches final : public Shape {
 public:
  // Requires at least one window, and none that is empty. Changes them.
  Watches(std::span<motion::ValueWindow> windows, motion::Time reference, Allocator& allocator);

  Overlap classify(const Span* box) const override;
  bool may_hold(const Coordinate* point) const override;
  bool can_prove() const override { return true; }
  bool proves(const Coordinate* slots) const override;

 private:
  // The lines that are within a band at some moment of a period fill a wedge, which for a single
  // instant narrows to a strip.
  struct Wedge {
    motion::ValueWindow window;
    std::array<double, 2> seconds;  // after the reference time, with slack

    bool may_reach(const Reals& rates, const Reals& values) const;
  };

  // Node n has the children 2n + 1 and 2n + 2, or none.
  void build(size_t node, std::span<motion::ValueWindow> windows, motion::Time reference);

  // Whether `test` is true of a window, and of all the hulls around it.
  template <typename Test>
  bool any(size_t node, size_t windows, const Test& test) const;

  Vector<Wedge> nodes_;
  size_t count_;
};

}  // namespace ubtree
