// Range types, built in or user-defined.
#include "opclass/ranges.h"

#include "opclass/allen.h"
#include "opclass/builtin.h"
#include "opclass/range_ends.h"

namespace ubtree {
namespace {

constexpr auto kRangeMembers = range_members<2>(
    {{{RTEqualStrategyNumber, "=", ANYRANGEOID}, {kAllenStrategy, "@@", RECORDOID}}});

void encode_range(const ColumnType& column, Datum value, Coordinate* slots) {
  const RangeReader range(value, false);
  if (range.size() == 0) {
    slots[kLower] = slots[kUpper] = Coordinate(Mark::kEmpty);
    return;
  }
  slots[kLower] = coordinate_of_bound(column, range[0].lower);
  slots[kUpper] = coordinate_of_bound(column, range[0].upper);
}

// Writes what range_serialize would, without its allocation and comparison. The subtype is passed
// by value, so its bounds need no padding.
Datum decode_range(const ColumnType& column, const Coordinate* slots, void* room) {
  auto* range = static_cast<RangeType*>(room);
  auto* out = reinterpret_cast<std::byte*>(range + 1);
  const auto write_end = [&](const Coordinate& end, int inclusive, int infinite) {
    if (!has_ordinal(end.mark())) return infinite;
    store(out, column.element->decode(column, &end, nullptr));
    out += column.element_length;
    return end.mark() == Mark::kAt ? inclusive : 0;
  };
  int flags = RANGE_EMPTY;
  if (slots[kLower].mark() != Mark::kEmpty) {
    flags = write_end(slots[kLower], RANGE_LB_INC, RANGE_LB_INF);
    flags |= write_end(slots[kUpper], RANGE_UB_INC, RANGE_UB_INF);
  }
  *out++ = static_cast<std::byte>(flags);
  range->rangetypid = column.type;
  SET_VARSIZE(range, out - static_cast<std::byte*>(room));
  return PointerGetDatum(range);
}

// Builds boxes for the relations to one range that is not empty. Where a condition on one end
// implies one on the other, both are given: a UB-Tree does not know that half its space is dead.
class Related {
 public:
  Related(const ColumnType& column, const RangeReader& ranges, const RangeEnds& range,
          Condition& condition)
      : Related(column, range, condition) {
    // Another canonical form than the built-in ones' may make ranges adjacent across a gap.
    gaps_count_ =
        !OidIsValid(ranges.type()->rng_canonical_finfo.fn_oid) || column.type < FirstNormalObjectId;
  }

  void add_operator(StrategyNumber strategy);
  void add_relation(Allen relation);

 private:
  Related(const ColumnType& column, const RangeEnds& range, Condition& condition)
      : condition_(&condition),
        lower_(column, range.lower, condition),
        upper_(column, range.upper, condition) {}

  void add(const Span& lower, const Span& upper) {
    Span* box = condition_->add_box();
    box[kLower] = lower;
    box[kUpper] = upper;
  }
  static Span both(Span a, const Span& b) {
    a.intersect(b);
    return a;
  }
  void add_apart(bool on_left, bool touching);

