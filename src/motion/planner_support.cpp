// Planner support for reaches(x, y, area, during).
//
// An index answers only "column OPERATOR value". So the planner is told that the call implies
// x && moving_value_query(area, during, 0), and the like for y.
#include "motion/stored_window.h"
#include "server/functions.h"
#include "server/lists.h"
#include "server/planner_rights.h"

namespace ubtree::motion {
namespace {

constexpr const char* kByAxis = "reaches_by_axis";
constexpr int kPlaneArguments = 4;  // x, y, area, during

// The extension may be in any schema and off the search path, but all its objects are together.
Oid find_function(const char* name, List* arguments, Oid schema) {
  std::array<Oid, kPlaneArguments + 1> types{};
  const int count = list_length(arguments);
  if (count > static_cast<int>(types.size())) return InvalidOid;
  for (int i = 0; i < count; ++i) types[i] = exprType(nth(arguments, i));
  return own_function(schema, name, std::span(types).first(count));
}

Expr* make_call(Oid function, List* arguments) {
  return reinterpret_cast<Expr*>(makeFuncExpr(function, get_func_rettype(function), arguments,
                                              InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL));
}

List* with_axis(List* arguments, int axis) {
  return lappend(
      static_cast<List*>(copyObjectImpl(arguments)),
      makeConst(INT4OID, -1, InvalidOid, sizeof(int32), Int32GetDatum(axis), false, true));
}

// column && query, which a call implies. An object that is renamed, or that the user may not
// execute, leaves `op` invalid.
struct Implied {
  Oid op = InvalidOid;
  Oid column_type = InvalidOid;
  Expr* column = nullptr;
  Expr* query = nullptr;
};

Implied implied_on_axis(PlannerInfo* root, Oid function, List* arguments, int axis) {
  const Oid schema = get_func_namespace(function);
  List* query_arguments = with_axis(list_truncate(list_copy_tail(arguments, 2), 2), axis);
  const Oid constructor = find_function(kQueryType<1>, query_arguments, schema);
  if (!OidIsValid(constructor) || !may_plan_call(root, constructor)) return {};
  Node* column = nth(arguments, axis);
  const Oid op = GetSysCacheOid4(
      OPERNAMENSP, Anum_pg_operator_oid, CStringGetDatum("&&"), ObjectIdGetDatum(exprType(column)),
      ObjectIdGetDatum(get_func_rettype(constructor)), ObjectIdGetDatum(schema));
  if (!OidIsValid(op) || !may_plan_call(root, get_opcode(op))) return {};
  return {op, exprType(column), reinterpret_cast<Expr*>(column),
          make_call(constructor, query_arguments)};
}

List* index_conditions(const SupportRequestIndexCondition& request, const Implied& implied) {
  auto* query = reinterpret_cast<Node*>(implied.query);
  if (!OidIsValid(implied.op) ||
      get_opfamily_member(request.opfamily, implied.column_type, exprType(query),
                          RTOverlapStrategyNumber) != implied.op ||
      !is_pseudo_constant_for_index(request.root, query, request.index)) {
    return NIL;
  }
  auto* folded = reinterpret_cast<Expr*>(eval_const_expressions(request.root, query));
  return lappend(NIL, make_opclause(implied.op, BOOLOID, false, implied.column, folded, InvalidOid,
                                    InvalidOid));
}

Selectivity selectivity(const SupportRequestSelectivity& request, const Implied& implied) {
  if (!OidIsValid(implied.op)) return DEFAULT_MATCHING_SEL;
  List* operands = lappend(lappend(NIL, implied.column), implied.query);
  return request.is_join ? join_selectivity(request.root, implied.op, operands, InvalidOid,
                                            request.jointype, request.sjinfo)
                         : restriction_selectivity(request.root, implied.op, operands, InvalidOid,
                                                   request.varRelid);
}

// The planner matches a clause to only one column of an index. So that an index on (x, y) is
// searched by both, the call becomes
//
//   reaches_by_axis(x, y, area, during, 0) AND reaches_by_axis(x, y, area, during, 1)
//
// Each half has the value of the whole, NULL included, and offers a condition on its own axis.
// Arguments that must not be evaluated twice leave the call as it is, to be matched to one column.
Node* split_by_axis(const SupportRequestSimplify& request) {
  const FuncExpr& call = *request.fcall;
  auto* arguments = reinterpret_cast<Node*>(call.args);
  if (list_length(call.args) != kPlaneArguments || contain_volatile_functions(arguments) ||
      contain_subplans(arguments) || !may_plan_call(request.root, call.funcid)) {
    return nullptr;
  }
  List* halves = NIL;
  for (const int axis : {0, 1}) {
    List* extended = with_axis(call.args, axis);
    const Oid half = find_function(kByAxis, extended, get_func_namespace(call.funcid));
    if (!OidIsValid(half) || !may_plan_call(request.root, half)) return nullptr;
    halves = lappend(halves, make_call(half, extended));
  }
  return reinterpret_cast<Node*>(make_andclause(halves));
}

// Whether a call, whole or half, speaks for an axis.
bool concerns(List* arguments, int axis) {
  if (axis > 1) return false;
  if (list_length(arguments) == kPlaneArguments) return true;
  auto* chosen = static_cast<Node*>(llast(arguments));
  return IsA(chosen, Const) && DatumGetInt32(castNode(Const, chosen)->constvalue) == axis;
}

Node* support_plane(Node* node) {
  if (IsA(node, SupportRequestSimplify)) {
    return split_by_axis(*castNode(SupportRequestSimplify, node));
  }
  if (IsA(node, SupportRequestSelectivity)) {
    auto& request = *castNode(SupportRequestSelectivity, node);
    request.selectivity = 1;
    for (const int axis : {0, 1}) {
      if (!concerns(request.args, axis)) continue;
      request.selectivity *=
          selectivity(request, implied_on_axis(request.root, request.funcid, request.args, axis));
    }
    return node;
  }
  if (IsA(node, SupportRequestIndexCondition)) {
    auto& request = *castNode(SupportRequestIndexCondition, node);
    if (!is_funcclause(request.node)) return nullptr;
    List* arguments = castNode(FuncExpr, request.node)->args;
    if (!concerns(arguments, request.indexarg)) return nullptr;
    request.lossy = true;  // each coordinate may be in range, but at different times
    return reinterpret_cast<Node*>(index_conditions(
        request, implied_on_axis(request.root, request.funcid, arguments, request.indexarg)));
  }
  return nullptr;
}

}  // namespace

UBTREE_SQL_FUNCTION(moving_value_area_support) {
  PG_RETURN_POINTER(support_plane(reinterpret_cast<Node*>(PG_GETARG_POINTER(0))));
}

}  // namespace ubtree::motion
