#include "scan/doubts.h"

namespace ubtree {

void Doubts::add(const Span& span, Datum value) {
  bare_marks_ |= span.marks & ~kOrdinalMarks;
  if (span.has_ordinals()) doubts_.push_back({{span.low, span.high}, span.high, value});
}

void Doubts::finish() {
  std::sort(doubts_.begin(), doubts_.end(),
            [](const Doubt& a, const Doubt& b) { return a.range.low < b.range.low; });
  for (size_t i = 1; i < doubts_.size(); ++i) {
    doubts_[i].furthest = std::max(doubts_[i].furthest, doubts_[i - 1].furthest);
  }
}

bool Doubts::concern(const Span& span) const {
  const Doubt* end = std::partition_point(doubts_.begin(), doubts_.end(), [&](const Doubt& doubt) {
    return doubt.range.low <= span.high;
  });
  return (span.marks & bare_marks_) != 0 ||
         (end != doubts_.begin() && end[-1].furthest >= span.low);
}

bool Doubts::holds(Datum column, Datum value) const {
  return DatumGetBool(
      FunctionCall2Coll(const_cast<FmgrInfo*>(&key_->sk_func), key_->sk_collation, column, value));
}

Doubts::Verdict Doubts::judge(const Entry& entry) const {
  const Coordinate& first = entry.slots()[attribute_->first_slot];
  const Ordinal ordinal = first.ordinal();
  const Doubt* end = std::partition_point(doubts_.begin(), doubts_.end(), [&](const Doubt& doubt) {
    return doubt.range.low <= ordinal;
  });
  const auto reaches = [&](const Doubt* after) {
    return after != doubts_.begin() && after[-1].furthest >= ordinal;
  };
  if (has_ordinal(first.mark()) ? !reaches(end) : (bare_marks_ & mark_set(first.mark())) == 0) {
    return Verdict::kMeets;
  }

  alignas(MAXIMUM_ALIGNOF) std::array<std::byte, kMaxDecodedBytes> room;
  const OperatorClass& operator_class = *attribute_->operator_class;
  const std::optional<Datum> column =
      operator_class.returns_values() ? attribute_->decode(entry, room.data()) : std::nullopt;
  if (!column) return Verdict::kUnknown;
  if ((key_->sk_flags & SK_SEARCHARRAY) == 0) {
    return holds(*column, key_->sk_argument) ? Verdict::kMeets : Verdict::kFails;
  }

  // In a long list, the value that put the entry in doubt is the likely one. If the entry were
  // surely equal to another, that too would put it in doubt or have its ordinal to itself.
  for (; reaches(end); --end) {
    if (end[-1].range.holds(ordinal) && holds(*column, end[-1].value)) return Verdict::kMeets;
  }
  if (operator_class.is_scalar() && key_->sk_strategy == BTEqualStrategyNumber &&
      key_->sk_subtype == attribute_->column.input) {
    return Verdict::kFails;
  }
  for (const Datum value : values_) {
    CHECK_FOR_INTERRUPTS();
    if (holds(*column, value)) return Verdict::kMeets;
  }
  return Verdict::kFails;
}

}  // namespace ubtree
