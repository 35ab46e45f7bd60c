// Index conditions that the planner does not find by itself. `WHERE flag` is replaced by an
// equality. Every other clause stays as a filter, and the index gets what it implies: comparisons
// of single columns as they are, and the rest as a sieve.
#include "planner/implications.h"
#include "planner/interval_estimates.h"
#include "planner/planned_index.h"
#include "server/compat.h"
#include "server/lists.h"
#include "server/planner_rights.h"

namespace ubtree {
namespace {

// The comparison of a column that holds wherever one of two does, with the same value. Or null.
Implication* either_bound(const Implication& a, const Implication& b) {
  if (a.operand.dimension != b.operand.dimension || a.type != b.type || !equal(a.value, b.value)) {
    return nullptr;
  }
  const auto [low, high] = std::minmax(a.connective, b.connective);
  if (low < Connective::kEqual && high > Connective::kEqual) return nullptr;
  Implication* bound = ContextAllocator().make<Implication>(a);
  if (low != high) {
    bound->connective = low < Connective::kEqual ? Connective::kAtMost : Connective::kAtLeast;
  }
  return bound;
}

// The comparisons of whole columns that hold wherever an implication does.
List* bounds_of(Implication& implication) {
  if (!implication.is_junction()) {
    return implication.value != nullptr && !implication.operand.is_end ? list_make1(&implication)
                                                                       : NIL;
  }
  List* bounds = bounds_of(*nth<Implication>(implication.parts, 0));
  for (Implication* part : items<Implication>(implication.parts).subspan(1)) {
    const List* others = bounds_of(*part);
    if (implication.connective == Connective::kAnd) {
      bounds = list_concat(bounds, others);
      continue;
    }
    for (const Implication* bound : items<Implication>(std::exchange(bounds, NIL))) {
      for (const Implication* other : items<Implication>(others)) {
        if (Implication* common = either_bound(*bound, *other)) {
          bounds = lappend(bounds, common);
          break;
        }
      }
    }
  }
  return bounds;
}

template <typename Test>
const Implication* find_comparison(const Implication& implication, const Test& test) {
  if (!implication.is_junction()) return test(implication) ? &implication : nullptr;
  for (const Implication* part : items<Implication>(implication.parts)) {
    if (const Implication* found = find_comparison(*part, test)) return found;
  }
  return nullptr;
}

// The scan takes the type of a sieve's value from its row.
Expr* typed_value(const Implication& comparison) {
  auto* value = static_cast<Node*>(copyObjectImpl(comparison.value));
  if (exprType(value) == comparison.type) return reinterpret_cast<Expr*>(value);
  return &makeRelabelType(reinterpret_cast<Expr*>(value), comparison.type, -1, exprCollation(value),
                          COERCE_IMPLICIT_CAST)
              ->xpr;
}

Expr* row_for(const Implication& implication) {
  const char* name = kConnectiveNames[static_cast<size_t>(implication.connective)].data();
  RowExpr* row = makeNode(RowExpr);
  row->args =
      list_make1(makeConst(TEXTOID, -1, InvalidOid, -1, CStringGetTextDatum(name), false, false));
  for (const Implication* part : items<Implication>(implication.parts)) {
    row->args = lappend(row->args, row_for(*part));
  }
  if (!implication.is_junction()) {
    row->args =
        lappend(row->args, makeConst(INT4OID, -1, InvalidOid, sizeof(int32),
                                     UInt32GetDatum(implication.operand.dimension), false, true));
  }
  if (implication.value != nullptr) row->args = lappend(row->args, typed_value(implication));
  row->row_typeid = RECORDOID;
  row->row_format = COERCE_EXPLICIT_CALL;
  row->location = -1;
  return &row->xpr;
}

class Deriver {
 public:
  Deriver(PlannerInfo* root, IndexOptInfo& index, const Implications& implications)
      : root_(root), index_(&index), implications_(&implications) {}

  // Conditions for the index, from clauses that all apply at the same place.
  List* derive(const List* clauses) const;

