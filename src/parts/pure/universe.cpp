#include "parts/pure/universe.h"

namespace ubtree {

Curve Universe::curve() const {
  const std::array bits{static_cast<uint8_t>(bits_), static_cast<uint8_t>(bits_)};
  return {CurveKind::kZ, bits};
}

Cells Universe::cells(const Vertex& point) const {
  const auto count = static_cast<double>(Cell{1} << bits_);
  const auto cell = [&](double value, const Reals& side) {
    const double share = (value - side.low) / (side.high - side.low);
    return static_cast<Cell>(std::clamp(share * count, 0.0, count - 1));
  };
  return {cell(point.x, sides_[0]), cell(point.y, sides_[1])};
}

Reals Universe::extent(const CellBox& block, unsigned dimension) const {
  const Reals& side = sides_[dimension];
  const Cell count = Cell{1} << bits_;
  const auto border = [&](Cell cell) {
    return std::lerp(side.low, side.high, static_cast<double>(cell) / static_cast<double>(count));
  };
  const double slack = kRounding * std::max(-side.low, side.high);
  const Cell first = block.low[dimension];
  const Cell end = block.high[dimension] + 1;
  return {first == 0 ? -HUGE_VAL : border(first) - slack,
          end == count ? HUGE_VAL : border(end) + slack};
}

Overlap PolygonCells::classify(const CellBox& block) const {
  interrupts_->check_interrupts();
  return ring_.classify_finite(universe_.extent(block, 0), universe_.extent(block, 1));
}

}  // namespace ubtree
