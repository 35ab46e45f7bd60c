// The backbone of the Relational Interval Tree: a binary tree whose nodes are the 64-bit integers,
// and which is never stored. The more trailing zero bits a number has, the nearer the root it is.
//
//                     0
//        -2^63                  2^62
//            -2^62         2^61      3 * 2^61
//
// An interval belongs to its fork, the highest node in it. So one that holds a number has its fork
// on that number's path to the root.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>

#include "base/bits.h"

namespace ubtree {

using RiNode = int64_t;
constexpr RiNode kLeastNode = std::numeric_limits<RiNode>::min();
constexpr RiNode kGreatestNode = std::numeric_limits<RiNode>::max();

// The node of the intervals with no end. The only other one there is [2^63 - 1, 2^63 - 1], which
// can be searched for in the same way: by its start alone.
constexpr RiNode kEndlessNode = kGreatestNode;

// Requires lower <= upper. Forks are stored in indexes, so this may never change.
constexpr RiNode fork_node(int64_t lower, int64_t upper) {
  if (lower <= 0 && upper >= 0) return 0;
  const uint64_t differing = (static_cast<uint64_t>(lower) - 1) ^ static_cast<uint64_t>(upper);
  return static_cast<RiNode>(upper & ~low_bits(std::bit_width(differing) - 1));
}

// The nodes above a bound that lie to one side of it, ascending.
class RiPath {
 public:
  static RiPath left_of(int64_t bound, RiNode least = kLeastNode) {
    RiPath path;
    for (unsigned zeros = 64; zeros > 0; --zeros) {
      const auto node = static_cast<RiNode>(bound & ~low_bits(zeros));
      if (node >= least && node < bound) path.add(node);
    }
    return path;
  }

  static RiPath right_of(int64_t bound, RiNode greatest = kGreatestNode) {
    RiPath path;
    for (auto node = static_cast<uint64_t>(bound); node != 0;) {
      node += node & -node;
      if (static_cast<RiNode>(node) < bound || static_cast<RiNode>(node) > greatest) break;
      path.add(static_cast<RiNode>(node));
    }
    return path;
  }

  // Requires a node that is not below any so far.
  void add(RiNode node) {
    if (count_ == 0 || nodes_[count_ - 1] != node) nodes_[count_++] = node;
  }

  std::span<const RiNode> nodes() const { return {nodes_.data(), count_}; }

 private:
  std::array<RiNode, 64> nodes_;  // up to 63 on a side, and kEndlessNode
  size_t count_ = 0;
};

}  // namespace ubtree
