// Finding an operator class through the catalog.
#pragma once

#include "opclass/operator_class.h"

namespace ubtree {

// Calls a support function. Returns null if there is none, or it does not serve the type.
const OperatorClass* call_class_procedure(Oid procedure, ColumnType& column);

// The class of an included column or of a range's subtype, for which an index names none; or null.
// Needs `column.type` and `column.method`, and sets the rest of `column`.
//
// It must stay the same while the index lives, and another extension can take a type's default
// from us at any time. So from format 2 on our own class comes first.
const OperatorClass* default_class(ColumnType& column, bool own_first);

}  // namespace ubtree
