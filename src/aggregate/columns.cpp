#include "aggregate/columns.h"

#include "opclass/builtin.h"
#include "server/compat.h"
#include "server/lists.h"

namespace ubtree {
namespace {

bool add_columns(Node* node, void* columns) {
  if (node == nullptr) return false;
  if (IsA(node, Var)) {
    *static_cast<ColumnSet*>(columns) |= 1U << (castNode(Var, node)->varattno - 1);
  }
  return expression_tree_walker(node, compat::as_callback(add_columns), columns);
}

Expr* without_labels(Expr* expression) {
  while (IsA(expression, RelabelType)) expression = castNode(RelabelType, expression)->arg;
  return expression;
}

Const* value_of(Param& parameter, PlanState* node) {
  int16 length = 0;
  bool by_value = false;
  bool null = false;
  get_typlenbyval(parameter.paramtype, &length, &by_value);
  const Datum value = ExecEvalExpr(ExecInitExpr(&parameter.xpr, node), node->ps_ExprContext, &null);
  return makeConst(parameter.paramtype, parameter.paramtypmod, parameter.paramcollid, length, value,
                   null, by_value);
}

// As the server does for each function of an expression that it prepares. The scan gets many a
// result without one.
bool demand_right_to_call(Oid function, void* /*unused*/) {
  if (!compat::may_execute(function, GetUserId())) {
    aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FUNCTION, get_func_name(function));
  }
  InvokeFunctionExecuteHook(function);
  return false;
}

}  // namespace

Expr* ColumnMapper::map(Expr* expression) {
  return reinterpret_cast<Expr*>(mutate(reinterpret_cast<Node*>(expression), this));
}

Node* ColumnMapper::mutate(Node* node, void* mapper) {
  return node == nullptr ? nullptr : static_cast<ColumnMapper*>(mapper)->replace(node);
}

Node* ColumnMapper::replace(Node* node) {
  if (IsA(node, Const)) return node;
  if (IsA(node, Var) && castNode(Var, node)->varno == INDEX_VAR) {
    const int place = castNode(Var, node)->varattno - 1;
    if (place < columns_) return node;
    return replace(reinterpret_cast<Node*>(nth<TargetEntry>(targets_, place)->expr));
  }
  for (TargetEntry* column : items<TargetEntry>(targets_).first(columns_)) {
    if (nodeTag(column->expr) == nodeTag(node) && equal(column->expr, node)) {
      return reinterpret_cast<Node*>(makeVarFromTargetEntry(INDEX_VAR, column));
    }
  }
  switch (nodeTag(node)) {
    case T_Var:
    case T_PlaceHolderVar:
    case T_GroupingFunc:
    case T_SubPlan:
    case T_AlternativeSubPlan:
    case T_CurrentOfExpr:
      sufficed_ = false;
      return node;
    case T_Param:
      if (node_ == nullptr || castNode(Param, node)->paramkind != PARAM_EXTERN) return node;
      return reinterpret_cast<Node*>(value_of(*castNode(Param, node), node_));
    default:
      if (node_ != nullptr && !IsA(node, Aggref)) {
        check_functions_in_node(node, demand_right_to_call, nullptr);
      }
      return expression_tree_mutator(node, compat::as_callback(mutate), this);
  }
}

ColumnSet columns_of(Expr* expression) {
  ColumnSet columns = 0;
  add_columns(reinterpret_cast<Node*>(expression), &columns);
  return columns;
}

int column_of(Expr* expression) {
  expression = without_labels(expression);
  return IsA(expression, Var) ? castNode(Var, expression)->varattno - 1 : -1;
}

int scalar_column_of(Expr* expression, const Schema& schema) {
  const int column = column_of(expression);
  if (column < 0) return -1;
  const Schema::Attribute& attribute = schema.attributes()[column];
  ColumnType type = attribute.column;
  const bool scalar = type.type == type_of(expression) &&
                      attribute.operator_class->place != nullptr &&
                      attribute.operator_class == ClassFinder::find(type);
  return scalar ? column : -1;
}

const Const* constant_of(Expr* expression) {
  if (!IsA(expression, Const) || castNode(Const, expression)->constisnull) return nullptr;
  return castNode(Const, expression);
}

}  // namespace ubtree
