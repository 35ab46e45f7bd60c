// What the index knows of a value: an ordinal and a mark in each dimension.
#pragma once

#include <array>
#include <cstdint>
#include <limits>

#include "base/bits.h"

namespace ubtree {

// An image of a value that keeps its order.
using Ordinal = uint64_t;
constexpr Ordinal kLastOrdinal = std::numeric_limits<Ordinal>::max();

// A bigint takes every ordinal, so all else that a coordinate can be is said beside it. The numbers
// are stored, and ascend in the order of the coordinates.
enum class Mark : uint8_t {
  kLeast = 0,     // below every ordinal: no lower bound
  kBefore = 1,    // just below the ordinal: an exclusive upper bound
  kAt = 2,        // the ordinal itself
  kAfter = 3,     // just above the ordinal: an exclusive lower bound
  kGreatest = 4,  // above every ordinal: no upper bound
  kEmpty = 5,     // a value that covers nothing
  kNull = 6,
};
constexpr unsigned kMarkCount = 7;

using MarkSet = uint8_t;
constexpr MarkSet mark_set(Mark mark) { return 1U << static_cast<unsigned>(mark); }
constexpr MarkSet kAllMarks = (1U << kMarkCount) - 1;
constexpr MarkSet kOrdinalMarks =
    mark_set(Mark::kBefore) | mark_set(Mark::kAt) | mark_set(Mark::kAfter);
constexpr bool has_ordinal(Mark mark) { return (mark_set(mark) & kOrdinalMarks) != 0; }

// Nine bytes with no alignment, because builds sort millions of them. The ordinal is zero under a
// mark that has none, so equal coordinates have equal bytes.
class Coordinate {
 public:
  Coordinate() = default;
  explicit Coordinate(Mark mark) : Coordinate(0, mark) {}
  explicit Coordinate(Ordinal ordinal, Mark mark = Mark::kAt) : mark_(mark) {
    store(ordinal_.data(), ordinal);
  }

  Ordinal ordinal() const { return load<Ordinal>(ordinal_.data()); }
  Mark mark() const { return mark_; }

  friend bool operator==(const Coordinate& a, const Coordinate& b) {
    return a.ordinal() == b.ordinal() && a.mark_ == b.mark_;
  }

 private:
  std::array<std::byte, sizeof(Ordinal)> ordinal_;
  Mark mark_;
};

}  // namespace ubtree
