// The aggregate scan as the executor and EXPLAIN see it.
#include "aggregate/run.h"

namespace ubtree {
namespace {

struct AggregateNode {
  CustomScanState base;
  Relation index;
  AggregateRun* run;  // from the first row asked for
  SharedFrontier* frontier;
  bool finished;
  bool rescanned;
};

AggregateNode& node_of(CustomScanState* state) { return *reinterpret_cast<AggregateNode*>(state); }

void begin_node(CustomScanState* state, EState* executor, int flags) {
  if ((flags & EXEC_FLAG_EXPLAIN_ONLY) != 0) return;
  const Index table = reinterpret_cast<Scan*>(state->ss.ps.plan)->scanrelid;
  const Oid index = AggregatePlan(state->ss.ps.plan).index();
  node_of(state).index = index_open(index, exec_rt_fetch(table, executor)->rellockmode);
  if (ReindexIsProcessingIndex(index)) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("cannot access index \"%s\" while it is being reindexed", get_rel_name(index)));
  }
}

void close_run(AggregateNode& node) {
  if (node.run != nullptr) std::exchange(node.run, nullptr)->close();
}

// A query may have a scan for each of thousands of partitions, so one that has ended gives its
// memory back, unless it is known to be rescanned.
TupleTableSlot* next_row(CustomScanState* state) {
  AggregateNode& node = node_of(state);
  TupleTableSlot* slot = state->ss.ps.ps_ResultTupleSlot;
  if (node.finished) return slot;
  if (node.run == nullptr) {
    MemoryContext outer =
        MemoryContextSwitchTo(new_context("ubtree aggregate", state->ss.ps.state->es_query_cxt));
    node.run = ContextAllocator().make<AggregateRun>(state->ss, node.index);
    MemoryContextSwitchTo(outer);
  }
  node.finished = !node.run->next(node.frontier, slot);
  if (node.finished && !node.rescanned) close_run(node);
  return slot;
}

void rescan_node(CustomScanState* state) {
  AggregateNode& node = node_of(state);
  node.rescanned |= node.finished;
  node.finished = false;
  if (node.run != nullptr) node.run->restart();
}

void end_node(CustomScanState* state) {
  close_run(node_of(state));
  if (node_of(state).index != nullptr) index_close(node_of(state).index, NoLock);
}

void explain_conditions(const char* label, std::span<Expr* const> conditions, List* context,
                        ExplainState* explain) {
  if (conditions.empty()) return;
  List* all = NIL;
  for (Expr* condition : conditions) all = lappend(all, condition);
  auto* conjunction = reinterpret_cast<Node*>(make_ands_explicit(all));
  ExplainPropertyText(label, deparse_expression(conjunction, context, explain->verbose, false),
                      explain);
}

void explain_node(CustomScanState* state, List* ancestors, ExplainState* explain) {
  const AggregatePlan plan(state->ss.ps.plan);
  const char* index = get_rel_name(plan.index());
  ExplainPropertyText("Index Name",
                      explain->format == EXPLAIN_FORMAT_TEXT ? quote_identifier(index) : index,
                      explain);
  List* context = set_deparse_context_plan(explain->deparse_cxt, state->ss.ps.plan, ancestors);
  explain_conditions("Index Cond", plan.conditions(), context, explain);
  explain_conditions("Filter", plan.other_conditions(), context, explain);

  const Instrumentation* counts = state->ss.ps.instrument;
  if (!explain->analyze || counts == nullptr) return;
  if (counts->nfiltered1 > 0) {
    ExplainPropertyFloat("Rows Removed by Filter", nullptr,
                         counts->nfiltered1 / std::max(1.0, counts->nloops), 0, explain);
  }
  ExplainPropertyFloat("Leaves Read", nullptr, counts->nfiltered2, 0, explain);
  ExplainPropertyFloat("Heap Fetches", nullptr, counts->ntuples2, 0, explain);
}

void share_frontier(CustomScanState* state, ParallelContext* /*context*/, void* memory) {
  node_of(state).frontier = new (memory) SharedFrontier;
}

const CustomExecMethods kExecMethods = []() noexcept {
  CustomExecMethods methods{};
  methods.CustomName = kAggregateScanName;
  methods.BeginCustomScan = begin_node;
  methods.ExecCustomScan = next_row;
  methods.EndCustomScan = end_node;
  methods.ReScanCustomScan = rescan_node;
  methods.EstimateDSMCustomScan = [](auto... /*unused*/) { return sizeof(SharedFrontier); };
  methods.InitializeDSMCustomScan = share_frontier;
  methods.ReInitializeDSMCustomScan = share_frontier;
  methods.InitializeWorkerCustomScan = [](CustomScanState* state, shm_toc*, void* memory) {
    node_of(state).frontier = static_cast<SharedFrontier*>(memory);
  };
  methods.ExplainCustomScan = explain_node;
  return methods;
}();

Node* create_node(CustomScan* /*plan*/) {
  auto* node = static_cast<AggregateNode*>(palloc0(sizeof(AggregateNode)));
  NodeSetTag(node, T_CustomScanState);
  node->base.methods = &kExecMethods;
  return reinterpret_cast<Node*>(node);
}

}  // namespace

const CustomScanMethods kAggregateScanMethods{kAggregateScanName, create_node};

}  // namespace ubtree
