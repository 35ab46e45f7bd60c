// `WHERE flag` as an index condition. The planner sees to that only for the built-in operator
// families.
#include "planner/planned_index.h"
#include "server/compat.h"
#include "server/lists.h"

namespace ubtree {
namespace {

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

}  // namespace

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
          compat::make_restrictinfo(root, equality, original);
      found = true;
    }
  }
  return found;
}

}  // namespace ubtree
