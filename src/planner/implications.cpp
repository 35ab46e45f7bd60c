#include "planner/implications.h"

#include "opclass/range_ends.h"
#include "planner/planned_index.h"
#include "server/lists.h"

namespace ubtree {
namespace {

// Each entry of a leaf may be tested against all arms of an OR. A bitmap serves longer ones better.
constexpr int kMostArms = 32;

Implication* make_implication(const Implication& implication) {
  return ContextAllocator().make<Implication>(implication);
}

Implication* both(Implication* a, Implication* b) {
  return Implications::join(Connective::kAnd, list_make2(a, b));
}

bool is_call(Node* node, std::initializer_list<Oid> functions) {
  return IsA(node, FuncExpr) && std::ranges::count(functions, castNode(FuncExpr, node)->funcid) > 0;
}

// The operators between a date or a timestamp and a wider type convert it just as these casts do.
Node* without_cast(Node* node) {
  while (IsA(node, RelabelType)) node = reinterpret_cast<Node*>(castNode(RelabelType, node)->arg);
  const bool widens =
      is_call(node, {F_TIMESTAMP_DATE, F_TIMESTAMPTZ_DATE, F_TIMESTAMPTZ_TIMESTAMP});
  return widens ? nth(castNode(FuncExpr, node)->args, 0) : node;
}

Node* extreme(MinMaxOp which, Node* a, Node* b) {
  MinMaxExpr* result = makeNode(MinMaxExpr);
  result->minmaxtype = getBaseType(exprType(a));
  result->op = which;
  result->args = list_make2(a, b);
  result->location = -1;
  return reinterpret_cast<Node*>(result);
}

}  // namespace

Expr* as_boolean_equality(Expr* clause, IndexOptInfo& index) {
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
  for (int column = 0; column < index.nkeycolumns; ++column) {
    if (index.opcintype[column] == BOOLOID &&
        match_index_to_operand(reinterpret_cast<Node*>(clause), column, &index)) {
      return make_opclause(BooleanEqualOperator, BOOLOID, false, clause,
                           reinterpret_cast<Expr*>(makeBoolConst(value, false)), InvalidOid,
                           InvalidOid);
    }
  }
  return nullptr;
}

Implications::Implications(PlannerInfo* root, IndexOptInfo& index)
    : root_(root), index_(&index), schema_(schema_of(index)) {}

Implication* Implications::join(Connective connective, const List* parts) {
  List* known = NIL;
  for (Implication* part : items<Implication>(parts)) {
    if (part == nullptr && connective == Connective::kOr) return nullptr;
    if (part == nullptr) continue;
    known = part->connective == connective ? list_concat(known, part->parts) : lappend(known, part);
  }
  if (known == NIL) return nullptr;
  if (list_length(known) > kMostArms && connective == Connective::kOr) return nullptr;
  return list_length(known) == 1 ? nth<Implication>(known, 0)
                                 : make_implication({connective, list_truncate(known, kMostArms)});
}

std::optional<Operand> Implications::operand_of(Node* node) const {
  const auto column_of = [&](Node* operand, bool is_end, unsigned end) -> std::optional<Operand> {
    for (int column = 0; column < index_->nkeycolumns; ++column) {
      const Schema::Attribute& attribute = schema_.keys()[column];
      if (attribute.scalar().first != nullptr && attribute.operator_class->is_scalar() != is_end &&
          match_index_to_operand(operand, column, index_)) {
        return Operand{column, attribute.first_slot + end, is_end};
      }
    }
    return std::nullopt;
  };
  if (const std::optional<Operand> itself = column_of(node, false, 0)) return itself;
  node = without_cast(node);
  if (const std::optional<Operand> converted = column_of(node, false, 0)) return converted;
  if (!is_call(node, {F_LOWER_ANYRANGE, F_UPPER_ANYRANGE})) return std::nullopt;
  return column_of(nth(castNode(FuncExpr, node)->args, 0), true,
                   is_call(node, {F_LOWER_ANYRANGE}) ? kLower : kUpper);
}

bool Implications::is_value(Node* node) const {
  return !bms_is_member(static_cast<int>(index_->rel->relid), pull_varnos(root_, node)) &&
         !contain_volatile_functions(node) && !contain_subplans(node);
}

Implication* Implications::comparison(const Operand& operand, Connective connective, Node* value,
                                      Oid type) const {
  const auto [scalar, column] = schema_.keys()[operand.column].scalar();
  const auto strategy = static_cast<StrategyNumber>(connective);
  if (IsPolymorphicType(type) || !is_value(value) || scalar->member(strategy, type) == nullptr ||
      (scalar->narrows != nullptr && !scalar->narrows(column, strategy, std::nullopt))) {
    return nullptr;
  }
  return make_implication({connective, NIL, operand, reinterpret_cast<Expr*>(value), type});
}

Implication* Implications::compared(Node* operand, Connective connective, Node* value) const {
  const std::optional<Operand> found = operand_of(operand);
  return found ? comparison(*found, connective, value, exprType(value)) : nullptr;
}

Implication* Implications::is_null(Node* operand) const {
  const std::optional<Operand> found = operand_of(operand);
  return found ? make_implication({Connective::kIsNull, NIL, *found}) : nullptr;
}

// A scalar's strategies mean what they do in the default B-tree family of its type.
Implication* Implications::of_operator(Oid operator_oid, Oid collation, Node* left,
                                       Node* right) const {
  std::optional<Operand> operand = operand_of(left);
  if (!operand) {
    operand = operand_of(right);
    if (!operand) return nullptr;
    right = left;
    operator_oid = get_commutator(operator_oid);
  }
  const Oid family = lookup_type_cache(schema_.keys()[operand->column].scalar().second.input,
                                       TYPECACHE_BTREE_OPFAMILY)
                         ->btree_opf;
  const Oid own_collation = index_->indexcollations[operand->column];
  if (!op_in_opfamily(operator_oid, family) ||
      (OidIsValid(own_collation) && own_collation != collation)) {
    return nullptr;
  }
  int strategy = 0;
  Oid left_type = InvalidOid;
  Oid right_type = InvalidOid;
  get_op_opfamily_properties(operator_oid, family, false, &strategy, &left_type, &right_type);
  return comparison(*operand, static_cast<Connective>(strategy), right, right_type);
}

// (a, b) < (x, y) is true only if a < x, or a = x and b < y. A NULL that is reached makes it NULL.
Implication* Implications::of_rows(const RowCompareExpr& rows) const {
  Implication* rest = nullptr;
  for (int count = list_length(rows.opnos), i = count - 1; i >= 0; --i) {
    Implication* own = of_operator(list_nth_oid(rows.opnos, i), list_nth_oid(rows.inputcollids, i),
                                   nth(rows.largs, i), nth(rows.rargs, i));
    if (own == nullptr || i + 1 == count) {
      rest = own;
      continue;
    }
    const auto with = [&](Connective connective) {
      Implication* other = make_implication(*own);
      other->connective = connective;
      return other;
    };
    const bool below = own->connective < Connective::kEqual;
    rest = rest == nullptr ? with(below ? Connective::kAtMost : Connective::kAtLeast)
                           : join(Connective::kOr,
                                  list_make2(with(below ? Connective::kLess : Connective::kGreater),
                                             both(with(Connective::kEqual), rest)));
  }
  return rest;
}

std::optional<Implications::Periods> Implications::periods(Node* clause) const {
  if (!is_call(clause, {F_OVERLAPS_TIMESTAMP_TIMESTAMP_TIMESTAMP_TIMESTAMP,
                        F_OVERLAPS_TIMESTAMPTZ_TIMESTAMPTZ_TIMESTAMPTZ_TIMESTAMPTZ,
                        F_OVERLAPS_TIME_TIME_TIME_TIME})) {
    return std::nullopt;
  }
  const std::span<Node* const> ends = items<Node>(castNode(FuncExpr, clause)->args);
  for (const int own : {0, 2}) {
    Node* x = ends[2 - own];
    Node* y = ends[3 - own];
    if (operand_of(ends[own]) && operand_of(ends[own + 1]) && is_value(x) && is_value(y)) {
      return Periods{ends[own], ends[own + 1],
                     eval_const_expressions(root_, extreme(IS_LEAST, x, y)),
                     eval_const_expressions(root_, extreme(IS_GREATEST, x, y))};
    }
  }
  return std::nullopt;
}

// OVERLAPS takes its ends in either order. A period with one end overlaps another that holds it.
Implication* Implications::of_periods(const Periods& periods) const {
  List* arms = NIL;
  for (const auto& [a, b] :
       {std::pair(periods.start, periods.end), std::pair(periods.end, periods.start)}) {
    const auto reaches = [&](Node* end) {
      return compared(end, Connective::kAtLeast, periods.earliest);
    };
    arms = lappend(
        arms, both(compared(a, Connective::kAtMost, periods.latest),
                   join(Connective::kOr, list_make2(reaches(b), both(is_null(b), reaches(a))))));
  }
  return join(Connective::kOr, arms);
}

Implication* Implications::of(Node* clause) const {
  check_stack_depth();
  if (Expr* equality = as_boolean_equality(reinterpret_cast<Expr*>(clause), *index_)) {
    clause = reinterpret_cast<Node*>(equality);
  }
  if (is_andclause(clause) || is_orclause(clause)) {
    List* parts = NIL;
    for (Node* part : items<Node>(castNode(BoolExpr, clause)->args)) {
      parts = lappend(parts, of(part));
    }
    return join(is_andclause(clause) ? Connective::kAnd : Connective::kOr, parts);
  }
  if (is_opclause(clause) && get_rightop(clause) != nullptr) {
    const OpExpr& call = *castNode(OpExpr, clause);
    return of_operator(call.opno, call.inputcollid, get_leftop(clause), get_rightop(clause));
  }
  if (IsA(clause, NullTest)) {
    const NullTest& test = *castNode(NullTest, clause);
    return test.nulltesttype == IS_NULL && !test.argisrow
               ? is_null(reinterpret_cast<Node*>(test.arg))
               : nullptr;
  }
  if (IsA(clause, RowCompareExpr)) return of_rows(*castNode(RowCompareExpr, clause));
  const std::optional<Periods> found = periods(clause);
  return found ? of_periods(*found) : nullptr;
}

}  // namespace ubtree
