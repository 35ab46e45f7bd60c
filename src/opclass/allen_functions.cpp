// allen_relation(), allen_holds(), and the operator through which an index answers the latter.
#include "opclass/allen.h"

#include "opclass/operator_class.h"
#include "server/functions.h"
#include "server/lists.h"
#include "server/planner_rights.h"
#include "types/ranges.h"

namespace ubtree {
namespace {

// None if either is empty.
std::optional<Allen> relation_between(Datum first, Datum second) {
  const RangeReader left(first, false);
  const RangeReader right(second, false);
  if (left.size() == 0 || right.size() == 0) return std::nullopt;
  TypeCacheEntry* type = left.type();
  const RangeEnds a = left[0];
  const RangeEnds b = right[0];

  if (range_cmp_bounds(type, &a.upper, &b.lower) < 0) {
    return bounds_adjacent(type, a.upper, b.lower) ? Allen::kMeets : Allen::kBefore;
  }
  if (range_cmp_bounds(type, &b.upper, &a.lower) < 0) {
    return bounds_adjacent(type, b.upper, a.lower) ? Allen::kMetBy : Allen::kAfter;
  }
  constexpr std::array<std::array<Allen, 3>, 3> kByEnds{{
      {Allen::kOverlaps, Allen::kFinishedBy, Allen::kContains},
      {Allen::kStarts, Allen::kEquals, Allen::kStartedBy},
      {Allen::kDuring, Allen::kFinishes, Allen::kOverlappedBy},
  }};
  const auto side = [&](const RangeBound& x, const RangeBound& y) {
    return std::clamp(range_cmp_bounds(type, &x, &y), -1, 1) + 1;
  };
  return kByEnds[side(a.lower, b.lower)][side(a.upper, b.upper)];
}

// The relation that an expression names, if it is known while planning.
std::optional<Allen> constant_relation(Node* name) {
  if (!IsA(name, Const) || castNode(Const, name)->constisnull) return std::nullopt;
  return allen_of_text(castNode(Const, name)->constvalue);
}

// Each relation is estimated as the built-in operator that is nearest to it.
Selectivity estimate(PlannerInfo* root, Node* a, Node* name, Node* b, int relation_id) {
  constexpr Selectivity kSharedEnd = 0.001;
  const auto like = [&](Oid operator_oid) {
    return restriction_selectivity(root, operator_oid, list_make2(a, b), InvalidOid, relation_id);
  };
  switch (constant_relation(estimate_expression_value(root, name)).value_or(Allen::kOverlaps)) {
    case Allen::kBefore:
      return like(OID_RANGE_LEFT_OP);
    case Allen::kAfter:
      return like(OID_RANGE_RIGHT_OP);
    case Allen::kDuring:
      return like(OID_RANGE_CONTAINED_OP);
    case Allen::kContains:
      return like(OID_RANGE_CONTAINS_OP);
    case Allen::kOverlaps:
    case Allen::kOverlappedBy:
      return std::max(like(OID_RANGE_OVERLAP_OP) - like(OID_RANGE_CONTAINED_OP), 0.0) / 2;
    default:
      return std::min(like(OID_RANGE_OVERLAP_OP), kSharedEnd);
  }
}

List* index_condition(SupportRequestIndexCondition& request) {
  const Oid operator_oid =
      get_opfamily_member(request.opfamily, ANYRANGEOID, RECORDOID, kAllenStrategy);
  if (!OidIsValid(operator_oid) || !is_funcclause(request.node) || request.indexarg == 1 ||
      !may_plan_call(request.root, get_opcode(operator_oid))) {
    return NIL;
  }
  const List* arguments = castNode(FuncExpr, request.node)->args;
  Node* name = nth(arguments, 1);
  if (request.indexarg == 2) {
    const std::optional<Allen> relation = constant_relation(name);
    if (!relation) return NIL;
    name = reinterpret_cast<Node*>(makeConst(TEXTOID, -1, DEFAULT_COLLATION_OID, -1,
                                             CStringGetTextDatum(allen_name(converse(*relation))),
                                             false, false));
  }

  RowExpr* question = makeNode(RowExpr);
  question->args = list_make2(name, nth(arguments, 2 - request.indexarg));
  question->row_typeid = RECORDOID;
  question->row_format = COERCE_EXPLICIT_CALL;
  question->colnames = list_make2(makeString(pstrdup("f1")), makeString(pstrdup("f2")));
  question->location = -1;
  if (!is_pseudo_constant_for_index(request.root, reinterpret_cast<Node*>(question),
                                    request.index)) {
    return NIL;
  }
  request.lossy = false;
  return list_make1(make_opclause(operator_oid, BOOLOID, false,
                                  reinterpret_cast<Expr*>(nth(arguments, request.indexarg)),
                                  &question->xpr, InvalidOid, InvalidOid));
}

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(allen_relation) {
  const auto relation = ubtree::relation_between(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1));
  if (!relation) PG_RETURN_NULL();
  PG_RETURN_TEXT_P(cstring_to_text(allen_name(*relation)));
}

UBTREE_SQL_FUNCTION(allen_holds) {
  using namespace ubtree;
  const Allen relation = allen_of_text(PG_GETARG_DATUM(1));
  PG_RETURN_BOOL(relation_between(PG_GETARG_DATUM(0), PG_GETARG_DATUM(2)) == relation);
}

UBTREE_SQL_FUNCTION(allen_answers) {
  using namespace ubtree;
  RangeType* range = PG_GETARG_RANGE_P(0);
  const auto question = allen_question(PG_GETARG_DATUM(1), RangeTypeGetOid(range));
  if (!question) PG_RETURN_NULL();
  PG_RETURN_BOOL(relation_between(RangeTypePGetDatum(range), question->range) ==
                 question->relation);
}

UBTREE_SQL_FUNCTION(allen_answers_selectivity) {
  using namespace ubtree;
  if (!estimates_for(fcinfo, "allen_answers")) PG_RETURN_FLOAT8(DEFAULT_RANGE_INEQ_SEL);
  auto* root = reinterpret_cast<PlannerInfo*>(PG_GETARG_POINTER(0));
  const auto* operands = reinterpret_cast<List*>(PG_GETARG_POINTER(2));
  Node* range = nth(operands, 0);
  Node* question = nth(operands, 1);
  const List* fields = IsA(question, RowExpr) ? castNode(RowExpr, question)->args : NIL;
  if (list_length(fields) != 2 || exprType(nth(fields, 0)) != TEXTOID ||
      exprType(nth(fields, 1)) != exprType(range) || !type_is_range(exprType(range))) {
    PG_RETURN_FLOAT8(DEFAULT_RANGE_INEQ_SEL);
  }
  PG_RETURN_FLOAT8(estimate(root, range, nth(fields, 0), nth(fields, 1), PG_GETARG_INT32(3)));
}

UBTREE_SQL_FUNCTION(allen_holds_support) {
  using namespace ubtree;
  auto* request = reinterpret_cast<Node*>(PG_GETARG_POINTER(0));
  if (IsA(request, SupportRequestIndexCondition)) {
    PG_RETURN_POINTER(index_condition(*castNode(SupportRequestIndexCondition, request)));
  }
  // The name's collation means nothing, but would keep postgres_fdw from sending the call on.
  if (IsA(request, SupportRequestSimplify)) {
    const FuncExpr& call = *castNode(SupportRequestSimplify, request)->fcall;
    if (!OidIsValid(call.inputcollid)) PG_RETURN_POINTER(nullptr);
    PG_RETURN_POINTER(makeFuncExpr(call.funcid, BOOLOID, call.args, InvalidOid, InvalidOid,
                                   COERCE_EXPLICIT_CALL));
  }
  if (IsA(request, SupportRequestSelectivity)) {
    auto& asked = *castNode(SupportRequestSelectivity, request);
    asked.selectivity = asked.is_join ? DEFAULT_RANGE_INEQ_SEL
                                      : estimate(asked.root, nth(asked.args, 0), nth(asked.args, 1),
                                                 nth(asked.args, 2), asked.varRelid);
    PG_RETURN_POINTER(request);
  }
  PG_RETURN_POINTER(nullptr);
}
