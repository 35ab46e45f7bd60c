// Offers the planner a Finalize Aggregate above aggregate scans: one of a table, or an Append of
// one for each partition. The server's own node then sees to HAVING, to expressions of aggregates,
// to the rights on them, and to groups that do not fit in memory.
#include "aggregate/entry_points.h"
#include "aggregate/plan.h"
#include "aggregate/scan_path.h"
#include "aggregate/tally.h"
#include "planner/planned_index.h"
#include "server/compat.h"

namespace ubtree {
namespace {

bool enable_aggregates = true;
create_upper_paths_hook_type next_upper_hook = nullptr;

bool has_our_index(PlannerInfo* root) {
  for (const RelOptInfo* table : std::span(root->simple_rel_array, root->simple_rel_array_size)) {
    for (const IndexOptInfo* index :
         items<IndexOptInfo>(table != nullptr ? table->indexlist : NIL)) {
      if (is_ours(*index)) return true;
    }
  }
  return false;
}

// What the server's partial aggregation would put out. Null if the scan is not for such a query.
PathTarget* partial_target(PlannerInfo* root, const PathTarget& grouped, Node* having) {
  PathTarget* target = create_empty_pathtarget();
  List* others = lappend(NIL, having);
  for (int i = 0; Expr * expression : items<Expr>(grouped.exprs)) {
    const Index reference = grouped.sortgrouprefs != nullptr ? grouped.sortgrouprefs[i++] : 0;
    if (reference != 0 &&
        get_sortgroupref_clause_noerr(reference, compat::group_clause(root)) != nullptr) {
      add_column_to_pathtarget(target, expression, reference);
    } else {
      others = lappend(others, expression);
    }
  }
  add_new_columns_to_pathtarget(
      target,
      pull_var_clause(reinterpret_cast<Node*>(others),
                      PVC_INCLUDE_AGGREGATES | PVC_RECURSE_WINDOWFUNCS | PVC_INCLUDE_PLACEHOLDERS));
  for (int i = 0; i < list_length(target->exprs); ++i) {
    Node* output = nth(target->exprs, i);
    if (IsA(output, GroupingFunc) || expression_returns_set(output)) return nullptr;
    if (!IsA(output, Aggref)) continue;
    if (!function_of(*castNode(Aggref, output))) return nullptr;
    Aggref* partial = makeNode(Aggref);
    *partial = *castNode(Aggref, output);
    mark_partial_aggref(partial, AGGSPLIT_INITIAL_SERIAL);
    list_nth_cell(target->exprs, i)->ptr_value = partial;
  }
  if (contain_volatile_functions(reinterpret_cast<Node*>(target->exprs))) return nullptr;
  return set_pathtarget_cost_width(root, target);
}

PathTarget* translated(PlannerInfo* root, PathTarget* target, AppendRelInfo* child) {
  target = copy_pathtarget(target);
  target->exprs = reinterpret_cast<List*>(
      adjust_appendrel_attrs(root, reinterpret_cast<Node*>(target->exprs), 1, &child));
  return target;
}

class AggregatePlanner {
 public:
  AggregatePlanner(PlannerInfo* root, RelOptInfo& input, RelOptInfo& output,
                   const GroupPathExtraData& extra, PathTarget* partial)
      : root_(root),
        input_(&input),
        output_(&output),
        extra_(&extra),
        partial_(partial),
        clause_(compat::group_clause(root)),
        may_share_(input.consider_parallel && output.consider_parallel) {}

  void add_paths();

 private:
  // A table with no children, and the targets in terms of its columns.
  struct Member {
    RelOptInfo* table;
    PathTarget* input;
    PathTarget* partial;
    ScanPaths scans;
  };

  double groups_in(const RelOptInfo& table, const PathTarget& partial) const;
  void add_members(RelOptInfo& table, PathTarget* input, PathTarget* partial);
  Path* aggregate_plainly(const Member& member, Path* rows) const;
  Path* append_members(bool shared) const;
  void finalize(Path* partial) const;
  AggStrategy unsorted_strategy() const;

