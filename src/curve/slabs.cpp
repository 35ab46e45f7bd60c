#include "curve/slabs.h"

#include <algorithm>

namespace ubtree {
namespace {

// The last number from `first` on and below `end` that passes the test, or else `first`.
template <typename Test>
size_t last_passing(size_t first, size_t end, Test passes) {
  for (size_t left = end - first; left > 1; left -= left / 2) {
    if (passes(first + left / 2)) first += left / 2;
  }
  return first;
}

}  // namespace

bool Slabs::valid() const {
  const size_t header = header_bytes(levels_ + 1);
  if (stored_.size() < header || stored_.size() != header + level_end(levels_ - 1) * kSlabBytes) {
    return false;
  }
  for (unsigned level = 0; level < levels_; ++level) {
    if (level_end(level) <= level_start(level)) return false;
  }
  for (unsigned level = 0; level < levels_; ++level) {
    size_t next = level_start(level);
    for (size_t parent = level == 0 ? 0 : level_start(level - 1);
         parent < (level == 0 ? 1 : level_end(level - 1)); ++parent) {
      const auto [first, end] = family(level, parent);
      if (first != next || end <= first || end > level_end(level) || low(first) != 0 ||
          low(end - 1) > low_bits(cell_bits_)) {
        return false;
      }
      for (next = first + 1; next < end; ++next) {
        if (low(next) <= low(next - 1)) return false;
      }
    }
  }
  return columns() <= size_t{1} << kColumnBits;
}

Slabs::Family Slabs::family(unsigned level, size_t parent) const {
  if (level == 0) return {0, level_end(0)};
  return {first_child(parent),
          parent + 1 < level_end(level - 1) ? first_child(parent + 1) : level_end(level)};
}

size_t Slabs::find(Family family, Cell cell) const {
  return last_passing(family.first, family.end, [&](size_t slab) { return low(slab) <= cell; });
}

size_t Slabs::column_of(const Cells& cells) const {
  size_t slab = 0;
  for (unsigned level = 0; level < levels_; ++level) slab = find(family(level, slab), cells[level]);
  return slab - level_start(levels_ - 1);
}

Slabs::Path Slabs::path_to(size_t column) const {
  Path path{};
  path[levels_ - 1] = static_cast<uint16_t>(level_start(levels_ - 1) + column);
  for (unsigned level = levels_ - 1; level-- > 0;) {
    path[level] =
        static_cast<uint16_t>(last_passing(level_start(level), level_end(level), [&](size_t slab) {
          return first_child(slab) <= path[level + 1];
        }));
  }
  return path;
}

CellBox Slabs::hull(size_t first, size_t last) const {
  CellBox box{};
  std::fill_n(box.high.begin(), levels_ + 1, low_bits(cell_bits_));
  const Path from = path_to(first);
  const Path to = first == last ? from : path_to(last);
  for (unsigned level = 0; level < levels_; ++level) {
    box.low[level] = low(from[level]);
    if (to[level] + 1U < family(level, level == 0 ? 0 : to[level - 1]).end) {
      box.high[level] = low(to[level] + 1) - 1;
    }
    if (from[level] != to[level]) break;
  }
  return box;
}

// Keeps as much of the column's path as meets the box. At the deepest level where a later slab
// does, it turns to that, and goes on by the box's low corner: a family covers all cells.
std::optional<size_t> Slabs::next_meeting(size_t from, const CellBox& box) const {
  const Path path = path_to(from);
  std::optional<std::pair<unsigned, size_t>> turn;
  unsigned level = 0;
  for (; level < levels_; ++level) {
    const Family siblings = family(level, level == 0 ? 0 : path[level - 1]);
    const size_t first = find(siblings, box.low[level]);
    const size_t last = find(siblings, box.high[level]);
    if (path[level] < last) turn = {level, std::max<size_t>(first, path[level] + 1)};
    if (path[level] < first || path[level] > last) break;
  }
  if (level == levels_) return from;
  if (!turn) return std::nullopt;
  size_t slab = turn->second;
  for (level = turn->first + 1; level < levels_; ++level) {
    slab = find(family(level, slab), box.low[level]);
  }
  return slab - level_start(levels_ - 1);
}

}  // namespace ubtree
