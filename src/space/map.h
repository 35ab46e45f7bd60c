// The map places each coordinate on a scale of 64 bits, whose leading bits are its cell. In each
// dimension it is a line through knots, and never descends. It decides which entries share a page,
// never which rows a query returns.
//
//   0                                          15/16      31/32     1
//   | kLeast, then the ordinals from 0 to the last | kGreatest | kEmpty | kNull
#pragma once

#include <span>

#include "curve/index_curve.h"
#include "space/box.h"
#include "space/frame.h"
#include "space/string_scale.h"

namespace ubtree {

using Position = uint64_t;

struct Knot {
  Ordinal ordinal;
  uint32_t height;  // the leading 32 bits of the ordinal's position
};
constexpr uint32_t kTopHeight = 0xF0000000 - 1;

class Map {
 public:
  static constexpr unsigned kMaxKnots = 640;  // of all dimensions together

  // For a dimension of which nothing is known.
  static constexpr std::array<Knot, 2> kStraightLine{{{0, 0}, {kLastOrdinal, kTopHeight}}};

  // Stored byte for byte on a generation's map page.
  struct Lines {
    uint16_t dimensions = 0;
    std::array<uint16_t, kMaxDimensions + 1> starts{};  // each dimension's first knot
    uint32_t padding = 0;
    Frame frame{};
    std::array<Ordinal, kMaxKnots> ordinals{};
    std::array<uint32_t, kMaxKnots> heights{};
  };

  Map() = default;
  explicit Map(const Frame& frame) { lines_.frame = frame; }

  const Frame& frame() const { return lines_.frame; }
  Lines& lines() { return lines_; }
  const Lines& lines() const { return lines_; }
  Annex& annex() { return annex_; }
  const Annex& annex() const { return annex_; }

  // The map must outlive it.
  IndexCurve curve() const {
    return {frame().curve, frame().dimensions, annex_.find(Annex::Kind::kSlabs, 0)};
  }

  // Requires a dimension that has a string_slot.
  StringScale string_scale(unsigned dimension) const {
    return StringScale(annex_.find(Annex::Kind::kStringScale, dimension));
  }

  // Sets the dimensions that depend on the map, from an entry's other slots.
  void project(Coordinate* slots) const {
    frame().project(slots);
    if (!annex_.empty()) project_strings(slots);
  }

  // Adds the next dimension. Ordinals must ascend from 0 to kLastOrdinal, and heights must neither
  // descend nor pass kTopHeight.
  void append(std::span<const Knot> knots);

  void set_bulk(unsigned dimension, uint8_t bulk) { lines_.frame.axes[dimension].bulk = bulk; }

  // False if nothing was known of any dimension.
  bool learned() const {
    return lines_.starts[lines_.dimensions] > kStraightLine.size() * lines_.dimensions;
  }

  // Whether a map read from disk is safe to use.
  bool valid(unsigned dimensions, Slots slots) const;

  Position position(unsigned dimension, const Coordinate& coordinate) const;

  // The least and greatest positions of a span that is not empty.
  std::pair<Position, Position> positions(unsigned dimension, const Span& span) const;

  // The coordinates whose positions lie from `low` to `high`.
  Span span(unsigned dimension, Position low, Position high) const;

 private:
  Position position(unsigned dimension, Ordinal ordinal) const;

  // How many ordinals have a position below `position`: up to 2^64.
  Wide count_below(unsigned dimension, Position position) const;

  void project_strings(Coordinate* slots) const;

  Lines lines_;
  Annex annex_;
};

}  // namespace ubtree
