// What the class of multiranges shares with that of ranges.
#pragma once

#include "opclass/range_ends.h"

namespace ubtree {

// The operators that take both a range and a multirange, @> on an element, and some more.
template <size_t kMore>
constexpr auto range_members(const std::array<Member, kMore>& more) {
  constexpr std::array<std::pair<StrategyNumber, const char*>, 8> kOperators{
      {{RTOverlapStrategyNumber, "&&"},
       {RTContainsStrategyNumber, "@>"},
       {RTContainedByStrategyNumber, "<@"},
       {RTLeftStrategyNumber, "<<"},
       {RTOverLeftStrategyNumber, "&<"},
       {RTOverRightStrategyNumber, "&>"},
       {RTRightStrategyNumber, ">>"},
       {RTAdjacentStrategyNumber, "-|-"}}};
  std::array<Member, 1 + 2 * kOperators.size() + kMore> members{
      {{RTContainsElemStrategyNumber, "@>", ANYELEMENTOID}}};
  for (size_t i = 1; const auto& [strategy, name] : kOperators) {
    members[i++] = {strategy, name, ANYRANGEOID};
    members[i++] = {strategy, name, ANYMULTIRANGEOID};
  }
  std::ranges::copy(more, members.end() - kMore);
  return members;
}

// The boxes of the entries that stand so to the least range around all of `ranges`.
void add_related_to_hull(const ColumnType& column, StrategyNumber strategy,
                         const RangeReader& ranges, Condition& condition);

}  // namespace ubtree
