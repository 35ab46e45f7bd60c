// The operator classes that come with the extension.
#pragma once

#include "opclass/operator_class.h"

namespace ubtree {

// Each family's classes, by input type. Null for a type of another family.
const OperatorClass* integer_class(Oid type);
const OperatorClass* float_class(Oid type);
const OperatorClass* datetime_class(Oid type);
const OperatorClass* numeric_class(Oid type);
const OperatorClass* identifier_class(Oid type);
const OperatorClass* string_class(Oid type);

// Null if there is none.
const OperatorClass* scalar_class(Oid type);

// These may complete `column`.
const OperatorClass* range_class(ColumnType& column);
const OperatorClass* multirange_class(ColumnType& column);
const OperatorClass* point_class(ColumnType& column);
const OperatorClass* box_class(ColumnType& column);
const OperatorClass* shape_class(ColumnType& column);

// The hooks of a class whose dimensions are all doubles.
const char* show_double(const ColumnType& column, unsigned dimension, Ordinal ordinal);
double measure_double(const ColumnType& column, unsigned dimension, Ordinal ordinal);

// The options of a class with several entries a row, as ubtree_class_options declares them.
struct ClassOptions {
  static constexpr int kDefaultMaxEntries = 256;

  int32 varlena_header;
  int max_entries;
};

}  // namespace ubtree