  Condition* condition_;
  End lower_;
  End upper_;
  bool gaps_count_ = true;
};

void Related::add_operator(StrategyNumber strategy) {
  switch (strategy) {
    case RTLeftStrategyNumber:
      return add(lower_.below(), lower_.below());
    case RTRightStrategyNumber:
      return add(upper_.above(), upper_.above());
    case RTOverLeftStrategyNumber:
      return add(upper_.at_most(), upper_.at_most());
    case RTOverRightStrategyNumber:
      return add(lower_.at_least(), lower_.at_least());
    case RTOverlapStrategyNumber:
      return add(upper_.at_most(), lower_.at_least());
    case RTContainsStrategyNumber:
      return add(lower_.at_most(), upper_.at_least());
    case RTContainedByStrategyNumber:
      return add(both(lower_.at_least(), upper_.at_most()),
                 both(lower_.at_least(), upper_.at_most()));
    case RTAdjacentStrategyNumber:
      add_apart(true, true);
      return add_apart(false, true);
    default:
      return add_relation(Allen::kEquals);
  }
}

void Related::add_apart(bool on_left, bool touching) {
  const End& facing = on_left ? lower_ : upper_;
  if (facing.infinite()) return;
  const Span side = on_left ? facing.below() : facing.above();
  Span near = side;
  if (!gaps_count_) {
    condition_->recheck();
  } else if (touching) {
    near = facing.adjacent().equal();
  } else {
    near = on_left ? facing.adjacent().below() : facing.adjacent().above();
  }
  add(on_left ? side : near, on_left ? near : side);
}

void Related::add_relation(Allen relation) {
  const Span starts_inside = both(lower_.above(), upper_.at_most());
  const Span ends_inside = both(lower_.at_least(), upper_.below());
  switch (relation) {
    case Allen::kBefore:
    case Allen::kMeets:
      return add_apart(true, relation == Allen::kMeets);
    case Allen::kAfter:
    case Allen::kMetBy:
      return add_apart(false, relation == Allen::kMetBy);
    case Allen::kOverlaps:
      return add(lower_.below(), ends_inside);
    case Allen::kStarts:
      return add(lower_.equal(), ends_inside);
    case Allen::kDuring:
      return add(starts_inside, ends_inside);
    case Allen::kFinishes:
      return add(starts_inside, upper_.equal());
    case Allen::kEquals:
      return add(lower_.equal(), upper_.equal());
    case Allen::kFinishedBy:
      return add(lower_.below(), upper_.equal());
    case Allen::kContains:
      return add(lower_.below(), upper_.above());
    case Allen::kStartedBy:
      return add(lower_.equal(), upper_.above());
    case Allen::kOverlappedBy:
      return add(starts_inside, upper_.above());
  }
}

void add_empty_ranges(Condition& condition) {
  std::fill_n(condition.add_box(), 2, Span::of(mark_set(Mark::kEmpty)));
}

void narrow_range(const ColumnType& column, const Comparison& comparison, Condition& condition) {
  const StrategyNumber strategy = comparison.strategy;
  if (strategy == RTContainsElemStrategyNumber) {
    return add_containing(column, range_of_element(comparison.value), condition);
  }
  if (strategy == kAllenStrategy) {
    const std::optional<AllenQuestion> question = allen_question(comparison.value, column.type);
    if (!question) return;
    const RangeReader range(question->range, false);
    if (range.size() > 0) {
      Related(column, range, range[0], condition).add_relation(question->relation);
    }
    return;
  }

  const RangeReader ranges(comparison.value, comparison.type == ANYMULTIRANGEOID);
  if (ranges.size() == 0 ||
      (strategy != RTOverlapStrategyNumber && strategy != RTContainedByStrategyNumber)) {
    return add_related_to_hull(column, strategy, ranges, condition);
  }
  if (strategy == RTContainedByStrategyNumber) add_empty_ranges(condition);
  for (size_t i = 0; i < ranges.size(); ++i) {
    CHECK_FOR_INTERRUPTS();
    Related(column, ranges, ranges[i], condition).add_operator(strategy);
  }
}

constexpr OperatorClass kLossy{.dimensions = 2,
                               .twins = {0, 1},
                               .members = kRangeMembers,
                               .encode = encode_range,
                               .narrow = narrow_range,
                               .names = {"lower", "upper"},
                               .show = show_end,
                               .measure = measure_end};

constexpr OperatorClass exact_class(bool ordered) {
  OperatorClass result = kLossy;
  result.ordered = ordered;
  result.decode = decode_range;
  return result;
}
constexpr OperatorClass kExact = exact_class(true);

// -0 and 0 are equal, yet have different ordinals: the upper ends would not decide between them.
constexpr OperatorClass kOfFloats = exact_class(false);

const OperatorClass* range_class(ColumnType& column) {
  if (column.input != ANYRANGEOID) return nullptr;
  if (column.type == ANYRANGEOID) return &kLossy;
  find_element(column, column.type);
  if (column.element->decode == nullptr || !get_typbyval(column.element_type)) return &kLossy;
  return column.element_type == FLOAT4OID || column.element_type == FLOAT8OID ? &kOfFloats
                                                                              : &kExact;
}

const ClassFinder kRangeFinder(range_class);

}  // namespace

void add_related_to_hull(const ColumnType& column, StrategyNumber strategy,
                         const RangeReader& ranges, Condition& condition) {
  const bool empty = ranges.size() == 0;
  if (strategy == RTContainedByStrategyNumber || (empty && strategy == RTEqualStrategyNumber)) {
    add_empty_ranges(condition);
  }
  if (!empty) {
    Related(column, ranges, {ranges[0].lower, ranges[ranges.size() - 1].upper}, condition)
        .add_operator(strategy);
  } else if (strategy == RTContainsStrategyNumber) {
    condition.add_box();
  }
}

}  // namespace ubtree
