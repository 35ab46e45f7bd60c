// What the planner's helpers read of an index, and what they do with it.
#pragma once

#include "index/open_index.h"

namespace ubtree {

bool is_ours(const IndexOptInfo& info);

// The index is locked already, and must not be hypothetical.
Schema schema_of(const IndexOptInfo& info);
Profile profile_of(const IndexOptInfo& info);

// Whether a column's values can be had from its entries. Index-only scans leave some of those out.
bool keeps_values(const IndexOptInfo& info, int column);

// The cheapest scan of the index that is among the table's paths and needs no parameter, or null.
const IndexPath* kept_path(const IndexOptInfo& index);

// Has the planner match the table's clauses to the index once more, since the path that it made of
// them may have lost to another. Null if there is nothing that the index can do.
const IndexPath* plain_path(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index);

// Requires an operator of the column's family.
ScanKeyData key_for(const IndexOptInfo& info, int column, Oid operator_oid, Datum value);

// The key that a clause is for one column, if it compares that with a value which is known by now.
std::optional<ScanKeyData> key_of(PlannerInfo* root, IndexOptInfo& info, int column,
                                  const OpExpr& clause);

// The conditions that some index clauses put on one column.
List* quals_on(int column, const List* index_clauses);

// InvalidOid for a condition without one.
Oid operator_of(Expr* condition);

// The smallest B-tree on the whole table that has a column of the index as its first, or null.
const IndexOptInfo* btree_led_by(const IndexOptInfo& info, int column);

// Whether a policy or a security barrier keeps rows of the table from the user.
bool has_hidden_rows(PlannerInfo* root, const RelOptInfo& rel);

// Whether one of our estimates is cached in the clause. They set that for outer joins too.
inline bool is_answered(const RestrictInfo& clause) {
  return clause.outer_selec >= 0 && clause.outer_selec == clause.norm_selec;
}

// cost.cpp: the part of an index path's cost that goes into handing out one entry. The aggregate
// scan hands out none, and takes it off.
Cost cost_per_entry(const IndexPath& path, int quals);

// estimates.cpp: if the index can tell the clause's selectivity better than the server, caches that
// in the clause and returns true.
bool improve_estimate(PlannerInfo* root, IndexOptInfo& info, RestrictInfo& clause);

// estimates.cpp: the share of a bucket's ordinals that lie in the ranges.
double covered(OrdinalRange bucket, RangeList ranges);

// new_rows.cpp: adds the rows that lie beyond a column's statistics to the cached selectivities of
// the table's clauses.
void estimate_new_rows(PlannerInfo* root, IndexOptInfo& info);

// heap_cost.cpp: the correlation at which the server charges what it costs a scan with these
// clauses to fetch its rows, if `clustered` of them lie in the same block as the row before.
double heap_correlation(PlannerInfo* root, const IndexPath& path, const List* followed,
                        Selectivity selectivity, double clustered);

// heap_cost.cpp: offers a bitmap scan at less than the server charges, if its rows lie together.
void add_bitmap_path(PlannerInfo* root, IndexOptInfo& index);

// heap_cost.cpp: what a sorted scan may have to spend before a row passes the conditions that it
// leaves to the executor. `run_cost` is that of the index alone.
Cost cost_of_hope(PlannerInfo* root, const IndexPath& path, Selectivity selectivity, Cost run_cost);

// planner_hook.cpp: corrects the estimate of a table, and of the paths that it has.
void set_rows(PlannerInfo* root, RelOptInfo& rel, double rows);

// derived_clauses.cpp: also leaves the conditions in the index's list, for the paths made later.
void add_derived_paths(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index);

// sorted_paths.cpp
void add_sorted_paths(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index);
bool is_sorted_path(const IndexPath& path);  // by columns, and not by a distance

}  // namespace ubtree
