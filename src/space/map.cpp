#include "space/map.h"

#include <algorithm>

namespace ubtree {
namespace {

constexpr Position position_of_height(uint32_t height) { return Position{height} << 32; }

constexpr Position position_of_mark(Mark mark) {
  switch (mark) {
    case Mark::kGreatest:
      return position_of_height(kTopHeight + 1);
    case Mark::kEmpty:
      return position_of_height(0xF8000000);
    case Mark::kNull:
      return ~Position{0};
    default:
      return 0;
  }
}

constexpr std::array kBareMarks{Mark::kLeast, Mark::kGreatest, Mark::kEmpty, Mark::kNull};

}  // namespace

void Map::append(std::span<const Knot> knots) {
  uint16_t end = starts_[dimensions_];
  for (const Knot& knot : knots) {
    ordinals_[end] = knot.ordinal;
    heights_[end++] = knot.height;
  }
  starts_[++dimensions_] = end;
}

bool Map::valid(unsigned dimensions, unsigned slots) const {
  if (dimensions_ != dimensions || frame_.dimensions != dimensions || !frame_.valid(slots)) {
    return false;
  }
  for (unsigned d = 0; d < dimensions; ++d) {
    const unsigned start = starts_[d];
    const unsigned end = starts_[d + 1];
    if (end > kMaxKnots || start + 2 > end) return false;
    if (ordinals_[start] != 0 || ordinals_[end - 1] != kLastOrdinal) return false;
    if (heights_[end - 1] > kTopHeight) return false;
    for (unsigned k = start + 1; k < end; ++k) {
      if (ordinals_[k] <= ordinals_[k - 1] || heights_[k] < heights_[k - 1]) return false;
    }
  }
  return true;
}

// Stored keys depend on this arithmetic, rounding included.
Position Map::position(unsigned dimension, Ordinal ordinal) const {
  // The last segment that starts at or before the ordinal. Data would mispredict a branch here.
  unsigned k = starts_[dimension];
  for (unsigned count = starts_[dimension + 1] - k - 1; count > 1; count -= count / 2) {
    k += ordinals_[k + count / 2] <= ordinal ? count / 2 : 0;
  }
  const Wide rise = position_of_height(heights_[k + 1] - heights_[k]);
  const Ordinal run = ordinals_[k + 1] - ordinals_[k];
  return position_of_height(heights_[k]) +
         static_cast<Position>(rise * (ordinal - ordinals_[k]) / run);
}

Position Map::position(unsigned dimension, const Coordinate& coordinate) const {
  return has_ordinal(coordinate.mark()) ? position(dimension, coordinate.ordinal())
                                        : position_of_mark(coordinate.mark());
}

std::pair<Position, Position> Map::positions(unsigned dimension, const Span& span) const {
  Position low = ~Position{0};
  Position high = 0;
  if (span.has_ordinals()) {
    low = position(dimension, span.low);
    high = position(dimension, span.high);
  }
  for (const Mark mark : kBareMarks) {
    if ((span.marks & mark_set(mark)) == 0) continue;
    low = std::min(low, position_of_mark(mark));
    high = std::max(high, position_of_mark(mark));
  }
  return {low, high};
}

Wide Map::count_below(unsigned dimension, Position position) const {
  const uint32_t* first = &heights_[starts_[dimension]];
  const uint32_t* end = heights_.data() + starts_[dimension + 1];
  const uint32_t* reached = std::partition_point(
      first, end, [&](uint32_t height) { return position_of_height(height) < position; });
  if (reached == first) return 0;
  if (reached == end) return Wide{kLastOrdinal} + 1;

  const size_t k = reached - heights_.data() - 1;
  const Position rise = position_of_height(heights_[k + 1] - heights_[k]);
  const Wide run = ordinals_[k + 1] - ordinals_[k];
  return ordinals_[k] + (run * (position - position_of_height(heights_[k])) + rise - 1) / rise;
}

Span Map::span(unsigned dimension, Position low, Position high) const {
  Span span = Span::none();
  const Wide start = count_below(dimension, low);
  const Wide end = count_below(dimension, high == ~Position{0} ? high : high + 1);
  if (start < end) {
    span = {static_cast<Ordinal>(start), static_cast<Ordinal>(end - 1), kOrdinalMarks};
  }
  for (const Mark mark : kBareMarks) {
    const Position position = position_of_mark(mark);
    if (low <= position && position <= high) span.marks |= mark_set(mark);
  }
  return span;
}

}  // namespace ubtree
