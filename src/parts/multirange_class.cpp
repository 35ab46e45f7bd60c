// Multiranges: an entry for each range, or for each group of neighbouring ranges.
#include "opclass/builtin.h"
#include "opclass/ranges.h"
#include "server/context_allocator.h"

namespace ubtree {
namespace {

constexpr auto kMultirangeMembers =
    range_members<1>({{{RTEqualStrategyNumber, "=", ANYMULTIRANGEOID}}});

// In the subtype's own measure: the ordinals of numeric grow with the logarithm of its values.
double gap_before(const ColumnType& column, const RangeReader& ranges, size_t i) {
  const RangeBound from = ranges[i - 1].upper;
  const RangeBound to = ranges[i].lower;
  if (column.element_type == NUMERICOID) {
    const Datum gap = DirectFunctionCall2(numeric_sub, to.val, from.val);
    const double length = DatumGetFloat8(DirectFunctionCall1(numeric_float8_no_overflow, gap));
    return std::isnan(length) ? HUGE_VAL : length;
  }
  return static_cast<double>(coordinate_of_bound(column, to).ordinal() -
                             coordinate_of_bound(column, from).ordinal());
}

// The positions at which a group starts: after the widest gaps, which leaves the least dead space.
void choose_starts(const ColumnType& column, const RangeReader& ranges, Vector<size_t>& starts,
                   Allocator& allocator) {
  starts.resize(ranges.size());
  std::iota(starts.begin(), starts.end(), 0);
  if (ranges.size() <= static_cast<size_t>(column.max_entries)) return;

  Vector<double> gaps(allocator);
  gaps.resize(ranges.size());
  for (size_t i = 1; i < ranges.size(); ++i) {
    CHECK_FOR_INTERRUPTS();
    gaps[i] = gap_before(column, ranges, i);
  }
  // Among equal gaps, those at round positions win, so that evenly spaced ranges form even groups.
  const auto merit = [&](size_t i) { return std::tuple(gaps[i], std::countr_zero(i), i); };
  std::nth_element(starts.begin() + 1, starts.begin() + column.max_entries, starts.end(),
                   [&](size_t a, size_t b) { return merit(a) > merit(b); });
  starts.resize(column.max_entries);
  std::sort(starts.begin(), starts.end());
}

void extract_multirange(const ColumnType& column, Datum value, Parts& parts) {
  const RangeReader ranges(value, true);
  ContextAllocator allocator;
  Vector<size_t> starts(allocator);
  choose_starts(column, ranges, starts, allocator);
  for (size_t group = 0; group < starts.size(); ++group) {
    const size_t first = starts[group];
    const size_t last = (group + 1 < starts.size() ? starts[group + 1] : ranges.size()) - 1;
    Coordinate* slots = parts.add();
    slots[kLower] = coordinate_of_bound(column, ranges[first].lower);
    slots[kUpper] = coordinate_of_bound(column, ranges[last].upper);
    slots[2] = Coordinate(first + 1);
    slots[3] = Coordinate(last + 1);
  }
}

void narrow_multirange(const ColumnType& column, const Comparison& comparison,
                       Condition& condition) {
  if (comparison.strategy == RTContainsElemStrategyNumber) {
    return add_containing(column, range_of_element(comparison.value), condition);
  }
  const RangeReader ranges(comparison.value, comparison.type == ANYMULTIRANGEOID);
  if (comparison.strategy == RTOverlapStrategyNumber) {
    for (size_t i = 0; i < ranges.size(); ++i) {
      CHECK_FOR_INTERRUPTS();
      add_overlapping(column, ranges[i], condition);
    }
  } else if (ranges.size() > 0 && comparison.strategy == RTContainsStrategyNumber) {
    add_containing(column, ranges[0], condition);  // the others may lie in other entries
  } else if (ranges.size() > 0 && comparison.strategy == RTEqualStrategyNumber) {
    Span* first = condition.add_box();
    first[kLower] = End(column, ranges[0].lower, condition).equal();
    first[kUpper] = End(column, ranges[0].upper, condition).at_least();
    first[kUpper].intersect(End(column, ranges[ranges.size() - 1].upper, condition).at_most());
  } else {
    // What holds of a whole multirange then holds of its first or its last entry.
    add_related_to_hull(column, comparison.strategy, ranges, condition);
  }
}

constexpr OperatorClass kMultirange{.dimensions = 2,
                                    .carried = 2,
                                    .twins = {0, 1},
                                    .members = kMultirangeMembers,
                                    .extract = extract_multirange,
                                    .narrow = narrow_multirange,
                                    .names = {"lower", "upper"},
                                    .show = show_end,
                                    .measure = measure_end,
                                    .estimates_by_search = true};

const OperatorClass* multirange_class(ColumnType& column) {
  if (column.input != ANYMULTIRANGEOID) return nullptr;
  if (column.type != ANYMULTIRANGEOID) find_element(column, get_multirange_range(column.type));
  return &kMultirange;
}

const ClassFinder kMultirangeFinder(multirange_class);

}  // namespace
}  // namespace ubtree
