// What a clause implies for the dimensions of an index.
#pragma once

#include "scan/sieve.h"

namespace ubtree {

// A key column of a scalar type, or one end of a range.
struct Operand {
  int column;
  unsigned dimension;
  bool is_end;
};

// It is true of every row for which its clause is. A null pointer stands for one that says nothing.
struct Implication {
  Connective connective;
  List* parts = NIL;  // of AND and OR, at least two
  Operand operand{};
  Expr* value = nullptr;  // of a comparison. It is the same for all rows of a scan.
  Oid type = InvalidOid;  // that the value is compared as

  bool is_junction() const { return connective >= Connective::kAnd; }
};

// Follows AND, OR, comparisons, NULL tests, boolean columns, row comparisons and OVERLAPS. Of
// anything else, NOT included, it knows nothing. Uses the current memory context.
class Implications {
 public:
  Implications(PlannerInfo* root, IndexOptInfo& index);

  const Schema& schema() const { return schema_; }
  Implication* of(Node* clause) const;

  // Drops or, for OR, passes on the parts that are null.
  static Implication* join(Connective connective, const List* parts);

  // The two periods' ends, with the indexed ones first, if the clause is such an OVERLAPS. The
  // others are put in order, and if one of them is NULL the other stands for both.
  struct Periods {
    Node* start;
    Node* end;
    Node* earliest;
    Node* latest;
  };
  std::optional<Periods> periods(Node* clause) const;

  // `operand connective value`, in the default order of the value's type.
  Implication* compared(Node* operand, Connective connective, Node* value) const;

 private:
  std::optional<Operand> operand_of(Node* node) const;
  bool is_value(Node* node) const;
  Implication* comparison(const Operand& operand, Connective connective, Node* value,
                          Oid type) const;
  Implication* of_operator(Oid operator_oid, Oid collation, Node* left, Node* right) const;
  Implication* is_null(Node* operand) const;
  Implication* of_rows(const RowCompareExpr& rows) const;
  Implication* of_periods(const Periods& periods) const;

  PlannerInfo* root_;
  IndexOptInfo* index_;
  Schema schema_;
};

// `flag`, `NOT flag`, `flag IS TRUE` or `flag IS FALSE` as `flag = constant`, if `flag` is a key
// column. Otherwise null.
Expr* as_boolean_equality(Expr* clause, IndexOptInfo& index);

}  // namespace ubtree