  PlannerInfo* root_;
  RelOptInfo* input_;
  RelOptInfo* output_;
  const GroupPathExtraData* extra_;
  PathTarget* partial_;
  List* clause_;
  bool may_share_;
  double groups_ = 1;
  ContextAllocator allocator_;
  Vector<Member> members_{allocator_};
};

double AggregatePlanner::groups_in(const RelOptInfo& table, const PathTarget& partial) const {
  if (clause_ == NIL) return 1;
  List* keys = NIL;
  for (int i = 0; Expr * output : items<Expr>(partial.exprs)) {
    if (partial.sortgrouprefs[i++] != 0) keys = lappend(keys, output);
  }
  return estimate_num_groups(root_, keys, table.rows, nullptr, nullptr);
}

void AggregatePlanner::add_members(RelOptInfo& table, PathTarget* input, PathTarget* partial) {
  if (!planner_rt_fetch(table.relid, root_)->inh) {
    const double groups = &table == input_ ? groups_ : groups_in(table, *partial);
    members_.push_back({&table, input, partial,
                        aggregate_scan_paths(root_, table, partial, groups,
                                             may_share_ && table.consider_parallel)});
    return;
  }
  for (AppendRelInfo* link : items<AppendRelInfo>(root_->append_rel_list)) {
    if (link->parent_relid != table.relid) continue;
    RelOptInfo* child = root_->simple_rel_array[link->child_relid];
    if (child == nullptr || IS_DUMMY_REL(child)) continue;
    add_members(*child, translated(root_, input, link), translated(root_, partial, link));
  }
}

// From 16 on, keys that are constant are left out of the clause, which can leave none.
AggStrategy AggregatePlanner::unsorted_strategy() const {
  if (root_->parse->groupClause == NIL) return AGG_PLAIN;
  return clause_ != NIL && (extra_->flags & GROUPING_CAN_USE_HASH) != 0 ? AGG_HASHED : AGG_SORTED;
}

// For a partition that has no index to serve, or a better plan. Null if there is no such way.
Path* AggregatePlanner::aggregate_plainly(const Member& member, Path* rows) const {
  if (rows == nullptr || rows->param_info != nullptr) return nullptr;
  if (unsorted_strategy() == AGG_SORTED && clause_ != NIL) return nullptr;
  AggClauseCosts costs{};
  get_agg_clause_costs(root_, AGGSPLIT_INITIAL_SERIAL, &costs);
  Path* projected = &create_projection_path(root_, member.table, rows, member.input)->path;
  const double groups = std::min(rows->rows, groups_in(*member.table, *member.partial));
  return &create_agg_path(root_, member.table, projected, member.partial, unsorted_strategy(),
                          AGGSPLIT_INITIAL_SERIAL, clause_, NIL, &costs, groups)
              ->path;
}

Path* cheaper(Path* first, Path* second) {
  if (first == nullptr || second == nullptr) return first != nullptr ? first : second;
  return compare_path_costs(first, second, TOTAL_COST) <= 0 ? first : second;
}

// The Append belongs to the partitioned table, so that partitions are pruned at run time too.
Path* AggregatePlanner::append_members(bool shared) const {
  List* whole_paths = NIL;
  List* shared_paths = NIL;
  int workers = static_cast<int>(std::bit_width(members_.size()));
  for (const Member& member : members_) {
    const RelOptInfo& table = *member.table;
    Path* whole = cheaper(member.scans.whole, aggregate_plainly(member, table.cheapest_total_path));
    Path* part = nullptr;
    if (shared) {
      Path* rows = table.partial_pathlist != NIL ? nth<Path>(table.partial_pathlist, 0) : nullptr;
      part = cheaper(member.scans.shared, aggregate_plainly(member, rows));
      if (whole != nullptr && !whole->parallel_safe) whole = nullptr;
    }
    Path* best = cheaper(whole, part);
    if (best == nullptr) return nullptr;
    List*& paths = best == whole ? whole_paths : shared_paths;
    paths = lappend(paths, best);
    workers = std::max(workers, best->parallel_workers);
  }
  workers = shared ? std::min(workers, max_parallel_workers_per_gather) : 0;
  Path& append = create_append_path(root_, input_, whole_paths, shared_paths, NIL, nullptr, workers,
                                    shared, -1)
                     ->path;
  append.pathtarget = partial_;
  return &append;
}

void AggregatePlanner::finalize(Path* partial) const {
  if (partial == nullptr) return;
  if (partial->parallel_workers > 0) {
    double rows = partial->rows * partial->parallel_workers;
    partial = &create_gather_path(root_, input_, partial, partial_, nullptr, &rows)->path;
  }
  AggClauseCosts costs{};
  get_agg_clause_costs(root_, AGGSPLIT_FINAL_DESERIAL, &costs);
  const auto add = [&](Path* below, AggStrategy strategy) {
    add_path(output_, &create_agg_path(root_, output_, below, output_->reltarget, strategy,
                                       AGGSPLIT_FINAL_DESERIAL, clause_,
                                       reinterpret_cast<List*>(extra_->havingQual), &costs, groups_)
                           ->path);
  };
  if (unsorted_strategy() != AGG_SORTED) add(partial, unsorted_strategy());
  if (unsorted_strategy() != AGG_PLAIN && (extra_->flags & GROUPING_CAN_USE_SORT) != 0) {
    List* order = root_->group_pathkeys;
    add(order == NIL ? partial : &create_sort_path(root_, output_, partial, order, -1)->path,
        AGG_SORTED);
  }
}

void AggregatePlanner::add_paths() {
  groups_ = groups_in(*input_, *partial_);
  add_members(*input_, input_->reltarget, partial_);
  if (std::ranges::none_of(members_, [](const Member& m) { return m.scans.whole != nullptr; })) {
    return;
  }
  double groups = 0;
  for (const Member& member : members_) {
    groups += member.scans.whole != nullptr ? member.scans.whole->rows : groups_;
  }
  groups_ = std::min(groups_, groups);
  if (members_[0].table == input_) {
    finalize(members_[0].scans.whole);
    finalize(members_[0].scans.shared);
    return;
  }
  // Under an aggregate of its own, a foreign table would not be read at the same time as others.
  if (std::ranges::any_of(members_,
                          [](const Member& m) { return m.table->fdwroutine != nullptr; })) {
    return;
  }
  finalize(append_members(false));
  if (may_share_ && enable_parallel_append) finalize(append_members(true));
}

void add_aggregate_paths(PlannerInfo* root, UpperRelationKind stage, RelOptInfo* input,
                         RelOptInfo* output, void* data) {
  if (next_upper_hook != nullptr) next_upper_hook(root, stage, input, output, data);
  if (stage != UPPERREL_GROUP_AGG || !enable_aggregates || !enable_indexscan ||
      !enable_indexonlyscan || !IS_SIMPLE_REL(input) || IS_DUMMY_REL(input)) {
    return;
  }
  // That flag is off with grouping sets, and with DISTINCT or ORDER BY in an aggregate.
  const auto& extra = *static_cast<GroupPathExtraData*>(data);
  if ((extra.flags & GROUPING_CAN_PARTIAL_AGG) == 0 || !has_our_index(root)) return;
  if (PathTarget* partial = partial_target(root, *output->reltarget, extra.havingQual)) {
    AggregatePlanner(root, *input, *output, extra, partial).add_paths();
  }
}

}  // namespace

void install_aggregate_scan() {
  DefineCustomBoolVariable(
      "ubtree.enable_aggregates", "Enables the planner's use of aggregate scans of ubtree indexes.",
      nullptr, &enable_aggregates, true, PGC_USERSET, GUC_EXPLAIN, nullptr, nullptr, nullptr);
  MarkGUCPrefixReserved("ubtree");
  RegisterCustomScanMethods(&kAggregateScanMethods);
  next_upper_hook = std::exchange(create_upper_paths_hook, add_aggregate_paths);
}

}  // namespace ubtree
