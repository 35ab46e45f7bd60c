#include "planner/planned_index.h"

#include "planner/entry_points.h"
#include "server/lists.h"

namespace ubtree {
namespace {

// A view with a barrier that is only read stays a subquery, and leakproof conditions are pushed
// into it. It has no plan yet while its tables are planned; nor have the ones that come later.
bool may_be_behind_barrier(const PlannerInfo* root) {
  while ((root = root->parent_root) != nullptr) {
    for (int i = 1; i < root->simple_rel_array_size; ++i) {
      const RelOptInfo* rel = root->simple_rel_array[i];
      if (rel != nullptr && rel->subroot == nullptr &&
          root->simple_rte_array[i]->security_barrier) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

bool is_ours(const IndexOptInfo& info) {
  const auto estimator = reinterpret_cast<amcostestimate_function>(info.amcostestimate);
  return (estimator == estimate_cost || estimator == estimate_remade_path) && !info.hypothetical;
}

Schema schema_of(const IndexOptInfo& info) {
  Relation index = index_open(info.indexoid, NoLock);
  const Schema schema = cached_schema(index);
  index_close(index, NoLock);
  return schema;
}

Profile profile_of(const IndexOptInfo& info) {
  Relation index = index_open(info.indexoid, NoLock);
  const Profile profile = cached_profile(index);
  index_close(index, NoLock);
  return profile;
}

bool keeps_values(const IndexOptInfo& info, int column) {
  return info.canreturn[column] ||
         schema_of(info).attributes()[column].operator_class->returns_values();
}

const IndexPath* kept_path(const IndexOptInfo& index) {
  for (Path* path : items<Path>(index.rel->pathlist)) {
    if (IsA(path, ProjectionPath)) path = castNode(ProjectionPath, path)->subpath;
    if (IsA(path, IndexPath) && castNode(IndexPath, path)->indexinfo == &index &&
        path->param_info == nullptr) {
      return castNode(IndexPath, path);
    }
  }
  return nullptr;
}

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

ScanKeyData key_for(const IndexOptInfo& info, int column, Oid operator_oid, Datum value) {
  ScanKeyData key{};
  int strategy = 0;
  Oid left_type = InvalidOid;
  get_op_opfamily_properties(operator_oid, info.opfamily[column], false, &strategy, &left_type,
                             &key.sk_subtype);
  key.sk_attno = static_cast<AttrNumber>(column + 1);
  key.sk_strategy = static_cast<StrategyNumber>(strategy);
  key.sk_collation = info.indexcollations[column];
  key.sk_argument = value;
  fmgr_info(get_opcode(operator_oid), &key.sk_func);
  return key;
}

std::optional<ScanKeyData> key_of(PlannerInfo* root, IndexOptInfo& info, int column,
                                  const OpExpr& clause) {
  Oid operator_oid = clause.opno;
  Node* indexed = nth(clause.args, 0);
  Node* value = nth(clause.args, 1);
  if (!match_index_to_operand(indexed, column, &info)) {
    std::swap(indexed, value);
    if (!match_index_to_operand(indexed, column, &info)) return std::nullopt;
    operator_oid = get_commutator(operator_oid);
  }
  if (!op_in_opfamily(operator_oid, info.opfamily[column])) return std::nullopt;
  value = estimate_expression_value(root, value);
  if (!IsA(value, Const) || castNode(Const, value)->constisnull) return std::nullopt;
  return key_for(info, column, operator_oid, castNode(Const, value)->constvalue);
}

List* quals_on(int column, const List* index_clauses) {
  List* quals = NIL;
  for (const IndexClause* clause : items<IndexClause>(index_clauses)) {
    if (clause->indexcol == column) quals = list_concat(quals, clause->indexquals);
  }
  return quals;
}

Oid operator_of(Expr* condition) {
  if (IsA(condition, ScalarArrayOpExpr)) return castNode(ScalarArrayOpExpr, condition)->opno;
  return is_opclause(condition) ? castNode(OpExpr, condition)->opno : InvalidOid;
}

const IndexOptInfo* btree_led_by(const IndexOptInfo& info, int column) {
  auto* indexed = reinterpret_cast<Node*>(nth<TargetEntry>(info.indextlist, column)->expr);
  const IndexOptInfo* smallest = nullptr;
  for (IndexOptInfo* other : items<IndexOptInfo>(info.rel->indexlist)) {
    if (other->relam == BTREE_AM_OID && other->indpred == NIL && !other->hypothetical &&
        other->indexcollations[0] == info.indexcollations[column] &&
        match_index_to_operand(indexed, 0, other) &&
        (smallest == nullptr || other->pages < smallest->pages)) {
      smallest = other;
    }
  }
  return smallest;
}

// Policies and security barriers are noted at the table that the query names, not at its children.
bool has_hidden_rows(PlannerInfo* root, const RelOptInfo& rel) {
  if (may_be_behind_barrier(root)) return true;
  for (Index table = rel.relid;; table = root->append_rel_array[table]->parent_relid) {
    if (root->simple_rte_array[table]->securityQuals != NIL) return true;
    if (root->append_rel_array == nullptr || root->append_rel_array[table] == nullptr) return false;
  }
}

}  // namespace ubtree
