#pragma once

#include "aggregate/aggregator.h"
#include "aggregate/plan.h"
#include "aggregate/visibility.h"
#include "scan/search.h"

namespace ubtree {

// An aggregate scan at work: from the plan's conditions to the rows that its Aggregator gets.
//
// It counts in the node's Instrumentation, which the server adds up over parallel workers: heap
// fetches in ntuples2, rows that fail a condition in nfiltered1, and leaves in nfiltered2.
class AggregateRun {
 public:
  // Takes over the current memory context.
  AggregateRun(ScanState& node, Relation index);

  // The frontier is null unless the scan is shared among workers. Returns false at the end.
  bool next(SharedFrontier* frontier, TupleTableSlot* slot);

  void restart();
  void close();

 private:
  enum class Phase : uint8_t { kNotStarted, kReading, kHandingOut, kHandingOutLast };

  List* mapped_targets();
  void build_keys();
  void start(SharedFrontier* frontier);
  bool produce(TupleTableSlot* slot);
  bool read_leaf();
  void test_unproven(PlaceSet& rows);
  void settle_doubts(PlaceSet& rows);
  void test(std::span<Predicate* const> predicates, PlaceSet& rows);

  ScanState* node_;
  AggregatePlan plan_;
  ContextAllocator allocator_;
  ColumnMapper mapper_;
  OpenIndex index_;
  Search search_;
  Visibility visibility_;
  DeadEntries dead_;
  DeadEntries* pruning_;  // null if no entry can be removed
  Batch batch_;
  Aggregator aggregator_;
  Vector<Predicate*> rechecks_;  // once a search has needed them
  Vector<Predicate*> filters_;

  ScanKey keys_ = nullptr;
  int key_count_ = 0;
  IndexRuntimeKeyInfo* runtime_keys_ = nullptr;
  int runtime_key_count_ = 0;
  MemoryContext key_memory_ = nullptr;
  Phase phase_ = Phase::kNotStarted;
};

}  // namespace ubtree
