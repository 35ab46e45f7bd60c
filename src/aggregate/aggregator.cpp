#include "aggregate/aggregator.h"

#include "server/lists.h"

namespace ubtree {
namespace {

List* keys_among(const List* outputs) {
  List* keys = NIL;
  for (Expr* output : items<Expr>(outputs)) {
    if (!IsA(output, Aggref)) keys = lappend(keys, output);
  }
  return keys;
}

}  // namespace

Expr* argument_of(const Aggref& call) {
  return call.args == NIL ? nullptr : nth<TargetEntry>(call.args, 0)->expr;
}

Aggregator::Aggregator(List* outputs, Batch& batch, PlanState* node, ContextAllocator& allocator)
    : outputs_(outputs),
      batch_(&batch),
      node_(node),
      allocator_(&allocator),
      memory_(new_context("ubtree groups", allocator.context())),
      groups_(keys_among(outputs), batch, node, allocator, memory_),
      aggregates_(allocator) {
  for (Expr* output : items<Expr>(outputs)) {
    if (!IsA(output, Aggref)) continue;
    const Aggref& call = *castNode(Aggref, output);
    auto* aggregate =
        allocator.make<Aggregate>(call, argument_of(call), batch.schema(), allocator, memory_);
    batch.need(columns_of(aggregate->argument));
    if (call.aggfilter != nullptr) {
      aggregate->filter = allocator.make<Predicate>(call.aggfilter, batch, node, allocator);
    }
    aggregates_.push_back(aggregate);
  }
}

void Aggregator::add(const PlaceSet& rows) {
  Grouping grouping;
  groups_.assign(*batch_, rows, grouping);
  for (Aggregate* aggregate : aggregates_) {
    if (aggregate->filter == nullptr) {
      add_to(*aggregate, rows, grouping);
      continue;
    }
    PlaceSet kept = rows;
    aggregate->filter->apply(*batch_, kept);
    if (!kept.empty()) add_to(*aggregate, kept, grouping);
  }
}

void Aggregator::add_to(Aggregate& aggregate, const PlaceSet& rows, const Grouping& grouping) {
  if (aggregate.tally.possible() && aggregate.tally.add(*batch_, rows, grouping, groups_.size())) {
    return;
  }
  if (aggregate.transition == nullptr) {
    MemoryContext outer = MemoryContextSwitchTo(allocator_->context());
    aggregate.transition =
        allocator_->make<Transition>(*aggregate.call, aggregate.argument, node_, memory_);
    MemoryContextSwitchTo(outer);
  }
  aggregate.transition->add(*batch_, rows, grouping, groups_.size());
}

// The next leaf may double the arrays.
bool Aggregator::full() const {
  return groups_.size() > 1 && MemoryContextMemAllocated(memory_.context(), true) >
                                   static_cast<size_t>(work_mem) * 1024 / 2;
}

bool Aggregator::has_second_row(uint32 group) const {
  return std::ranges::any_of(aggregates_, [&](const Aggregate* aggregate) {
    return aggregate->tally.possible() && aggregate->transition != nullptr &&
           aggregate->transition->has_rows(group);
  });
}

// Every combine function takes NULL for a state without rows.
NullableDatum Aggregator::state_of(Aggregate& aggregate, uint32 group, bool second) const {
  if (aggregate.tally.possible() && !second) return aggregate.tally.state(group);
  if (aggregate.tally.possible() != second || aggregate.transition == nullptr) return {0, true};
  return aggregate.transition->state(group);
}

bool Aggregator::next(TupleTableSlot* slot) {
  ExecClearTuple(slot);
  if (next_group_ == groups_.size()) {
    clear();
    return false;
  }
  size_t keys = 0;
  for (size_t i = 0; const Expr* output : items<Expr>(outputs_)) {
    const NullableDatum value = IsA(output, Aggref)
                                    ? state_of(*aggregates_[i - keys], next_group_, second_)
                                    : groups_.key(next_group_, keys++);
    slot->tts_values[i] = value.value;
    slot->tts_isnull[i++] = value.isnull;
  }
  ExecStoreVirtualTuple(slot);
  second_ = !second_ && has_second_row(next_group_);
  if (!second_) ++next_group_;
  return true;
}

void Aggregator::clear() {
  groups_.clear();
  for (Aggregate* aggregate : aggregates_) {
    aggregate->tally.clear();
    if (aggregate->filter != nullptr) aggregate->filter->forget();
    if (aggregate->transition != nullptr) aggregate->transition->clear();
  }
  MemoryContextReset(memory_.context());
  next_group_ = 0;
  second_ = false;
}

}  // namespace ubtree
