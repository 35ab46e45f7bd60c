// Arrays: an entry for each distinct element.
//
// NULL equals nothing, so an array that has no other element counts as empty. One with more
// elements than max_entries has a single entry above all ordinals, which every search looks at.
#include "opclass/builtin.h"
#include "parts/elements.h"
#include "server/context_allocator.h"

namespace ubtree {
namespace {

constexpr Mark kTooMany = Mark::kGreatest;

// The entries of some elements, and those that have one of some marks in place of an ordinal.
class WantedElements final : public Shape {
 public:
  // The ordinals ascend. If they `settle` it, a row that has one of them matches.
  WantedElements(std::span<const Ordinal> ordinals, MarkSet marks, bool settle)
      : ordinals_(ordinals), marks_(marks), settle_(settle) {}

  Span hull() const {
    if (ordinals_.empty()) return Span::of(marks_);
    return {ordinals_.front(), ordinals_.back(), static_cast<MarkSet>(marks_ | kOrdinalMarks)};
  }

  Overlap classify(const Span* box) const override {
    const bool meets =
        (box->marks & marks_) != 0 || (box->has_ordinals() && has_between(box->low, box->high));
    if (!meets) return Overlap::kMisses;
    return box->low == box->high && box->marks == mark_set(Mark::kAt) ? Overlap::kContains
                                                                      : Overlap::kOverlaps;
  }

  bool may_hold(const Coordinate* entry) const override {
    return has_ordinal(entry->mark()) ? has_between(entry->ordinal(), entry->ordinal())
                                      : (mark_set(entry->mark()) & marks_) != 0;
  }

  bool can_prove() const override { return settle_; }
  bool proves(const Coordinate* entry) const override { return has_ordinal(entry->mark()); }

 private:
  bool has_between(Ordinal low, Ordinal high) const {
    const auto found = std::ranges::lower_bound(ordinals_, low);
    return found != ordinals_.end() && *found <= high;
  }

  std::span<const Ordinal> ordinals_;
  MarkSet marks_;
  bool settle_;
};

void extract_array(const ColumnType& column, Datum value, Parts& parts) {
  const std::span<const Ordinal> ordinals = Elements(column).ordinals(DatumGetArrayTypeP(value));
  if (ordinals.size() > static_cast<size_t>(column.max_entries)) {
    *parts.add() = Coordinate(kTooMany);
    return;
  }
  for (const Ordinal ordinal : ordinals) *parts.add() = Coordinate(ordinal);
}

void narrow_array(const ColumnType& column, const Comparison& comparison, Condition& condition) {
  const Elements elements(column);
  ArrayType* query = DatumGetArrayTypeP(comparison.value);
  const std::span<const Ordinal> ordinals = elements.ordinals(query);
  const auto search = [&](std::span<const Ordinal> wanted, MarkSet marks, bool settle) {
    const auto* shape = ContextAllocator().make<WantedElements>(wanted, marks, settle);
    *condition.add_box(shape) = shape->hull();
  };

  if (comparison.strategy == RTOverlapStrategyNumber) {
    if (!ordinals.empty()) search(ordinals, mark_set(kTooMany), elements.exact());
  } else if (comparison.strategy == RTContainedByStrategyNumber) {
    const bool many_fit = ordinals.size() > static_cast<size_t>(column.max_entries);
    condition.keep_first_parts();
    search(ordinals, mark_set(Mark::kEmpty) | (many_fit ? mark_set(kTooMany) : 0), false);
  } else if (array_contains_nulls(query)) {
    return;
  } else if (ordinals.empty()) {
    condition.keep_first_parts();
    condition.add_box();
  } else {
    search({&elements.rarest(ordinals), 1}, mark_set(kTooMany),
           elements.exact() && ordinals.size() == 1);
  }
}

constexpr std::array<Member, 3> kArrayMembers{{
    {RTOverlapStrategyNumber, "&&", ANYARRAYOID},
    {RTContainsStrategyNumber, "@>", ANYARRAYOID},
    {RTContainedByStrategyNumber, "<@", ANYARRAYOID},
}};

constexpr OperatorClass kArray{.members = kArrayMembers,
                               .extract = extract_array,
                               .narrow = narrow_array,
                               .show = Elements::show,
                               .measure = Elements::measure};

const OperatorClass* array_class(ColumnType& column) {
  if (column.input != ANYARRAYOID) return nullptr;
  if (column.type != ANYARRAYOID) Elements::find(column);
  return &kArray;
}

const ClassFinder kArrayFinder(array_class);

}  // namespace

// Elements cannot be grouped, so there is no reason to stop short of the most.
UBTREE_SQL_FUNCTION(ubtree_array_options) {
  ClassOptions::declare(PG_GETARG_DATUM(0), ClassOptions::kMostEntries);
  PG_RETURN_VOID();
}

}  // namespace ubtree
