// Expressions of a table's columns as expressions of an index's.
#pragma once

#include "index/schema.h"

namespace ubtree {

// Bit i stands for column i + 1 of an index.
using ColumnSet = uint32;
static_assert(INDEX_MAX_KEYS <= 32);

class ColumnMapper {
 public:
  // The list starts with a TargetEntry for each column of the index: what it holds, or a constant
  // if it cannot be returned. An INDEX_VAR may stand for any entry of the list. With a `node`, the
  // values of the statement's parameters become constants, and the role must be allowed to call the
  // functions.
  ColumnMapper(const List* targets, int columns, PlanState* node = nullptr)
      : targets_(targets), columns_(columns), node_(node) {}

  // A copy in which INDEX_VARs name columns of the index.
  Expr* map(Expr* expression);

  // Whether those columns have been enough for all that was mapped.
  bool sufficed() const { return sufficed_; }

 private:
  static Node* mutate(Node* node, void* mapper);
  Node* replace(Node* node);

  const List* targets_;
  int columns_;
  PlanState* node_;
  bool sufficed_ = true;
};

// These are for mapped expressions.

ColumnSet columns_of(Expr* expression);

// The column that the expression is, under any label. Otherwise -1.
int column_of(Expr* expression);

// The same, if it has the expression's type and the built-in class of a scalar type.
int scalar_column_of(Expr* expression, const Schema& schema);

// Null unless it is a constant other than NULL.
const Const* constant_of(Expr* expression);

inline Oid type_of(const Expr* expression) {
  return exprType(reinterpret_cast<const Node*>(expression));
}

inline bool is_integer(Oid type) { return type == INT2OID || type == INT4OID || type == INT8OID; }

inline int64 integer_of(const Const& constant) {
  if (constant.consttype == INT2OID) return DatumGetInt16(constant.constvalue);
  return constant.consttype == INT4OID ? DatumGetInt32(constant.constvalue)
                                       : DatumGetInt64(constant.constvalue);
}

}  // namespace ubtree
