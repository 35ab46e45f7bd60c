#pragma once

#include "aggregate/predicate.h"
#include "aggregate/tally.h"
#include "aggregate/transition.h"

namespace ubtree {

// Turns the rows of leaves into rows of keys and partial states, for the server to combine.
//
// A group may come more than once: whenever work_mem is full, all are handed out and forgotten. And
// an aggregate that its Tally could do for some leaves only has a second state, in a second row.
class Aggregator {
 public:
  // The outputs are mapped group keys and partial Aggrefs. Uses the allocator's memory context.
  Aggregator(List* outputs, Batch& batch, PlanState* node, ContextAllocator& allocator);

  // Requires some rows.
  void add(const PlaceSet& rows);

  bool full() const;

  // Stores the next row. Once there is none, it is empty again.
  bool next(TupleTableSlot* slot);

  void clear();

 private:
  struct Aggregate {
    Aggregate(const Aggref& of, Expr* mapped, const Schema& schema, Allocator& allocator,
              Allocator& memory)
        : call(&of), argument(mapped), tally(of, mapped, schema, allocator, memory) {}

    const Aggref* call;
    Expr* argument;
    Tally tally;
    Predicate* filter = nullptr;
    Transition* transition = nullptr;  // once it has been needed
  };

  void add_to(Aggregate& aggregate, const PlaceSet& rows, const Grouping& grouping);
  NullableDatum state_of(Aggregate& aggregate, uint32 group, bool second) const;
  bool has_second_row(uint32 group) const;

  List* outputs_;
  Batch* batch_;
  PlanState* node_;
  ContextAllocator* allocator_;
  ContextAllocator memory_;  // of all that grows with the groups
  Groups groups_;
  Vector<Aggregate*> aggregates_;
  uint32 next_group_ = 0;
  bool second_ = false;
};

// The argument of an aggregate that function_of() knows, or null for count(*).
Expr* argument_of(const Aggref& call);

}  // namespace ubtree
