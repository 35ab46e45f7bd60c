#include "aggregate/run.h"

namespace ubtree {
namespace {

// The condition with the bare column on its left, as ExecIndexBuildScanKeys wants it.
Expr* as_index_qual(Expr* condition, int column) {
  auto* indexed = reinterpret_cast<Expr*>(
      makeVar(INDEX_VAR, static_cast<AttrNumber>(column + 1), InvalidOid, -1, InvalidOid, 0));
  const auto copy = [&]<typename Clause>(Clause* original) {
    return &(*static_cast<Clause*>(palloc(sizeof(Clause))) = *original);
  };
  const auto with_arguments = [&](auto* clause) {
    clause->args = lappend(lappend(NIL, indexed), lsecond(clause->args));
    return &clause->xpr;
  };
  if (IsA(condition, OpExpr)) return with_arguments(copy(castNode(OpExpr, condition)));
  if (IsA(condition, ScalarArrayOpExpr)) {
    return with_arguments(copy(castNode(ScalarArrayOpExpr, condition)));
  }
  NullTest* test = copy(castNode(NullTest, condition));
  test->arg = indexed;
  return &test->xpr;
}

}  // namespace

AggregateRun::AggregateRun(ScanState& node, Relation index)
    : node_(&node),
      plan_(node.ps.plan),
      mapper_(plan_.scan_targets(), plan_.columns(), &node.ps),
      index_(index, allocator_),
      search_(index_, allocator_),
      visibility_(node.ss_currentRelation, index, node.ps.state->es_snapshot, allocator_),
      dead_(index_, allocator_),
      pruning_(dead_.open(node.ss_currentRelation) ? &dead_ : nullptr),
      batch_(index_, node, allocator_),
      aggregator_(mapped_targets(), batch_, &node.ps, allocator_),
      rechecks_(allocator_),
      filters_(allocator_) {
  for (Expr* condition : plan_.other_conditions()) {
    filters_.push_back(
        allocator_.make<Predicate>(mapper_.map(condition), batch_, &node.ps, allocator_));
  }
  build_keys();
  index_.pager().read_under(node.ps.state->es_snapshot);
}

List* AggregateRun::mapped_targets() {
  List* mapped = NIL;
  for (const TargetEntry* target : items<TargetEntry>(plan_.targets())) {
    mapped = lappend(mapped, mapper_.map(target->expr));
  }
  return mapped;
}

void AggregateRun::build_keys() {
  List* quals = NIL;
  for (size_t i = 0; Expr * condition : plan_.conditions()) {
    quals = lappend(quals, as_index_qual(mapper_.map(condition), plan_.column_of_condition(i++)));
  }
  ExecIndexBuildScanKeys(&node_->ps, index_.relation(), quals, false, &keys_, &key_count_,
                         &runtime_keys_, &runtime_key_count_, nullptr, nullptr);
  if (runtime_key_count_ > 0) key_memory_ = new_context("ubtree key values", allocator_.context());
}

void AggregateRun::start(SharedFrontier* frontier) {
  if (runtime_key_count_ > 0) {
    ExprContext* context = node_->ps.ps_ExprContext;
    MemoryContextReset(key_memory_);
    std::swap(context->ecxt_per_tuple_memory, key_memory_);
    ExecIndexEvalRuntimeKeys(context, runtime_keys_, runtime_key_count_);
    std::swap(context->ecxt_per_tuple_memory, key_memory_);
  }
  pgstat_count_index_scan(index_.relation());
  search_.start({keys_, static_cast<size_t>(key_count_)}, {nullptr, nullptr, frontier, pruning_});
  if (search_.repeats()) elog(ERROR, "an aggregate scan cannot follow a condition on parts");

  if ((search_.recheck() || search_.has_doubts()) && rechecks_.empty()) {
    MemoryContext outer = MemoryContextSwitchTo(allocator_.context());
    for (Expr* condition : plan_.conditions()) {
      rechecks_.push_back(
          allocator_.make<Predicate>(mapper_.map(condition), batch_, &node_->ps, allocator_));
    }
    MemoryContextSwitchTo(outer);
  }
}

bool AggregateRun::read_leaf() {
  const LockedPage page = search_.lock_leaf();
  if (!page) return false;
  PlaceSet rows = search_.matches();
  if (!visibility_.screen(search_.tree().leaf(page), rows)) {
    index_.pager().corrupt(page.number, "An entry lies outside the extent of its column.");
  }
  batch_.copy(page);
  index_.pager().unlock(page);

  pgstat_count_index_tuples(index_.relation(), rows.count());
  const size_t fetches = visibility_.settle(rows, pruning_);
  InstrCountTuples2(node_, fetches);
  InstrCountFiltered2(node_, 1);
  if (search_.can_prove() && !search_.has_doubts()) {
    test_unproven(rows);
  } else if (search_.recheck()) {
    test(rechecks_, rows);
  } else if (search_.has_doubts()) {
    settle_doubts(rows);
  }
  test(filters_, rows);
  if (!rows.empty()) aggregator_.add(rows);
  return true;
}

void AggregateRun::test_unproven(PlaceSet& rows) {
  const Prover& prover = search_.prover();
  PlaceSet unproven = rows.cleared();
  rows.for_each([&](size_t place) {
    if (prover.proves(batch_.entry(*prover.attribute, place))) return;
    rows.reset(place);
    unproven.set(place);
  });
  test(rechecks_, unproven);
  rows |= unproven;
}

void AggregateRun::settle_doubts(PlaceSet& rows) {
  PlaceSet undecided = rows.cleared();
  for (const Doubts* doubts : search_.doubts()) {
    const Schema::Attribute& attribute = doubts->attribute();
    if (!doubts->concern(batch_.leaf().column(attribute.first_slot).extent())) continue;
    rows.for_each([&](size_t place) {
      batch_.start_row(place, 0);
      const Doubts::Verdict verdict = doubts->judge(batch_.entry(attribute, place));
      if (verdict != Doubts::Verdict::kMeets) rows.reset(place);
      if (verdict == Doubts::Verdict::kUnknown) undecided.set(place);
    });
  }
  test(rechecks_, undecided);
  rows |= undecided;
}

// A condition sees only the rows that have passed those before it, as row-level security demands.
void AggregateRun::test(std::span<Predicate* const> predicates, PlaceSet& rows) {
  if (predicates.empty()) return;
  const size_t before = rows.count();
  for (Predicate* predicate : predicates) predicate->apply(batch_, rows);
  InstrCountFiltered1(node_, before - rows.count());
}

bool AggregateRun::next(SharedFrontier* frontier, TupleTableSlot* slot) {
  if (phase_ == Phase::kNotStarted) {
    start(frontier);
    phase_ = Phase::kReading;
  }
  MemoryContext outer = MemoryContextSwitchTo(node_->ps.ps_ExprContext->ecxt_per_tuple_memory);
  const bool found = produce(slot);
  MemoryContextSwitchTo(outer);
  return found;
}

bool AggregateRun::produce(TupleTableSlot* slot) {
  for (;;) {
    while (phase_ == Phase::kReading) {
      if (!read_leaf()) {
        visibility_.release();
        dead_.finish();
        phase_ = Phase::kHandingOutLast;
      } else if (aggregator_.full()) {
        phase_ = Phase::kHandingOut;
      }
    }
    ResetExprContext(node_->ps.ps_ExprContext);
    if (aggregator_.next(slot)) return true;
    if (phase_ == Phase::kHandingOutLast) return false;
    phase_ = Phase::kReading;
  }
}

void AggregateRun::restart() {
  dead_.finish();
  aggregator_.clear();
  for (Predicate* predicate : rechecks_) predicate->forget();
  for (Predicate* predicate : filters_) predicate->forget();
  phase_ = Phase::kNotStarted;
}

void AggregateRun::close() {
  dead_.finish();
  visibility_.release();
  MemoryContextDelete(allocator_.context());
}

}  // namespace ubtree
