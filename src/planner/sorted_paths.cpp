// Paths that read an index in the order of some of its columns.
#include "planner/planned_index.h"
#include "scan/scan_order.h"
#include "server/compat.h"
#include "server/context_allocator.h"
#include "server/lists.h"

namespace ubtree {
namespace {

Oid order_operator(const IndexOptInfo& index, int column) {
  return get_opfamily_member(index.opfamily[column], ANYELEMENTOID, TEXTOID, kSortedStrategy);
}

// A class may be declared for a stand-in.
Oid class_type(const IndexOptInfo& index, int column) {
  const Oid declared = index.opcintype[column];
  return declared < FirstNormalObjectId ? declared
                                        : schema_of(index).attributes()[column].column.input;
}

// The ascending order of a key column, if the index keeps it and the query has heard of it. That is
// the order of the class's type under the index's collation, which the column need not share.
PathKey* ascending_key(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index, int column) {
  if (!keeps_values(index, column)) return nullptr;
  // To sort a long expression, the scan computes it again before any policy has seen the row.
  if (!index.canreturn[column] && has_hidden_rows(root, rel)) return nullptr;
  Expr* expression = nth<TargetEntry>(index.indextlist, column)->expr;
  const Oid own_type = exprType(reinterpret_cast<Node*>(expression));
  const TypeCacheEntry* type =
      lookup_type_cache(own_type, TYPECACHE_LT_OPR | TYPECACHE_BTREE_OPFAMILY);
  if (!OidIsValid(type->lt_opr) || type->btree_opintype != class_type(index, column)) {
    return nullptr;
  }
  const List* keys = compat::build_expression_pathkey(
      root, canonicalize_ec_expression(expression, own_type, index.indexcollations[column]),
      type->lt_opr, rel.relids);
  const bool kept = keys != NIL && OidIsValid(order_operator(index, column)) &&
                    schema_of(index).attributes()[column].operator_class->gives_order();
  return kept ? nth<PathKey>(keys, 0) : nullptr;
}

struct Order {
  List* keys = NIL;
  List* columns = NIL;
};

// As much of the query's own order as the index can give, and those of single columns that a merge
// join could use.
List* useful_orders(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  std::array<PathKey*, INDEX_MAX_KEYS> ascending{};
  for (int column = 0; column < index.nkeycolumns; ++column) {
    ascending[column] = ascending_key(root, rel, index, column);
  }
  Order& asked = *ContextAllocator().make<Order>();
  for (PathKey* wanted : items<PathKey>(root->query_pathkeys)) {
    const auto* found = std::ranges::find_if(ascending, [&](const PathKey* key) {
      return key != nullptr && key->pk_eclass == wanted->pk_eclass &&
             key->pk_opfamily == wanted->pk_opfamily;
    });
    if (found == ascending.end()) break;
    asked.keys = lappend(asked.keys, wanted);
    asked.columns = lappend_int(asked.columns, static_cast<int>(found - ascending.begin()));
  }
  List* orders = asked.keys != NIL ? list_make1(&asked) : NIL;
  for (int column = 0; column < index.nkeycolumns; ++column) {
    if (ascending[column] == nullptr) continue;
    List* keys = truncate_useless_pathkeys(root, &rel, list_make1(ascending[column]));
    if (keys == NIL || compare_pathkeys(keys, asked.keys) == PATHKEYS_EQUAL) continue;
    orders = lappend(orders, ContextAllocator().make<Order>(Order{keys, list_make1_int(column)}));
  }
  return orders;
}

// An access method learns of an order only through an ORDER BY operator. The planner looks its
// result's type up in the B-tree family, so for a domain or a range it must be the class's type.
//
// The executor never evaluates the clause, yet demands the right to execute its function. So it
// gets a built-in one that is open to all, and that would raise an error if it were called.
Expr* order_clause(const IndexOptInfo& index, int column, const Direction& direction) {
  Const* name =
      makeConst(TEXTOID, -1, InvalidOid, -1, CStringGetTextDatum(direction.name()), false, false);
  Expr* clause = make_opclause(order_operator(index, column), class_type(index, column), false,
                               nth<TargetEntry>(index.indextlist, column)->expr, &name->xpr,
                               index.indexcollations[column], InvalidOid);
  castNode(OpExpr, clause)->opfuncid = F_ANYELEMENT_IN;
  return clause;
}

// If the query goes on to sort by a column that the index lacks, it fetches whole groups of ties
// from the table. Those cost fewest pages in the table's order.
List* order_clauses(PlannerInfo* root, const IndexOptInfo& index, const Order& order,
                    bool index_only) {
  const bool sorted_further =
      compare_pathkeys(order.keys, root->query_pathkeys) == PATHKEYS_BETTER2;
  List* clauses = NIL;
  for (int i = 0; i < list_length(order.keys); ++i) {
    const PathKey& key = *nth<PathKey>(order.keys, i);
    const bool by_row = sorted_further && !index_only && i + 1 == list_length(order.keys);
    clauses =
        lappend(clauses, order_clause(index, list_nth_int(order.columns, i),
                                      {compat::is_descending(key), key.pk_nulls_first, by_row}));
  }
  return clauses;
}

}  // namespace

bool is_sorted_path(const IndexPath& path) {
  return path.indexorderbys != NIL &&
         nth<OpExpr>(path.indexorderbys, 0)->opfuncid == F_ANYELEMENT_IN;
}

void add_sorted_paths(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  if (!has_useful_pathkeys(root, &rel) || !bms_is_empty(rel.lateral_relids)) return;
  const List* orders = useful_orders(root, rel, index);
  if (orders == NIL) return;
  const IndexPath* plain = plain_path(root, rel, index);
  const bool index_only = plain != nullptr && plain->path.pathtype == T_IndexOnlyScan;
  for (const Order* order : items<Order>(orders)) {
    IndexPath* path =
        create_index_path(root, &index, plain != nullptr ? plain->indexclauses : NIL,
                          order_clauses(root, index, *order, index_only), order->columns,
                          order->keys, ForwardScanDirection, index_only, nullptr, 1, false);
    add_path(&rel, &path->path);
  }
}

}  // namespace ubtree

// The function of the operator with kSortedStrategy.
UBTREE_SQL_FUNCTION(ubtree_in_order) { return PG_GETARG_DATUM(0); }
