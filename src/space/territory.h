// A box around all entries of a generation, in its first dimensions. A scan that misses it reads no
// page of that generation.
#pragma once

#include "space/region.h"

namespace ubtree {

// Stored byte for byte. All zeros stand for the whole space.
class Territory {
 public:
  static constexpr unsigned kDimensions = 8;

  static Territory nothing() {
    Territory territory;
    for (unsigned d = 0; d < kDimensions; ++d) territory.set(d, Span::none());
    return territory;
  }

  bool holds(const Coordinate* point, unsigned dimensions) const {
    for (unsigned d = 0; d < std::min(dimensions, kDimensions); ++d) {
      if (!span(d).holds(point[d])) return false;
    }
    return true;
  }

  bool meets(const Region& region) const {
    Box box;
    for (unsigned d = 0; d < region.dimensions(); ++d) {
      box[d] = d < kDimensions ? span(d) : Span::all();
    }
    return region.classify(box) != Overlap::kMisses;
  }

  void cover(const Box& box, unsigned dimensions) {
    for (unsigned d = 0; d < std::min(dimensions, kDimensions); ++d) set(d, covering(d, box[d]));
  }

  // Goes an eighth further on each side that has to move, so a column that grows seldom changes it.
  void outgrow(const Coordinate* point, unsigned dimensions) {
    for (unsigned d = 0; d < std::min(dimensions, kDimensions); ++d) {
      Span wider = covering(d, Span::at(point[d]));
      const Ordinal more = (wider.high - wider.low) / 8;
      if (wider.low < span(d).low) wider.low -= std::min(more, wider.low);
      if (wider.high > span(d).high) wider.high += std::min(more, kLastOrdinal - wider.high);
      set(d, wider);
    }
  }

 private:
  Span span(unsigned d) const {
    return {ends_[d].low, ~ends_[d].high, static_cast<MarkSet>(~absent_[d] & kAllMarks)};
  }

  Span covering(unsigned d, const Span& other) const {
    const Span own = span(d);
    return {std::min(own.low, other.low), std::max(own.high, other.high),
            static_cast<MarkSet>(own.marks | other.marks)};
  }

  void set(unsigned d, const Span& span) {
    ends_[d] = {span.low, ~span.high};
    absent_[d] = ~span.marks & kAllMarks;
  }

  std::array<OrdinalRange, kDimensions> ends_{};  // the high one with its bits flipped
  std::array<MarkSet, kDimensions> absent_{};
};

}  // namespace ubtree
