#include "ri_tree/pure/nodes.h"

#include <gtest/gtest.h>

#include <set>
#include <vector>

namespace ubtree {
namespace {

using Nodes = std::vector<RiNode>;

Nodes list(const RiPath& path) { return {path.nodes().begin(), path.nodes().end()}; }

TEST(RiNodes, MatchThePaper) {
  EXPECT_EQ((Nodes{fork_node(1, 5), fork_node(2, 9), fork_node(8, 17), fork_node(14, 19),
                   fork_node(21, 26)}),
            (Nodes{4, 8, 16, 16, 24}));
  EXPECT_EQ(list(RiPath::left_of(11, 1)), (Nodes{8, 10}));
  EXPECT_EQ(list(RiPath::right_of(13, 31)), (Nodes{14, 16}));
}

TEST(RiNodes, TheForkHasTheMostTrailingZeros) {
  for (const int64_t start :
       {kLeastNode, int64_t{-40}, (int64_t{1} << 62) - 40, kGreatestNode - 79}) {
    for (int i = 0; i < 80; ++i) {
      int64_t best = start + i;
      for (int j = i; j < 80; ++j) {
        const int64_t upper = start + j;
        if (std::countr_zero<uint64_t>(upper) > std::countr_zero<uint64_t>(best)) best = upper;
        ASSERT_EQ(fork_node(start + i, upper), best);
      }
    }
  }
}

// Intervals that reach out from a bound by every power of two meet each fork that any could.
TEST(RiNodes, PathsAreJustTheForksOfIntervalsThatHoldTheBound) {
  Nodes bounds{kLeastNode, kLeastNode + 1, kGreatestNode - 1, kGreatestNode, 0x5555555555555555};
  for (int64_t bound = -70; bound <= 70; ++bound) bounds.push_back(bound);
  for (const int64_t bound : bounds) {
    std::set<RiNode> left;
    std::set<RiNode> right;
    for (SignedWide reach = 1; reach >> 65 == 0; reach *= 2) {
      for (const SignedWide length : {reach - 1, reach}) {
        left.insert(fork_node(std::max<SignedWide>(bound - length, kLeastNode), bound));
        right.insert(fork_node(bound, std::min<SignedWide>(bound + length, kGreatestNode)));
      }
    }
    left.erase(bound);
    right.erase(bound);
    ASSERT_EQ(list(RiPath::left_of(bound)), Nodes(left.begin(), left.end())) << bound;
    ASSERT_EQ(list(RiPath::right_of(bound)), Nodes(right.begin(), right.end())) << bound;
  }
}

}  // namespace
}  // namespace ubtree
