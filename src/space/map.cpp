#include "space/map.h"

#include <algorithm>

#include "base/division.h"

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
  uint16_t end = lines_.starts[lines_.dimensions];
  for (const Knot& knot : knots) {
    lines_.ordinals[end] = knot.ordinal;
    lines_.heights[end++] = knot.height;
  }
  lines_.starts[++lines_.dimensions] = end;
}

bool Map::valid(unsigned dimensions, Slots slots) const {
  if (lines_.dimensions != dimensions || lines_.frame.dimensions != dimensions ||
      !lines_.frame.valid(slots)) {
    return false;
  }
  for (unsigned d = 0; d < dimensions; ++d) {
    if (frame().axes[d].string_slot != 0 && !string_scale(d).valid()) return false;
    const unsigned start = lines_.starts[d];
    const unsigned end = lines_.starts[d + 1];
    if (end > kMaxKnots || start + 2 > end) return false;
    if (lines_.ordinals[start] != 0 || lines_.ordinals[end - 1] != kLastOrdinal) return false;
    if (lines_.heights[end - 1] > kTopHeight) return false;
    for (unsigned k = start + 1; k < end; ++k) {
      if (lines_.ordinals[k] <= lines_.ordinals[k - 1] ||
          lines_.heights[k] < lines_.heights[k - 1]) {
        return false;
      }
    }
  }
  return curve().valid();
}

void Map::project_strings(Coordinate* slots) const {
  for (unsigned d = 0; d < frame().dimensions; ++d) {
    const unsigned slot = frame().axes[d].string_slot;
    if (slot == 0 || !has_ordinal(slots[slot].mark())) continue;
    slots[d] = Coordinate(string_scale(d).place(string_of(slots[slot])).ordinal);
  }
}

// Stored keys depend on this arithmetic, rounding included.
Position Map::position(unsigned dimension, Ordinal ordinal) const {
  // The last segment that starts at or before the ordinal. Data would mispredict a branch here.
  const Ordinal* knot = &lines_.ordinals[lines_.starts[dimension]];
  const size_t segments = lines_.starts[dimension + 1] - lines_.starts[dimension] - 1;
  const auto skip = [&](size_t count) { knot = knot[count] <= ordinal ? knot + count : knot; };
  const size_t power = std::bit_floor(segments);
  skip(segments - power);
  for (size_t count = power / 2; count > 0; count /= 2) skip(count);

  const uint32_t* height = &lines_.heights[knot - lines_.ordinals.data()];
  return position_of_height(height[0]) + multiply_divide(position_of_height(height[1] - height[0]),
                                                         ordinal - knot[0], knot[1] - knot[0]);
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
  const uint32_t* first = &lines_.heights[lines_.starts[dimension]];
  const uint32_t* end = lines_.heights.data() + lines_.starts[dimension + 1];
  const uint32_t* reached = std::partition_point(
      first, end, [&](uint32_t height) { return position_of_height(height) < position; });
  if (reached == first) return 0;
  if (reached == end) return Wide{kLastOrdinal} + 1;

  const size_t k = reached - lines_.heights.data() - 1;
  const Position rise = position_of_height(lines_.heights[k + 1] - lines_.heights[k]);
  const Wide run = lines_.ordinals[k + 1] - lines_.ordinals[k];
  return lines_.ordinals[k] +
         (run * (position - position_of_height(lines_.heights[k])) + rise - 1) / rise;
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
