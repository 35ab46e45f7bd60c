// What the planner cannot find out from the catalog. It opens a table's indexes, and so loads this
// library, before it calls the hook for that table.
#include "am/entry_points.h"
#include "am/planned_index.h"
#include "am/scan_order.h"

namespace ubtree {
namespace {

set_rel_pathlist_hook_type next_hook = nullptr;

template <typename T>
T* nth(const List* list, int i) {
  return static_cast<T*>(list_nth(list, i));
}

// The rows were estimated before any path was made, and no path's cost depends much on them.
void correct_row_estimate(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  bool changed = false;
  for (int i = 0; i < list_length(rel.baserestrictinfo); ++i) {
    changed |= estimate_containment(root, index, *nth<RestrictInfo>(rel.baserestrictinfo, i));
  }
  if (!changed) return;
  const double before = rel.rows;
  set_baserel_size_estimates(root, &rel);
  for (const List* paths : {rel.pathlist, rel.partial_pathlist}) {
    for (int i = 0; i < list_length(paths); ++i) {
      Path& path = *nth<Path>(paths, i);
      path.rows = clamp_row_est(path.rows * rel.rows / before);
    }
  }
}

// `flag`, `NOT flag`, `flag IS TRUE` or `flag IS FALSE` as `flag = constant`. Null for other
// clauses.
Expr* as_equality(Expr* clause, int column, IndexOptInfo& index) {
  bool value = true;
  if (is_notclause(clause)) {
    clause = get_notclausearg(clause);
    value = false;
  } else if (IsA(clause, BooleanTest)) {
    const BoolTestType test = castNode(BooleanTest, clause)->booltesttype;
    if (test != IS_TRUE && test != IS_FALSE) return nullptr;
    clause = castNode(BooleanTest, clause)->arg;
    value = test == IS_TRUE;
  }
  if (!match_index_to_operand(reinterpret_cast<Node*>(clause), column, &index)) return nullptr;
  return make_opclause(BooleanEqualOperator, BOOLOID, false, clause,
                       reinterpret_cast<Expr*>(makeBoolConst(value, false)), InvalidOid,
                       InvalidOid);
}

// The planner does this itself only for the built-in operator families. Returns whether there were
// such clauses.
bool rewrite_boolean_clauses(PlannerInfo* root, IndexOptInfo& index) {
  bool found = false;
  for (int column = 0; column < index.nkeycolumns; ++column) {
    for (int i = 0; index.opcintype[column] == BOOLOID && i < list_length(index.indrestrictinfo);
         ++i) {
      const RestrictInfo& original = *nth<RestrictInfo>(index.indrestrictinfo, i);
      Expr* equality = as_equality(original.clause, column, index);
      if (equality == nullptr) continue;
      index.indrestrictinfo = list_copy(index.indrestrictinfo);  // it may be the table's own list
      list_nth_cell(index.indrestrictinfo, i)->ptr_value =
          make_restrictinfo(root, equality, original.is_pushed_down, false, false,
                            original.security_level, nullptr, nullptr, nullptr);
      found = true;
    }
  }
  return found;
}

// Has the planner match the table's clauses to the index once more, since the path that it made of
// them may have lost to another. Null if there is nothing that the index can do.
const IndexPath* plain_path(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  const RelOptInfo saved = rel;
  rel.pathlist = rel.partial_pathlist = rel.joininfo = NIL;
  rel.indexlist = list_make1(&index);
  rel.consider_parallel = rel.has_eclass_joins = false;
  create_index_paths(root, &rel);
  const List* paths = rel.pathlist;
  rel = saved;

  for (int i = 0; i < list_length(paths); ++i) {
    Path* path = nth<Path>(paths, i);
    if (IsA(path, BitmapHeapPath)) path = castNode(BitmapHeapPath, path)->bitmapqual;
    if (IsA(path, IndexPath)) return castNode(IndexPath, path);
  }
  return nullptr;
}

// The orders of one column that the query could use: for ORDER BY, or for a merge join.
List* useful_pathkeys(PlannerInfo* root, RelOptInfo& rel, Expr* column) {
  const Oid less =
      lookup_type_cache(exprType(reinterpret_cast<Node*>(column)), TYPECACHE_LT_OPR)->lt_opr;
  if (!OidIsValid(less)) return NIL;
  const List* ascending = build_expression_pathkey(root, column, nullptr, less, rel.relids, false);
  if (ascending == NIL) return NIL;

  const PathKey& key = *nth<PathKey>(ascending, 0);
  List* useful = NIL;
  if (root->query_pathkeys != NIL) {
    PathKey* wanted = nth<PathKey>(root->query_pathkeys, 0);
    if (wanted->pk_eclass == key.pk_eclass && wanted->pk_opfamily == key.pk_opfamily)
      useful = list_make1(wanted);
  }
  return list_concat_unique_ptr(
      useful, truncate_useless_pathkeys(root, &rel, const_cast<List*>(ascending)));
}

// An access method learns of an order only through an ORDER BY operator. The planner looks its
// result's type up in the B-tree family, so for a domain or a range it must be the class's `type`.
Expr* order_clause(Oid operator_oid, Expr* column, Oid type, const PathKey& key) {
  const char* direction =
      direction_name(key.pk_strategy == BTGreaterStrategyNumber, key.pk_nulls_first);
  Const* name =
      makeConst(TEXTOID, -1, InvalidOid, -1, CStringGetTextDatum(direction), false, false);
  return make_opclause(operator_oid, type, false, column, &name->xpr, InvalidOid, InvalidOid);
}

void add_sorted_paths(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  if (!has_useful_pathkeys(root, &rel) || !bms_is_empty(rel.lateral_relids)) return;
  std::optional<const IndexPath*> plain;
  for (int column = 0; column < index.nkeycolumns; ++column) {
    Expr* expression = nth<TargetEntry>(index.indextlist, column)->expr;
    const List* keys = index.canreturn[column] ? useful_pathkeys(root, rel, expression) : NIL;
    if (keys == NIL || !schema_of(index).attributes()[column].operator_class->ordered) continue;
    const Oid operator_oid =
        get_opfamily_member(index.opfamily[column], ANYELEMENTOID, TEXTOID, kSortedStrategy);
    if (!OidIsValid(operator_oid)) continue;

    if (!plain) plain = plain_path(root, rel, index);
    List* clauses = *plain != nullptr ? (*plain)->indexclauses : NIL;
    const bool index_only = *plain != nullptr && (*plain)->path.pathtype == T_IndexOnlyScan;
    for (int i = 0; i < list_length(keys); ++i) {
      PathKey* key = nth<PathKey>(keys, i);
      IndexPath* path = create_index_path(
          root, &index, clauses,
          list_make1(order_clause(operator_oid, expression, index.opcintype[column], *key)),
          list_make1_int(column), list_make1(key), ForwardScanDirection, index_only, nullptr, 1,
          false);
      add_path(&rel, &path->path);
    }
  }
}

void add_paths(PlannerInfo* root, RelOptInfo* rel, Index table, RangeTblEntry* entry) {
  const bool scannable = entry->rtekind == RTE_RELATION && !entry->inh &&
                         entry->tablesample == nullptr && !IS_DUMMY_REL(rel);
  for (int i = 0; scannable && i < list_length(rel->indexlist); ++i) {
    IndexOptInfo& index = *nth<IndexOptInfo>(rel->indexlist, i);
    if (!is_ours(index) || (index.indpred != NIL && !index.predOK)) continue;
    correct_row_estimate(root, *rel, index);
    if (rewrite_boolean_clauses(root, index)) create_index_paths(root, rel);
    add_sorted_paths(root, *rel, index);
  }
  if (next_hook != nullptr) next_hook(root, rel, table, entry);
}

}  // namespace

void install_planner_hook() { next_hook = std::exchange(set_rel_pathlist_hook, add_paths); }

}  // namespace ubtree

// The function of the operator with kSortedStrategy.
UBTREE_SQL_FUNCTION(ubtree_in_order) { return PG_GETARG_DATUM(0); }
