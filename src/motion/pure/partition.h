// Two ways to file a moving value in a B-tree for the length of a session: under each bucket of
// values that it visits (the FP-index), or under each cell of a grid of time and value that its
// line crosses (the leaves of a complete quadtree).
//
// If a value reaches() a window at a moment of the session, then one of its entries is among those
// that the window selects. The numbers of buckets and cells are stored by users, and never change.
#pragma once

#include <cstdint>

#include "curve/z_curve.h"
#include "curve_functions/pure/runs.h"
#include "motion/pure/moving_value.h"

namespace ubtree::motion {

constexpr unsigned kMaxDepth = 20;
constexpr uint32_t kMaxBuckets = uint32_t{1} << kMaxDepth;

// From first to last, both included.
struct Run {
  uint64_t first;
  uint64_t last;
};

// Equal shares of a band, numbered from 0. The outer two also take all that lies beyond it.
class Buckets {
 public:
  // Requires finite bounds with low < high, and 1 <= count <= kMaxBuckets.
  Buckets(const Band& extent, uint32_t count) : extent_(extent), count_(count) {}

  // A value on an edge belongs to the bucket above. So does NaN, which SQL sorts last.
  uint32_t of(double value) const;

  // With both edges.
  Band band(uint32_t bucket) const;

  // All that the value visits during a period that is not empty, and at most one more at each end.
  Run along(const MovingValue& moving, const Period& period) const;

 private:
  double edge(uint32_t i) const;

  Band extent_;
  uint32_t count_;
};

class VisitSink {
 public:
  virtual void add(uint32_t bucket, const Period& stay) = 0;

 protected:
  ~VisitSink() = default;
};

// The buckets that the value visits during the session, in the order of time.
void list_visits(const MovingValue& moving, const Buckets& buckets, const Period& session,
                 VisitSink& sink);

// 2^depth columns of time by 2^depth rows of values. A cell's number is its address on the Z-curve,
// with time in the lowest bit, so each of its base-4 digits names a quadrant.
class Quadtree {
 public:
  // Requires an extent as for Buckets, a finite session that is not empty, and
  // 1 <= depth <= kMaxDepth.
  Quadtree(const Band& extent, const Period& session, unsigned depth);

  // The cells that the value's line crosses, in the order of time, each as a run of its own.
  void trace(const MovingValue& moving, RunSink& sink) const;

  // The cells that a window overlaps, as the fewest runs, ascending.
  void cover(const ValueWindow& window, Interrupts& interrupts, RunSink& sink) const;

 private:
  uint32_t side() const { return uint32_t{1} << curve_.bits(); }
  Time column_start(uint32_t column) const;
  uint32_t column_of(Moment moment) const;
  Period column_period(uint32_t column) const;

  ZCurve curve_;
  Buckets rows_;
  Period session_;
};

}  // namespace ubtree::motion
