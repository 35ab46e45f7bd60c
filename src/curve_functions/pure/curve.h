// Every curve that SQL can name, on a grid whose dimensions may differ in width. Addresses get
// stored in users' tables, so none may ever change. docs/curves.md defines them.
#pragma once

#include <span>

#include "curve/hilbert_frame.h"
#include "curve_functions/pure/long_address.h"
#include "curve_functions/pure/zigzag.h"

namespace ubtree {

class Curve {
 public:
  using Bytes = std::span<const uint8_t>;

  // Requires 1 to 16 dimensions of 1 to 64 bits; for the zigzag, two of at most 63.
  Curve(CurveKind kind, Bytes bits);

  // A Z-curve with another order of interleaving. The pattern lists dimensions, from the highest
  // address bit down. It repeats, without those that have no bits left, and must name them all.
  Curve(Bytes pattern, Bytes bits);

  // The Hilbert curve on cells that are padded at their low end to the widest dimension. Each then
  // has several addresses: address() gives the one with a padding of zeros, and cells() takes any.
  static Curve scaled_hilbert(Bytes bits);

  CurveKind kind() const { return kind_; }
  unsigned dimensions() const { return dimensions_; }
  unsigned bits(unsigned dimension) const { return bits_[dimension]; }
  unsigned address_bits() const { return address_bits_; }
  Zigzag zigzag() const { return {bits_[0], bits_[1]}; }

  // Requires every cell to fit in its dimension's bits.
  LongAddress address(const Cells& cells) const;

  // A Hilbert curve fills a cube, so unless it is scaled its cells may be too wide for the narrower
  // dimensions.
  Cells cells(const LongAddress& address) const;

  // The box with every padding that its cells can have, which is how a Descent sees the grid.
  CellBox scaled(CellBox box) const;

  // The box has at least this many runs. Found without visiting them.
  double fewest_runs(CellBox box) const;

 private:
  friend class Descent;

  // Each address bit, from the highest down, stands for one bit of one cell.
  struct Step {
    uint8_t slot;       // the dimension, unless a HilbertFrame says otherwise
    uint8_t level;      // which of its bits
    uint16_t reverser;  // the earlier step, counted from 1, whose address bit inverts it; or 0
  };

  Curve(Bytes bits, CurveKind kind);
  void interleave(Bytes pattern);
  void concatenate();
  template <bool Turns>
  LongAddress take_steps(const Cells& cells) const;
  unsigned padded_bits(unsigned dimension) const {
    return kind_ == CurveKind::kHilbert ? widest_ : bits_[dimension];
  }
  unsigned low_padding(unsigned dimension) const {
    return is_scaled_ ? widest_ - bits_[dimension] : 0;
  }

  std::array<Step, kLongAddressBits> steps_;
  std::array<uint8_t, kMaxDimensions> bits_{};
  unsigned dimensions_;
  unsigned widest_;
  unsigned address_bits_ = 0;
  CurveKind kind_;
  bool is_scaled_ = false;
};

// A block is the cells whose addresses start with the same bits. On every curve but the zigzag it
// is a box. This moves between a block and its halves in constant time, starting from the grid.
class Descent {
 public:
  explicit Descent(const Curve& curve);

  const CellBox& block() const { return block_; }

  // To the half whose next address bit is `bit`, and back.
  void down(unsigned bit);
  void up();

 private:
  void toggle_half(const Curve::Step& step, unsigned gray);

  const Curve* curve_;
  CellBox block_{};
  HilbertFrame frame_;
  std::array<uint8_t, kLongAddressBits + 1> path_;  // a zero, and then the address bits
  unsigned depth_ = 0;
};

}  // namespace ubtree
