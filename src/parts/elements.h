// The elements of an array as ordinals. Equal elements have the same one; their order does not
// count.
#pragma once

#include "opclass/operator_class.h"

namespace ubtree {

class Elements {
 public:
  // Completes the column of an array type, or raises an error if its elements have no ordinals.
  static void find(ColumnType& column);

  explicit Elements(const ColumnType& column);

  // Whether only equal elements share an ordinal.
  bool exact() const { return column_->element != nullptr; }

  Ordinal ordinal(Datum element) const;

  // Those of the elements that are not NULL, ascending and each once.
  std::span<const Ordinal> ordinals(ArrayType* array) const;

  // Of some ascending ordinals, the one that the fewest rows have by the column's statistics.
  const Ordinal& rarest(std::span<const Ordinal> candidates) const;

  // Null if the ordinal does not tell the element.
  static const char* show(const ColumnType& column, unsigned dimension, Ordinal ordinal);
  static double measure(const ColumnType& column, unsigned dimension, Ordinal ordinal);

 private:
  uint64 hash(Datum element) const;

  const ColumnType* column_;
  TypeCacheEntry* type_;
  Oid exact_type_;
};

}  // namespace ubtree
