// Space cut into slabs along the first dimension, each slab by itself along the second, and so on
// to the last but one. What results is a row of columns, which run along the last dimension.
//
// The stored form is the last dimension's shift (2 bytes), where each level's slabs end (2 each),
// and the slabs, a level after the other:
//
//   | the leading 32 bits of its first cell | the number of its first slab on the next level (2) |
#pragma once

#include <optional>
#include <span>

#include "curve/address.h"

namespace ubtree {

class Slabs {
 public:
  static constexpr unsigned kColumnBits = 11;
  static constexpr size_t kSlabBytes = sizeof(uint32_t) + sizeof(uint16_t);
  static constexpr size_t header_bytes(unsigned dimensions) {
    return dimensions * sizeof(uint16_t);
  }

  // How many low bits of a cell of so many bits are not stored.
  static constexpr unsigned dropped_bits(unsigned cell_bits) {
    return cell_bits > 32 ? cell_bits - 32 : 0;
  }

  Slabs() = default;

  // Requires two dimensions or more.
  Slabs(std::span<const std::byte> stored, unsigned dimensions, unsigned cell_bits)
      : stored_(stored), levels_(dimensions - 1), cell_bits_(cell_bits) {}

  // The others require it.
  bool valid() const;

  // So many low bits of a cell in the last dimension lie within one step along a column.
  unsigned step_shift() const { return word(0); }

  size_t columns() const { return level_end(levels_ - 1) - level_start(levels_ - 1); }
  size_t column_of(const Cells& cells) const;

  // The box around the columns from `first` to `last`, which must exist.
  CellBox hull(size_t first, size_t last) const;

  // The first column, from an existing one on, that meets the box.
  std::optional<size_t> next_meeting(size_t from, const CellBox& box) const;

 private:
  // The slabs from `first` up to, but without, `end`.
  struct Family {
    size_t first;
    size_t end;
  };
  using Path = std::array<uint16_t, kMaxDimensions>;  // a slab on each level

  size_t word(size_t i) const { return load<uint16_t>(&stored_[i * sizeof(uint16_t)]); }
  size_t level_start(unsigned level) const { return level == 0 ? 0 : word(level); }
  size_t level_end(unsigned level) const { return word(1 + level); }
  const std::byte* record(size_t slab) const {
    return &stored_[header_bytes(levels_ + 1) + slab * kSlabBytes];
  }
  Cell low(size_t slab) const {
    return Cell{load<uint32_t>(record(slab))} << dropped_bits(cell_bits_);
  }
  size_t first_child(size_t slab) const { return load<uint16_t>(record(slab) + sizeof(uint32_t)); }

  // On `level`: all of the first, or those within slab `parent` of the one before.
  Family family(unsigned level, size_t parent) const;
  size_t find(Family family, Cell cell) const;
  Path path_to(size_t column) const;

  std::span<const std::byte> stored_;
  unsigned levels_ = 0;
  unsigned cell_bits_ = 0;
};

}  // namespace ubtree
