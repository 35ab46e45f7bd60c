// HilbertCurve::next_in.
#include "curve/hilbert_curve.h"

#include <algorithm>

#include "curve/hilbert_frame.h"

namespace ubtree {
namespace {

// In few dimensions the curve mostly enters a box through one side, and after some levels only that
// side cuts the block. The least address inside then has a 0 for every slot but the side's own, and
// of the frame only that slot matters. This table takes such a level in one step.
class SideTable {
 public:
  // Twice a state, plus one bit: on the way in the side's cell bit, on the way out its address bit.
  using Entry = uint8_t;

  static const SideTable& get() {
    static const SideTable table;
    return table;
  }

  static Entry state(unsigned slot, unsigned mirror, unsigned previous) {
    return slot << 3 | mirror << 2 | previous << 1;
  }
  static unsigned slot_of(Entry entry) { return entry >> 3; }

  Entry step(unsigned dimensions, Entry entry, unsigned cell_bit) const {
    return entries_[dimensions - 1][(entry & ~1U) | cell_bit];
  }

 private:
  SideTable() {
    for (unsigned dimensions = 1; dimensions <= kMaxDimensions; ++dimensions) {
      for (unsigned entry = 0; slot_of(entry) < dimensions; ++entry) {
        entries_[dimensions - 1][entry] = take_level(dimensions, entry);
      }
    }
  }

  static Entry take_level(unsigned dimensions, Entry entry) {
    const unsigned side = slot_of(entry);
    const unsigned mirror = entry >> 2 & 1;
    unsigned previous = entry >> 1 & 1;
    unsigned address_bit = 0;
    HilbertFrame frame;
    for (unsigned slot = 0; slot < dimensions; ++slot) {
      const unsigned gray = slot == side ? (entry & 1) ^ mirror : previous;
      frame.turn(slot, gray);
      previous ^= gray;
      address_bit |= previous;
    }
    const unsigned slot = frame.slot_of(side);
    return state(slot, mirror ^ frame.mirror(slot), previous) | address_bit;
  }

  std::array<std::array<Entry, 8 * kMaxDimensions>, kMaxDimensions> entries_{};
};

// A block that meets a box, on the way down to a cell.
class BoxDescent {
 public:
  BoxDescent(const CellBox& box, unsigned dimensions, unsigned bits)
      : box_(&box), dimensions_(dimensions), level_(bits - 1), free_bits_(dimensions * bits) {
    Cell sides = 0;
    for (unsigned d = 0; d < dimensions; ++d) {
      if (box.low[d] > 0) on_low_ |= 1U << d;
      if (box.high[d] < low_bits(bits)) on_high_ |= 1U << d;
      sides |= box.low[d] | ~box.high[d];
    }
    uncut_levels_ = std::min<unsigned>(bits, std::countr_zero(sides));
  }

  unsigned free_bits() const { return free_bits_; }
  bool inside() const {
    return (on_low_ | on_high_) == 0 || free_bits_ <= dimensions_ * uncut_levels_;
  }

  // Bit i is set if the half whose next address bit is i misses the box.
  unsigned missing_halves() const {
    const unsigned d = frame_.axis(slot_);
    const unsigned lower = on_low_ >> d & box_->low[d] >> level_ & 1;
    const unsigned upper = on_high_ >> d & ~box_->high[d] >> level_ & 1;
    const unsigned reversed = previous_ ^ frame_.mirror(slot_);
    return lower << reversed | upper << (reversed ^ 1);
  }

  void down(unsigned bit) {
    const unsigned d = frame_.axis(slot_);
    const unsigned gray = bit ^ previous_;
    const unsigned cell_bit = gray ^ frame_.mirror(slot_);
    on_low_ &= ~(((box_->low[d] >> level_ & 1) ^ cell_bit) << d);
    on_high_ &= ~(((box_->high[d] >> level_ & 1) ^ cell_bit) << d);
    frame_.turn(slot_, gray);
    previous_ = bit;
    --free_bits_;
    if (++slot_ == dimensions_) {
      slot_ = 0;
      --level_;
    }
  }

  // The free bits of the least address that is inside the box.
  Wide least_inside() {
    Wide address = 0;
    while (!inside()) {
      const unsigned sides = on_low_ | on_high_ << kMaxDimensions;
      if (slot_ == 0 && (sides & (sides - 1)) == 0) return address << free_bits_ | along_one_side();
      const unsigned bit = missing_halves() & 1;
      address = address << 1 | bit;
      down(bit);
    }
    return address << free_bits_;
  }

 private:
  Wide along_one_side() const {
    const SideTable& table = SideTable::get();
    const unsigned d = std::countr_zero(on_low_ | on_high_);
    const Cell side = on_low_ != 0 ? box_->low[d] : box_->high[d];
    const Cell other_half_inside = on_low_ != 0 ? ~side : side;
    const unsigned first_slot = frame_.slot_of(d);
    SideTable::Entry entry = SideTable::state(first_slot, frame_.mirror(first_slot), previous_);
    Wide address = 0;
    unsigned levels = level_ + 1;
    for (; levels > uncut_levels_; --levels) {
      const unsigned slot = SideTable::slot_of(entry);
      entry = table.step(dimensions_, entry, side >> (levels - 1) & 1);
      if ((entry & other_half_inside >> (levels - 1) & 1) != 0) break;
      address = address << dimensions_ | (entry & 1U) << (dimensions_ - 1 - slot);
    }
    return address << (dimensions_ * levels);
  }

  const CellBox* box_;
  HilbertFrame frame_;
  unsigned dimensions_;
  unsigned level_;
  unsigned free_bits_;
  unsigned uncut_levels_;  // at the bottom, in which no side of the box cuts a block
  unsigned slot_ = 0;
  unsigned previous_ = 0;
  unsigned on_low_ = 0;   // the dimensions in which the block holds the box's low side
  unsigned on_high_ = 0;  // and its high side
};

}  // namespace

// If `from` leaves the box, the answer is in the last later half that was passed on the way and
// meets the box. From there the earlier half is taken whenever it meets the box too.
std::optional<Address> HilbertCurve::next_in(Address from, const CellBox& box) const {
  if (from > last()) return std::nullopt;
  for (unsigned d = 0; d < dimensions_; ++d) {
    if (box.low[d] > box.high[d]) return std::nullopt;
  }

  BoxDescent descent(box, dimensions_, bits_);
  std::optional<BoxDescent> fork;
  for (Wide rest = from.wide() << (kAddressBits - descent.free_bits());; rest <<= 1) {
    if (descent.inside()) return from;
    const auto bit = static_cast<unsigned>(rest >> (kAddressBits - 1));
    const unsigned missing = descent.missing_halves();
    if ((bit | (missing & 2)) == 0) fork = descent;
    if ((missing >> bit & 1) != 0) break;
    descent.down(bit);
  }
  if (!fork) return std::nullopt;

  fork->down(1);
  const Wide prefix = (from.wide() >> fork->free_bits() | 1) << fork->free_bits();
  return Address::of(prefix | fork->least_inside());
}

}  // namespace ubtree
