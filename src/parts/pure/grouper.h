// Covers the components of an object with a bounded number of boxes.
#pragma once

#include "base/memory.h"
#include "space/plane.h"

namespace ubtree {

// A closed box without NaN. A flat one leaves its third side at zero.
using Extent = std::array<Reals, 3>;

Extent hull_of(const Extent& a, const Extent& b);
bool meet(const Extent& a, const Extent& b);

// The box around the components from `first` to `last`.
struct Group {
  Extent extent;
  uint32_t first;
  uint32_t last;
};

// Joins neighbours in a sequence of boxes: again and again the two whose hull adds the least dead
// space. It works on a window of the sequence, so its memory and its longest step depend only on
// the limit.
class Grouper {
 public:
  // Leaves at most `limit` groups, which must be positive. Below the limit it goes on while a join
  // adds less than the share `negligible` of the box around everything.
  Grouper(size_t limit, Allocator& allocator, double negligible = 0);

  // Positions must not fall.
  void add(const Extent& extent, uint32_t position);

  // In the order of their positions. Valid until the grouper is changed.
  std::span<const Group> finish();

  void clear() { groups_.clear(); }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  struct Link {
    uint32_t previous;
    uint32_t next;
    uint32_t version;  // changes when the group or the next one does
  };

  // Of a group with the next one.
  struct Join {
    double cost;
    uint32_t left;
    uint32_t version;

    // Puts the cheapest on top of a heap. No two compare equal, so every library agrees.
    friend bool operator<(const Join& a, const Join& b) {
      return std::tie(a.cost, a.left, a.version) > std::tie(b.cost, b.left, b.version);
    }
  };

  void reduce(size_t count, double negligible);
  double volume(const Extent& extent) const;
  double added_space(uint32_t left) const;
  void offer(uint32_t left);
  void join(uint32_t left);

  size_t limit_;
  double negligible_;
  Extent whole_{};
  Vector<Group> groups_;
  Vector<Link> links_;
  Vector<Join> joins_;
};

}  // namespace ubtree