 private:
  bool is_left_over(RestrictInfo& clause) const;
  RestrictInfo* condition(int column, Oid operator_oid, Expr* value,
                          const RestrictInfo& original) const;
  RestrictInfo* plain_condition(const Implication& bound, const RestrictInfo& original) const;
  RestrictInfo* sieve_condition(const Implication& sieve, const RestrictInfo& original) const;

  PlannerInfo* root_;
  IndexOptInfo* index_;
  const Implications* implications_;
};

// Whether the planner has passed the clause over only because it could make nothing of it. One that
// must wait for a policy does not get ahead of it through the index either.
bool Deriver::is_left_over(RestrictInfo& clause) const {
  if (clause.pseudoconstant || !restriction_is_securely_promotable(&clause, index_->rel)) {
    return false;
  }
  for (int column = 0; column < index_->nkeycolumns; ++column) {
    const auto is_column = [&](Node* node) {
      return node != nullptr && match_index_to_operand(node, column, index_);
    };
    Expr* test = clause.clause;
    if (is_opclause(test) ? is_column(get_leftop(test)) || is_column(get_rightop(test))
                          : IsA(test, NullTest) &&
                                is_column(reinterpret_cast<Node*>(castNode(NullTest, test)->arg))) {
      return false;
    }
  }
  return true;
}

RestrictInfo* Deriver::condition(int column, Oid operator_oid, Expr* value,
                                 const RestrictInfo& original) const {
  if (!OidIsValid(operator_oid) || !may_plan_call(root_, get_opcode(operator_oid))) return nullptr;
  auto* indexed =
      static_cast<Expr*>(copyObjectImpl(nth<TargetEntry>(index_->indextlist, column)->expr));
  Expr* clause = make_opclause(operator_oid, BOOLOID, false, indexed, value, InvalidOid,
                               index_->indexcollations[column]);
  set_opfuncid(castNode(OpExpr, clause));
  return compat::make_restrictinfo(root_, clause, original);
}

RestrictInfo* Deriver::plain_condition(const Implication& bound,
                                       const RestrictInfo& original) const {
  const int column = bound.operand.column;
  RestrictInfo* result =
      condition(column,
                get_opfamily_member(index_->opfamily[column], index_->opcintype[column], bound.type,
                                    static_cast<int16>(bound.connective)),
                typed_value(bound), original);
  return result != nullptr && restriction_is_securely_promotable(result, index_->rel) ? result
                                                                                      : nullptr;
}

// Any of its columns can bring the sieve to the index. A catalog at 1.0 has no operator for that.
RestrictInfo* Deriver::sieve_condition(const Implication& sieve,
                                       const RestrictInfo& original) const {
  const auto operator_for = [&](const Implication& comparison) {
    return get_opfamily_member(index_->opfamily[comparison.operand.column], ANYELEMENTOID,
                               INTERNALOID, kSieveStrategy);
  };
  const Implication* bearer = find_comparison(
      sieve, [&](const Implication& comparison) { return OidIsValid(operator_for(comparison)); });
  if (bearer == nullptr) return nullptr;
  RelabelType* value =
      makeRelabelType(row_for(sieve), INTERNALOID, -1, InvalidOid, COERCE_IMPLICIT_CAST);
  RestrictInfo* result =
      condition(bearer->operand.column, operator_for(*bearer), &value->xpr, original);
  if (result != nullptr) result->leakproof = true;  // its function looks at nothing
  return result;
}

List* Deriver::derive(const List* clauses) const {
  List* conditions = NIL;
  List* parts = NIL;      // of the sieve
  List* originals = NIL;  // of those
  List* covered = NIL;    // the conditions that it says again
  for (RestrictInfo* clause : items<RestrictInfo>(clauses)) {
    Implication* implication = is_left_over(*clause)
                                   ? implications_->of(reinterpret_cast<Node*>(clause->clause))
                                   : nullptr;
    if (implication == nullptr) continue;
    List* own = NIL;
    const List* bounds = bounds_of(*implication);
    for (const Implication* bound : items<Implication>(bounds)) {
      if (RestrictInfo* plain = plain_condition(*bound, *clause)) own = lappend(own, plain);
    }
    conditions = list_concat(conditions, own);
    const auto says_more = [&](const Implication& comparison) {
      const Implication& bound = *nth<Implication>(bounds, 0);
      return comparison.operand.dimension != bound.operand.dimension ||
             !equal(comparison.value, bound.value);
    };
    if (own != NIL && find_comparison(*implication, says_more) == nullptr) continue;
    parts = lappend(parts, implication);
    originals = lappend(originals, clause);
    covered = list_concat(covered, own);
  }
  if (parts == NIL) return conditions;
  RestrictInfo* sieve = sieve_condition(*Implications::join(Connective::kAnd, parts),
                                        *nth<RestrictInfo>(originals, 0));
  if (sieve == nullptr) return conditions;
  if (bms_membership(sieve->required_relids) == BMS_SINGLETON) {
    const auto share = [&](List* list) {
      return clauselist_selectivity(root_, list, 0, JOIN_INNER, nullptr);
    };
    sieve->norm_selec = sieve->outer_selec =
        std::min(1.0, share(originals) / std::max(share(covered), 1e-10));
  }
  return lappend(conditions, sieve);
}

// The planner has taken the derived conditions for join clauses that every scan must apply.
void forget_join_conditions(PlannerInfo* root, RelOptInfo& rel, const List* derived) {
  rel.joininfo = list_difference_ptr(rel.joininfo, derived);
  for (ParamPathInfo* join : items<ParamPathInfo>(rel.ppilist)) {
    join->ppi_clauses = list_difference_ptr(join->ppi_clauses, derived);
    join->ppi_rows = get_parameterized_baserel_size(root, &rel, join->ppi_clauses);
  }
  for (Path* path : items<Path>(rel.pathlist)) {
    if (path->param_info != nullptr) path->rows = path->param_info->ppi_rows;
  }
}

}  // namespace

void add_derived_paths(PlannerInfo* root, RelOptInfo& rel, IndexOptInfo& index) {
  if (index.indrestrictinfo == NIL && rel.joininfo == NIL) return;
  const Implications implications(root, index);
  const Deriver deriver(root, index, implications);
  bool replaced = estimate_intervals(root, index, implications);
  List* clauses = NIL;  // the index's own list may be the table's
  for (RestrictInfo* clause : items<RestrictInfo>(index.indrestrictinfo)) {
    Expr* equality = as_boolean_equality(clause->clause, index);
    clauses = lappend(
        clauses, equality != nullptr ? compat::make_restrictinfo(root, equality, *clause) : clause);
    replaced |= equality != nullptr;
  }
  const List* derived = deriver.derive(clauses);
  // The list has them already if the table's paths are being made again.
  for (RestrictInfo* condition : items<RestrictInfo>(derived)) {
    const auto same = [&](const RestrictInfo* old) {
      return equal(old->clause, condition->clause);
    };
    if (std::ranges::none_of(items<RestrictInfo>(clauses), same)) {
      clauses = lappend(clauses, condition);
    }
  }
  index.indrestrictinfo = clauses;

  List* for_joins = NIL;
  for (RestrictInfo* clause : items<RestrictInfo>(rel.joininfo)) {
    if (!join_clause_is_movable_to(clause, &rel)) continue;
    for (RestrictInfo* condition : items<RestrictInfo>(deriver.derive(list_make1(clause)))) {
      if (bms_equal(condition->clause_relids, clause->clause_relids)) {
        for_joins = lappend(for_joins, condition);
      }
    }
  }
  if (!replaced && derived == NIL && for_joins == NIL) return;
  rel.joininfo = list_concat_copy(rel.joininfo, for_joins);
  create_index_paths(root, &rel);
  if (for_joins != NIL) forget_join_conditions(root, rel, for_joins);
}

}  // namespace ubtree
