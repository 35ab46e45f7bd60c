// Whether an index can serve an aggregate scan, and at what cost.
#include "aggregate/scan_path.h"

#include "aggregate/aggregator.h"
#include "aggregate/estimates.h"
#include "aggregate/plan.h"
#include "planner/planned_index.h"

namespace ubtree {
namespace {

// What a row costs, in operator calls: in a loop over packed numbers, and to be decoded.
constexpr double kKernelOperators = 0.1;
constexpr double kDecodingOperators = 1;

// What a group costs, in tuples. It is hashed and stored here and again above, so the scan gains
// nothing where groups have only a row or two.
constexpr double kTuplesPerGroup = 6;

// The server has matched the conditions already, but may have dropped the path for a cheaper one.
const IndexPath* match_conditions(PlannerInfo* root, IndexOptInfo& index) {
  if (const IndexPath* kept = kept_path(index)) return kept;
  const bool has_bitmaps = std::exchange(index.amhasgetbitmap, false);
  const IndexPath* path = plain_path(root, *index.rel, index);
  index.amhasgetbitmap = has_bitmaps;
  return path;
}

// The server knows no index-only scan of a column that is an expression.
const IndexPath* index_only_path(PlannerInfo* root, IndexOptInfo& index) {
  const IndexPath* path = match_conditions(root, index);
  if (path != nullptr && path->path.pathtype == T_IndexOnlyScan && path->indexorderbys == NIL) {
    return path;
  }
  return create_index_path(root, &index, path != nullptr ? path->indexclauses : NIL, NIL, NIL, NIL,
                           ForwardScanDirection, true, nullptr, 1, false);
}

// In the order of their security levels, and then of their costs. Those that hold for all rows or
// none are left to a node above.
List* other_conditions(PlannerInfo* root, const IndexOptInfo& index, List* index_clauses) {
  const auto rank = [&](RestrictInfo* clause) {
    QualCost cost;
    cost_qual_eval_node(&cost, reinterpret_cast<Node*>(clause), root);
    return std::pair(clause->security_level, cost.per_tuple);
  };
  List* others = NIL;
  for (RestrictInfo* clause : items<RestrictInfo>(index.indrestrictinfo)) {
    if (clause->pseudoconstant || is_redundant_with_indexclauses(clause, index_clauses)) continue;
    int place = list_length(others);
    while (place > 0 && rank(clause) < rank(nth<RestrictInfo>(others, place - 1))) --place;
    others = list_insert_nth(others, place, clause);
  }
  return extract_actual_clauses(others, false);
}

// A path's private list is the IndexOptInfo, and its IndexClauses.
Plan* plan_scan(PlannerInfo* root, RelOptInfo* /*table*/, CustomPath* path, List* targets,
                List* /*clauses*/, List* /*children*/) {
  const IndexOptInfo& index = *nth<IndexOptInfo>(path->custom_private, 0);
  List* index_clauses = nth<List>(path->custom_private, 1);
  List* conditions = NIL;
  List* columns = NIL;
  for (const IndexClause* clause : items<IndexClause>(index_clauses)) {
    for (const RestrictInfo* qual : items<RestrictInfo>(clause->indexquals)) {
      conditions = lappend(conditions, qual->clause);
      columns = lappend_int(columns, clause->indexcol);
    }
  }
  const List* others = other_conditions(root, index, index_clauses);
  return &AggregatePlan::make(index, targets, conditions, columns, others)->scan.plan;
}

const CustomPathMethods kPathMethods{kAggregateScanName, plan_scan, nullptr};

// The mapped outputs, if the index has all that they and the conditions need.
std::optional<List*> map_outputs(const IndexOptInfo& index, const PathTarget& target) {
  ColumnMapper mapper(column_targets(index), index.ncolumns);
  List* outputs = NIL;
  for (Expr* output : items<Expr>(target.exprs)) outputs = lappend(outputs, mapper.map(output));
  for (const RestrictInfo* clause : items<RestrictInfo>(index.indrestrictinfo)) {
    if (!clause->pseudoconstant) mapper.map(clause->clause);
  }
  return mapper.sufficed() ? std::optional(outputs) : std::nullopt;
}

Cost cost_of_evaluating(PlannerInfo* root, Expr* expression) {
  QualCost cost;
  cost_qual_eval_node(&cost, reinterpret_cast<Node*>(expression), root);
  return cost.per_tuple + kDecodingOperators * cpu_operator_cost;
}

// The server's estimate, unless the keys' buckets are fewer.
double count_groups(PlannerInfo* root, const IndexOptInfo& index, const Schema& schema,
                    const PathTarget& target, const List* outputs, double estimate) {
  if (estimate <= 1) return estimate;
  double buckets = 1;
  List* other_keys = NIL;
  int keys = 0;
  for (int i = 0; i < list_length(outputs); ++i) {
    if (IsA(nth(outputs, i), Aggref)) continue;
    ++keys;
    const std::optional<double> count = count_buckets(root, index, schema, nth<Expr>(outputs, i));
    buckets *= count.value_or(1);
    if (!count) other_keys = lappend(other_keys, nth(target.exprs, i));
  }
  if (list_length(other_keys) == keys) return estimate;
  return std::min(
      estimate, buckets * estimate_num_groups(root, other_keys, index.rel->rows, nullptr, nullptr));
}

// With few groups, a Memo spares most evaluations of the keys.
Cost cost_per_row(PlannerInfo* root, const Schema& schema, const List* outputs, bool few_groups) {
  const Cost kernel = kKernelOperators * cpu_operator_cost;
  ContextAllocator allocator;
  Cost cost = 0;
  for (Expr* output : items<Expr>(outputs)) {
    if (!IsA(output, Aggref)) {
      cost += few_groups ? kernel : cost_of_evaluating(root, output);
      continue;
    }
    const Aggref& call = *castNode(Aggref, output);
    Expr* argument = argument_of(call);
    if (call.aggfilter != nullptr) cost += cost_of_evaluating(root, call.aggfilter);
    cost += Tally(call, argument, schema, allocator, allocator).possible()
                ? kernel
                : cost_of_evaluating(root, argument) + cpu_operator_cost;
  }
  return cost;
}

// What an index-only scan spends on pages, and apart from that what the aggregate scan does on
// rows.
struct ScanCost {
  Cost pages;
  Cost rows;
};

ScanCost cost_of_scan(PlannerInfo* root, const IndexPath& path, const Schema& schema,
                      const List* outputs, double groups) {
  const IndexOptInfo& index = *path.indexinfo;
  const RelOptInfo& table = *index.rel;
  const double entries = std::max(1.0, path.indexselectivity * table.tuples);
  int quals = 0;
  for (const IndexClause* clause : items<IndexClause>(path.indexclauses)) {
    quals += list_length(clause->indexquals);
  }
  QualCost others;
  cost_qual_eval(&others, other_conditions(root, index, path.indexclauses), root);

  const QualCost& target = path.path.pathtarget->cost;
  const Cost plain_rows =
      entries * (cost_per_entry(path, quals) + cpu_tuple_cost + others.per_tuple) + target.startup +
      target.per_tuple * path.path.rows;
  return {std::max(path.path.startup_cost, path.path.total_cost - plain_rows),
          entries * (others.per_tuple + (1 - table.allvisfrac) * cpu_tuple_cost) +
              table.rows * cost_per_row(root, schema, outputs, 16 * groups < table.rows)};
}

Path* make_scan_path(const IndexPath& base, PathTarget* target, double groups, ScanCost cost,
                     int workers) {
  CustomPath* scan = makeNode(CustomPath);
  scan->methods = &kPathMethods;
  scan->custom_private = lappend(lappend(NIL, base.indexinfo), base.indexclauses);

  // The leader's share is the one that the server assumes.
  const double leader = parallel_leader_participation ? std::max(0.0, 1 - 0.3 * workers) : 0;
  const double participants = workers == 0 ? 1 : workers + leader;
  Path& path = scan->path;
  path.pathtype = T_CustomScan;
  path.parent = base.indexinfo->rel;
  path.pathtarget = target;
  path.parallel_aware = workers > 0;
  path.parallel_safe = path.parent->consider_parallel;
  path.parallel_workers = workers;
  path.rows = std::min(groups, clamp_row_est(path.parent->rows / participants));
  path.startup_cost = cost.pages + cost.rows / participants;
  path.total_cost =
      path.startup_cost + path.rows * (groups > 1 ? kTuplesPerGroup : 1) * cpu_tuple_cost;
  return &path;
}

}  // namespace

ScanPaths aggregate_scan_paths(PlannerInfo* root, RelOptInfo& table, PathTarget* target,
                               double estimated_groups, bool may_share) {
  ScanPaths best;
  if (table.rtekind != RTE_RELATION || table.lateral_relids != nullptr ||
      planner_rt_fetch(table.relid, root)->tablesample != nullptr) {
    return best;
  }
  for (IndexOptInfo* index : items<IndexOptInfo>(table.indexlist)) {
    if (!is_ours(*index) || (index->indpred != NIL && !index->predOK)) continue;
    const std::optional<List*> outputs = map_outputs(*index, *target);
    if (!outputs) continue;
    const IndexPath& base = *index_only_path(root, *index);
    if (std::ranges::any_of(items<IndexClause>(base.indexclauses), [&](const IndexClause* clause) {
          return !keeps_values(*index, clause->indexcol);
        })) {
      continue;
    }

    const Schema schema = schema_of(*index);
    const double groups = count_groups(root, *index, schema, *target, *outputs, estimated_groups);
    const ScanCost cost = cost_of_scan(root, base, schema, *outputs, groups);
    Path* whole = make_scan_path(base, target, groups, cost, 0);
    if (best.whole != nullptr && best.whole->total_cost <= whole->total_cost) continue;
    const int workers =
        may_share ? compute_parallel_worker(&table, -1, base.indexselectivity * index->pages,
                                            max_parallel_workers_per_gather)
                  : 0;
    best = {whole, workers > 0 ? make_scan_path(base, target, groups, cost, workers) : nullptr};
  }
  return best;
}

}  // namespace ubtree
