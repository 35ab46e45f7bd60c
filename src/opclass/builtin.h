// The operator classes that come with the extension.
#pragma once

#include "opclass/operator_class.h"

namespace ubtree {

// Makes ubtree_class, the support function of all these classes, ask one more finder. A file with
// classes defines one of these as a constant.
class ClassFinder {
 public:
  // Returns null unless `column.input` is one of its types. It may complete `column`.
  using Function = const OperatorClass* (*)(ColumnType& column);

  explicit ClassFinder(Function function) noexcept
      : function_(function), next_(std::exchange(first_, this)) {}

  // Null if there is none.
  static const OperatorClass* find(ColumnType& column);

 private:
  static inline const ClassFinder* first_ = nullptr;
  Function function_;
  const ClassFinder* next_;
};

// Of a type that needs no more of the column than that.
const OperatorClass* scalar_class(Oid type);

// For an included column whose class keeps all of a value in a string. It keeps the value's own
// bytes, so the column may change to a type that has the same.
extern const OperatorClass kVerbatim;

// Between a value of variable length and the bytes after its header.
std::string_view bytes_of_varlena(Datum value);
Datum varlena_of(std::string_view bytes);

// The hooks of a class whose dimensions are all doubles.
const char* show_double(const ColumnType& column, unsigned dimension, Ordinal ordinal);
double measure_double(const ColumnType& column, unsigned dimension, Ordinal ordinal);

// The options of a class with several entries a row, as ubtree_class_options declares them.
struct ClassOptions {
  static constexpr int kDefaultMaxEntries = 256;
  static constexpr int kMostEntries = PG_UINT16_MAX;

  // Does the work of a support function for options, from its argument.
  static void declare(Datum argument, int default_max_entries);

  int32 varlena_header;
  int max_entries;
};

}  // namespace ubtree
