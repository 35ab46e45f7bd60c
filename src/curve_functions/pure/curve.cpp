#include "curve_functions/pure/curve.h"

#include <algorithm>
#include <numeric>

namespace ubtree {

Curve::Curve(Bytes bits, CurveKind kind)
    : dimensions_(bits.size()), widest_(*std::max_element(bits.begin(), bits.end())), kind_(kind) {
  std::copy(bits.begin(), bits.end(), bits_.begin());
  for (unsigned d = 0; d < dimensions_; ++d) address_bits_ += padded_bits(d);
}

Curve::Curve(Bytes pattern, Bytes bits) : Curve(bits, CurveKind::kZ) { interleave(pattern); }

Curve::Curve(CurveKind kind, Bytes bits) : Curve(bits, kind) {
  if (kind == CurveKind::kZigzag) return;
  if (kind == CurveKind::kCompound || kind == CurveKind::kSnake) {
    concatenate();
    return;
  }
  std::array<uint8_t, kMaxDimensions> order;
  const std::span pattern(order.data(), dimensions_);
  std::iota(pattern.begin(), pattern.end(), 0);
  if (kind != CurveKind::kHilbert) std::reverse(pattern.begin(), pattern.end());
  interleave(pattern);
}

Curve Curve::scaled_hilbert(Bytes bits) {
  Curve curve(CurveKind::kHilbert, bits);
  curve.is_scaled_ = true;
  return curve;
}

void Curve::interleave(Bytes pattern) {
  const bool gray_coded = kind_ != CurveKind::kZ;
  std::array<uint8_t, kMaxDimensions> left{};
  for (unsigned d = 0; d < dimensions_; ++d) left[d] = padded_bits(d);
  for (uint16_t depth = 0; depth < address_bits_;) {
    for (const uint8_t d : pattern) {
      if (left[d] == 0) continue;
      steps_[depth] = {d, --left[d], gray_coded ? depth : uint16_t{0}};
      ++depth;
    }
  }
}

// A snake runs backwards on every second line, which the address bit just above a cell's tells.
void Curve::concatenate() {
  uint16_t depth = 0;
  for (uint8_t d = dimensions_; d-- > 0;) {
    const uint16_t reverser = kind_ == CurveKind::kSnake ? depth : 0;
    for (uint8_t level = bits_[d]; level-- > 0;) steps_[depth++] = {d, level, reverser};
  }
}

// A step's reverser is either the step just before it, or that step's own reverser.
template <bool Turns>
LongAddress Curve::take_steps(const Cells& cells) const {
  LongAddress address;
  HilbertFrame frame;
  uint64_t word = 0;
  unsigned reversed = 0;
  for (unsigned depth = 0; depth < address_bits_; ++depth) {
    const Step step = steps_[depth];
    unsigned gray = cells[Turns ? frame.axis(step.slot) : step.slot] >> step.level & 1;
    if constexpr (Turns) {
      gray ^= frame.mirror(step.slot);
      frame.turn(step.slot, gray);
    }
    if (step.reverser == depth) reversed = word & 1;
    word = word << 1 | (gray ^ reversed);
    const unsigned position = address_bits_ - 1 - depth;
    if (position % 64 == 0) address.set_word(position / 64, word);
  }
  return address;
}

LongAddress Curve::address(const Cells& cells) const {
  if (kind_ == CurveKind::kZigzag) return LongAddress(zigzag().address(cells));
  if (kind_ != CurveKind::kHilbert) return take_steps<false>(cells);
  return take_steps<true>(is_scaled_ ? scaled({cells, cells}).low : cells);
}

Cells Curve::cells(const LongAddress& address) const {
  if (kind_ == CurveKind::kZigzag) return zigzag().cells(address.low_128());
  Descent descent(*this);
  for (unsigned position = address_bits_; position-- > 0;) descent.down(address.bit(position));
  Cells cells = descent.block().low;
  for (unsigned d = 0; d < dimensions_; ++d) cells[d] >>= low_padding(d);
  return cells;
}

CellBox Curve::scaled(CellBox box) const {
  for (unsigned d = 0; d < dimensions_; ++d) {
    box.low[d] <<= low_padding(d);
    box.high[d] = box.high[d] << low_padding(d) | low_bits(low_padding(d));
  }
  return box;
}

// A stretch of the curve that is partly inside the box holds an end of a run. The stretches counted
// are diagonals, or the blocks of one depth wherever those are all of one shape.
double Curve::fewest_runs(CellBox box) const {
  if (kind_ == CurveKind::kZigzag) return static_cast<double>(zigzag().cut_diagonals(box)) / 2;

  box = scaled(box);
  std::array<unsigned, kMaxDimensions> levels{};
  for (unsigned d = 0; d < dimensions_; ++d) levels[d] = padded_bits(d);
  double most = 0;
  for (unsigned depth = 0; depth < address_bits_; ++depth) {
    levels[steps_[depth].slot] = steps_[depth].level;
    if (kind_ == CurveKind::kHilbert && (depth + 1) % dimensions_ != 0) continue;
    double cut = 0;
    double whole = 1;
    for (unsigned d = 0; d < dimensions_; ++d) {
      const Cell within = low_bits(levels[d]);
      const Wide met = (Wide{box.high[d]} >> levels[d]) - (Wide{box.low[d]} >> levels[d]) + 1;
      const Wide ends = std::min<Wide>(
          met, int{(box.low[d] & within) != 0} + int{(box.high[d] & within) != within});
      cut = cut * static_cast<double>(met) + whole * static_cast<double>(ends);
      whole *= static_cast<double>(met - ends);
    }
    most = std::max(most, cut);
  }
  return most / 2;
}

Descent::Descent(const Curve& curve) : curve_(&curve) {
  for (unsigned d = 0; d < curve.dimensions(); ++d) block_.high[d] = low_bits(curve.padded_bits(d));
  path_[0] = 0;
}

void Descent::toggle_half(const Curve::Step& step, unsigned gray) {
  const Cell upper = gray ^ frame_.mirror(step.slot);
  block_.low[frame_.axis(step.slot)] ^= upper << step.level;
  block_.high[frame_.axis(step.slot)] ^= (upper ^ 1) << step.level;
}

void Descent::down(unsigned bit) {
  const Curve::Step step = curve_->steps_[depth_++];
  const unsigned gray = bit ^ path_[step.reverser];
  path_[depth_] = bit;
  toggle_half(step, gray);
  if (curve_->kind() == CurveKind::kHilbert) frame_.turn(step.slot, gray);
}

void Descent::up() {
  const Curve::Step step = curve_->steps_[--depth_];
  const unsigned gray = path_[depth_ + 1] ^ path_[step.reverser];
  if (curve_->kind() == CurveKind::kHilbert) frame_.turn(step.slot, gray);
  toggle_half(step, gray);
}

}  // namespace ubtree
