#pragma once

#include "aggregate/columns.h"

namespace ubtree {

// How coarsely an expression looks at a column: date_trunc('hour', t) is the same for a whole run
// of times. Runs may be shorter than the expression's buckets, as days are for months, but never
// reach from one bucket into another.
class Grain {
 public:
  // Every value is a run.
  Grain() = default;

  // If the expression is a known function of one column and constants.
  static std::optional<Grain> of(Expr* expression, const Schema& schema);

  unsigned column() const { return column_; }
  int64 size() const { return size_; }

  // If the runs from `least` to `greatest` all have that size, the start of the first.
  std::optional<int64> even_start(int64 least, int64 greatest) const;

  // Lowers values from `least` to `greatest` to the start of their runs, or leaves them all as they
  // are. Either way, values that end up equal give the same result.
  void coarsen(std::span<int64> values, int64 least, int64 greatest) const;

  friend bool operator==(const Grain&, const Grain&) = default;

 private:
  enum class Kind : uint8_t {
    kExact,
    kEven,        // one run starts at the origin
    kTowardZero,  // as integer division rounds
    kLocal,       // even on the clocks of the time zone, and cut where those change
  };

  // From `first` on, runs are even, and one starts at `origin`.
  struct Stretch {
    int64 first;
    int64 origin;
  };
  static constexpr size_t kMaxStretches = 16;
  using Stretches = std::array<Stretch, kMaxStretches>;

  int64 run_of(int64 value, const Stretch& stretch) const {
    return value - floor_mod(value - stretch.origin, size_);
  }
  static std::optional<Grain> make(Kind kind, int column, int64 size, int64 origin = 0);
  size_t find_stretches(int64 least, int64 greatest, Stretches& stretches) const;
  size_t local_stretches(int64 least, int64 greatest, Stretches& stretches) const;

  Kind kind_ = Kind::kExact;
  unsigned column_ = 0;
  int64 size_ = 1;
  int64 origin_ = 0;
};

}  // namespace ubtree
