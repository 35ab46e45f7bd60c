#pragma once

#include "aggregate/memo.h"

namespace ubtree {

// A condition that is tested on decoded values: a FILTER, or one that the index has not decided.
class Predicate {
 public:
  Predicate(Expr* condition, Batch& batch, PlanState* node, Allocator& allocator)
      : condition_(condition, node), memo_(lappend(NIL, condition), batch.schema(), allocator) {
    batch.need(condition_.columns);
  }

  // Takes out the rows for which it is not true.
  void apply(Batch& batch, PlaceSet& rows) {
    if (rows.empty()) return;
    const auto holds = [&](size_t place) -> uint32 {
      batch.start_row(place, condition_.columns);
      const NullableDatum result = batch.evaluate(condition_);
      return !result.isnull && DatumGetBool(result.value) ? 1 : 0;
    };
    if (memo_.uniform(batch)) {
      if (holds(rows.first()) == 0) rows = rows.cleared();
      return;
    }
    Selection selection;
    std::array<uint32, kMaxLeafEntries> answers;
    rows.list(selection);
    memo_.answer(batch, selection, answers.data(), holds);
    for (size_t i = 0; i < selection.count; ++i) {
      const size_t place = selection.places[i];
      rows.words()[place / 64] ^= uint64_t{1 - answers[i]} << (place % 64);
    }
  }

  // For when a parameter may have changed.
  void forget() { memo_.forget(); }

 private:
  Expression condition_;
  Memo memo_;
};

}  // namespace ubtree
