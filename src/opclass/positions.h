// The eight operators that say where one figure lies beside another, by the boxes around them.
#pragma once

#include "opclass/operator_class.h"

namespace ubtree {

// One end of the column's box must lie on one side of a limit.
struct Side {
  unsigned axis;  // 0 for x, 1 for y
  bool before;    // the high end is at most the limit; otherwise the low end is at least that
  double limit;
};

// None for any other strategy.
inline std::optional<Side> side_of(StrategyNumber strategy, const BOX& other) {
  switch (strategy) {
    case RTLeftStrategyNumber:
      return Side{0, true, other.low.x};
    case RTOverLeftStrategyNumber:
      return Side{0, true, other.high.x};
    case RTOverRightStrategyNumber:
      return Side{0, false, other.low.x};
    case RTRightStrategyNumber:
      return Side{0, false, other.high.x};
    case RTBelowStrategyNumber:
      return Side{1, true, other.low.y};
    case RTOverBelowStrategyNumber:
      return Side{1, true, other.high.y};
    case RTOverAboveStrategyNumber:
      return Side{1, false, other.low.y};
    case RTAboveStrategyNumber:
      return Side{1, false, other.high.y};
    default:
      return std::nullopt;
  }
}

// Those eight and the four others between two figures of a type, and some more operators.
template <size_t kMore>
constexpr auto figure_members(Oid type, const std::array<Member, kMore>& more) {
  std::array<Member, 12 + kMore> members{{{RTOverlapStrategyNumber, "&&", type},
                                          {RTSameStrategyNumber, "~=", type},
                                          {RTContainsStrategyNumber, "@>", type},
                                          {RTContainedByStrategyNumber, "<@", type},
                                          {RTLeftStrategyNumber, "<<", type},
                                          {RTOverLeftStrategyNumber, "&<", type},
                                          {RTOverRightStrategyNumber, "&>", type},
                                          {RTRightStrategyNumber, ">>", type},
                                          {RTBelowStrategyNumber, "<<|", type},
                                          {RTOverBelowStrategyNumber, "&<|", type},
                                          {RTOverAboveStrategyNumber, "|&>", type},
                                          {RTAboveStrategyNumber, "|>>", type}}};
  std::ranges::copy(more, members.end() - kMore);
  return members;
}

}  // namespace ubtree
