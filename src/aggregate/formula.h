#pragma once

#include "aggregate/batch.h"

namespace ubtree {

// Sums, differences and products of integer and numeric columns and constants, worked out for many
// rows at once in 64-bit integers. It gives up on a leaf where a value might not fit its type or 64
// bits: the server's own operators then decide, and raise the errors.
class Formula {
 public:
  struct Values {
    int64* units;
    int scale;
    int64 least;  // no value is less; none need be equal
    int64 greatest;
  };

  // Null for any other mapped expression.
  static Formula* of(Expr* expression, const Schema& schema, Allocator& allocator);

  // Requires some rows, and that none of their columns is NULL. Valid until the next call. Columns
  // are bounded by the whole leaf, so a result shows that no other row would overflow.
  std::optional<Values> evaluate(Batch& batch, const Selection& rows);

  enum class Kind : uint8_t { kConstant, kColumn, kAdd, kSubtract, kMultiply };
  Formula(Kind kind, Oid type, Allocator& allocator)
      : kind_(kind), type_(type), units_(allocator) {}

 private:
  static Formula* of_operator(const OpExpr& call, const Schema& schema, Allocator& allocator);
  std::optional<Values> read_column(Batch& batch, const Selection& rows);
  std::optional<Values> read_decimals(Batch& batch, const Selection& rows);
  std::optional<Values> combine(const Values& left, const Values& right, size_t count) const;

  Kind kind_;
  Oid type_;
  int column_ = 0;
  int64 constant_ = 0;
  int scale_ = 0;
  Formula* left_ = nullptr;
  Formula* right_ = nullptr;
  Vector<int64> units_;
};

}  // namespace ubtree
