#include "aggregate/transition.h"

namespace ubtree {

Transition::Transition(const Aggref& call, Expr* argument, PlanState* node,
                       ContextAllocator& memory)
    : argument_(argument, node),
      memory_(memory.context()),
      caller_(makeNode(AggState)),
      states_(memory) {
  caller_->curaggcontext = makeNode(ExprContext);
  caller_->curaggcontext->ecxt_per_tuple_memory = memory_;
  get_typlenbyval(call.aggtranstype, &length_, &by_value_);

  HeapTuple tuple = SearchSysCache1(AGGFNOID, ObjectIdGetDatum(call.aggfnoid));
  if (!HeapTupleIsValid(tuple)) elog(ERROR, "cache lookup failed for aggregate %u", call.aggfnoid);
  const auto* form = reinterpret_cast<Form_pg_aggregate>(GETSTRUCT(tuple));
  step_ = prepare_call(form->aggtransfn, 2, call.inputcollid);
  if (OidIsValid(form->aggserialfn)) serialize_ = prepare_call(form->aggserialfn, 1, InvalidOid);

  const Datum spelled =
      SysCacheGetAttr(AGGFNOID, tuple, Anum_pg_aggregate_agginitval, &initial_.isnull);
  if (!initial_.isnull) {
    Oid input = InvalidOid;
    Oid parameter = InvalidOid;
    getTypeInputInfo(call.aggtranstype, &input, &parameter);
    initial_.value = OidInputFunctionCall(input, TextDatumGetCString(spelled), parameter, -1);
  }
  ReleaseSysCache(tuple);
}

FunctionCallInfo Transition::prepare_call(Oid function, int arguments, Oid collation) {
  auto* info = static_cast<FmgrInfo*>(palloc(sizeof(FmgrInfo)));
  fmgr_info(function, info);
  auto* call = static_cast<FunctionCallInfo>(palloc0(SizeForFunctionCallInfo(arguments)));
  InitFunctionCallInfoData(*call, info, arguments, collation, reinterpret_cast<Node*>(caller_),
                           nullptr);
  return call;
}

Datum Transition::kept(Datum value) const {
  MemoryContext outer = MemoryContextSwitchTo(memory_);
  value = datumCopy(value, by_value_, length_);
  MemoryContextSwitchTo(outer);
  return value;
}

// All the aggregates that the scan computes ignore NULL.
void Transition::add(Batch& batch, const PlaceSet& rows, const Grouping& grouping, size_t groups) {
  while (states_.size() < groups) states_.push_back({0, true, false});
  rows.for_each([&](size_t place) {
    batch.start_row(place, argument_.columns);
    const NullableDatum argument = batch.evaluate(argument_);
    if (!argument.isnull) advance(states_[grouping.of(place)], argument.value);
  });
}

void Transition::advance(State& state, Datum value) {
  if (!state.started) {
    state = {initial_.isnull ? 0 : kept(initial_.value), initial_.isnull, true};
    if (state.null && step_->flinfo->fn_strict) {
      state = {kept(value), false, true};
      return;
    }
  }
  step_->args[0] = {state.value, state.null};
  step_->args[1] = {value, false};
  Datum result = FunctionCallInvoke(step_);
  if (!by_value_ && result != state.value) {
    result = kept(result);
    if (!state.null) pfree(DatumGetPointer(state.value));
  }
  state = {result, false, true};
}

NullableDatum Transition::state(uint32 group) {
  if (!has_rows(group)) return {0, true};
  if (serialize_ == nullptr) return {states_[group].value, false};
  serialize_->args[0] = {states_[group].value, false};
  return {FunctionCallInvoke(serialize_), false};
}

}  // namespace ubtree
