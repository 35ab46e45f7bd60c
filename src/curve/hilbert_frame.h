// The orientation of the Hilbert curve, as in J. Skilling, "Programming the Hilbert curve" (2004).
#pragma once

#include <cstdint>

namespace ubtree {

// An address is read level by level from the top, and each level has one bit for each slot, from
// slot 0 on. The frame says which dimension a slot halves, and whether it is mirrored:
//
//   Gray bit = address bit ^ the address bit before it = bit of cell[axis(slot)] ^ mirror(slot)
//
// Each Gray bit then turns the frame. That changes only slot 0 and the slot just read, so it takes
// effect one level down. Every leading part of an address therefore names a box.
class HilbertFrame {
 public:
  unsigned axis(unsigned slot) const { return axes_ >> (4 * slot) & 15; }
  unsigned mirror(unsigned slot) const { return mirrors_ >> slot & 1; }

  unsigned slot_of(unsigned dimension) const {
    unsigned slot = 0;
    while (axis(slot) != dimension) ++slot;
    return slot;
  }

  // A 1 mirrors slot 0, and a 0 exchanges it with `slot`. The same turn again undoes it. There is
  // no branch, because the bits cannot be predicted.
  void turn(unsigned slot, unsigned gray) {
    const uint64_t exchange = uint64_t{gray} - 1;
    const uint64_t axes = (axes_ ^ axes_ >> (4 * slot)) & 15 & exchange;
    const uint32_t mirrors = (mirrors_ ^ mirrors_ >> slot) & 1 & exchange;
    axes_ ^= axes ^ axes << (4 * slot);
    mirrors_ ^= mirrors ^ mirrors << slot ^ gray;
  }

 private:
  uint64_t axes_ = 0xFEDCBA9876543210;  // four bits a slot
  uint32_t mirrors_ = 0;
};

}  // namespace ubtree
