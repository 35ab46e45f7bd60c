#pragma once

#include "aggregate/groups.h"

namespace ubtree {

// One aggregate of all groups, by the server's own expression and transition function.
class Transition {
 public:
  // The argument is mapped. The states go into `memory`.
  Transition(const Aggref& call, Expr* argument, PlanState* node, ContextAllocator& memory);

  void add(Batch& batch, const PlaceSet& rows, const Grouping& grouping, size_t groups);

  bool has_rows(uint32 group) const { return group < states_.size() && states_[group].started; }

  // Serialized, if the aggregate's is of type internal.
  NullableDatum state(uint32 group);

  // To be called before `memory` is reset.
  void clear() { states_.release(); }

 private:
  struct State {
    Datum value;
    bool null;
    bool started;
  };

  FunctionCallInfo prepare_call(Oid function, int arguments, Oid collation);
  void advance(State& state, Datum value);
  Datum kept(Datum value) const;

  Expression argument_;
  MemoryContext memory_;
  AggState* caller_;  // only to tell the functions where states live
  FunctionCallInfo step_;
  FunctionCallInfo serialize_ = nullptr;
  NullableDatum initial_{0, true};
  int16 length_ = 0;
  bool by_value_ = false;
  Vector<State> states_;
};

}  // namespace ubtree
