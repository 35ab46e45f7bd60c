// Spans of coordinates in one dimension, and boxes made of them.
#pragma once

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "base/overlap.h"
#include "curve/address.h"
#include "space/coordinate.h"

namespace ubtree {

// Both ends are inside. Empty if low > high.
struct OrdinalRange {
  Ordinal low;
  Ordinal high;

  bool empty() const { return low > high; }
  bool holds(Ordinal ordinal) const { return low <= ordinal && ordinal <= high; }
};
constexpr OrdinalRange kNoOrdinals{kLastOrdinal, 0};

// The coordinates whose mark is among `marks` and which, if that mark has an ordinal, lie between
// (low, low_mark) and (high, high_mark).
struct Span {
  Ordinal low;
  Ordinal high;
  MarkSet marks;
  Mark low_mark = Mark::kBefore;
  Mark high_mark = Mark::kAfter;

  static constexpr Span all() { return {0, kLastOrdinal, kAllMarks}; }
  static constexpr Span none() { return {kLastOrdinal, 0, 0}; }
  static constexpr Span of(MarkSet marks) { return {0, kLastOrdinal, marks}; }
  static Span at(const Coordinate& coordinate) {
    const MarkSet marks = mark_set(coordinate.mark());
    if (!has_ordinal(coordinate.mark())) return {kLastOrdinal, 0, marks};
    return {coordinate.ordinal(), coordinate.ordinal(), marks};
  }

  std::pair<Ordinal, Mark> start() const { return {low, low_mark}; }
  std::pair<Ordinal, Mark> end() const { return {high, high_mark}; }
  bool has_ordinals() const { return (marks & kOrdinalMarks) != 0 && start() <= end(); }
  bool empty() const { return (marks & ~kOrdinalMarks) == 0 && !has_ordinals(); }

  // The ordinals that are inside when they carry `mark`.
  OrdinalRange ordinals(Mark mark) const {
    const bool skip_low = mark < low_mark;
    const bool skip_high = mark > high_mark;
    if ((skip_low && low == kLastOrdinal) || (skip_high && high == 0)) return kNoOrdinals;
    return {skip_low ? low + 1 : low, skip_high ? high - 1 : high};
  }

  bool holds(const Coordinate& coordinate) const {
    const Mark mark = coordinate.mark();
    if ((marks & mark_set(mark)) == 0) return false;
    return !has_ordinal(mark) || ordinals(mark).holds(coordinate.ordinal());
  }

  void intersect(const Span& other) {
    marks &= other.marks;
    if (other.start() > start()) std::tie(low, low_mark) = other.start();
    if (other.end() < end()) std::tie(high, high_mark) = other.end();
  }

  // Grows as little as it must to hold `other` too.
  void cover(const Span& other) {
    if (other.has_ordinals()) {
      const bool had_ordinals = has_ordinals();
      if (!had_ordinals || other.start() < start()) std::tie(low, low_mark) = other.start();
      if (!had_ordinals || other.end() > end()) std::tie(high, high_mark) = other.end();
    }
    marks |= other.marks;
  }

  Overlap classify(const Span& other) const {
    Span common = other;
    common.intersect(*this);
    if (common.empty()) return Overlap::kMisses;
    const bool cuts_ordinals =
        other.has_ordinals() && (common.start() != other.start() || common.end() != other.end());
    return common.marks != other.marks || cuts_ordinals ? Overlap::kOverlaps : Overlap::kContains;
  }

  friend bool operator==(const Span&, const Span&) = default;
};

constexpr Span kNotNull = Span::of(kAllMarks & ~mark_set(Mark::kNull));

// One column of an index has at most so many dimensions.
constexpr unsigned kMaxColumnDimensions = 6;
using ColumnBox = std::array<Span, kMaxColumnDimensions>;

// Only as many spans count as the index has dimensions.
using Box = std::array<Span, kMaxDimensions>;

}  // namespace ubtree
