// Paths that read an index in the order of one of its columns.
#include "planner/planned_index.h"
#include "scan/scan_order.h"
#include "server/compat.h"
#include "server/lists.h"

namespace ubtree {
namespace {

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

  for (Path* path : items<Path>(paths)) {
    if (IsA(path, BitmapHeapPath)) path = castNode(BitmapHeapPath, path)->bitmapqual;
    if (IsA(path, IndexPath)) return castNode(IndexPath, path);
  }
  return nullptr;
}

// The orders of one column that the query could use: for ORDER BY, or for a merge join. The index
// keeps the order of `indexed_type`, which a column of another type need not share.
List* useful_pathkeys(PlannerInfo* root, RelOptInfo& rel, Expr* column, Oid indexed_type) {
  const TypeCacheEntry* type = lookup_type_cache(exprType(reinterpret_cast<Node*>(column)),
                                                 TYPECACHE_LT_OPR | TYPECACHE_BTREE_OPFAMILY);
  if (!OidIsValid(type->lt_opr) || type->btree_opintype != indexed_type) return NIL;
  const List* ascending = compat::build_expression_pathkey(root, column, type->lt_opr, rel.relids);
  if (ascending == NIL) return NIL;

  const PathKey& key = *nth<PathKey>(ascending, 0);
  List* useful = NIL;
  if (root->query_pathkeys != NIL) {
    PathKey* wanted = nth<PathKey>(root->query_pathkeys, 0);
    if (wanted->pk_eclass == key.pk_eclass && wanted->pk_opfamily == key.pk_opfamily) {
      useful = list_make1(wanted);
    }
  }
  return list_concat_unique_ptr(
      useful, truncate_useless_pathkeys(root, &rel, const_cast<List*>(ascending)));
}

// An access method learns of an order only through an ORDER BY operator. The planner looks its
// result's type up in the B-tree family, so for a domain or a range it must be the class's `type`.
//
// The executor never evaluates the clause, yet demands the right to execute its function. So it
// gets a built-in one that is open to all, and that would raise an error if it were called.
Expr* order_clause(Oid operator_oid, Expr* column, Oid type, const PathKey& key) {
  const char* direction = direction_name(compat::is_descending(key), key.pk_nulls_first);
  Const* name =
      makeConst(TEXTOID, -1, InvalidOid, -1, CStringGetTextDatum(direction), false, false);
  Expr* clause =
      make_opclause(operator_oid, type, false, column, &name->xpr, InvalidOid, InvalidOid);
  castNode(OpExpr, clause)->opfuncid = F_ANYELEMENT_IN;
  return clause;
}

}  // namespace

void add_sorted_paths(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  if (!has_useful_pathkeys(root, &rel) || !bms_is_empty(rel.lateral_relids)) return;
  std::optional<const IndexPath*> plain;
  for (int column = 0; column < index.nkeycolumns; ++column) {
    Expr* expression = nth<TargetEntry>(index.indextlist, column)->expr;
    const List* keys = index.canreturn[column]
                           ? useful_pathkeys(root, rel, expression, index.opcintype[column])
                           : NIL;
    if (keys == NIL) continue;
    const OperatorClass& operator_class = *schema_of(index).attributes()[column].operator_class;
    if (!operator_class.ordered || operator_class.decode == nullptr) continue;
    const Oid operator_oid =
        get_opfamily_member(index.opfamily[column], ANYELEMENTOID, TEXTOID, kSortedStrategy);
    if (!OidIsValid(operator_oid)) continue;

    if (!plain) plain = plain_path(root, rel, index);
    List* clauses = *plain != nullptr ? (*plain)->indexclauses : NIL;
    const bool index_only = *plain != nullptr && (*plain)->path.pathtype == T_IndexOnlyScan;
    for (PathKey* key : items<PathKey>(keys)) {
      IndexPath* path = create_index_path(
          root, &index, clauses,
          list_make1(order_clause(operator_oid, expression, index.opcintype[column], *key)),
          list_make1_int(column), list_make1(key), ForwardScanDirection, index_only, nullptr, 1,
          false);
      add_path(&rel, &path->path);
    }
  }
}

}  // namespace ubtree

// The function of the operator with kSortedStrategy.
UBTREE_SQL_FUNCTION(ubtree_in_order) { return PG_GETARG_DATUM(0); }
