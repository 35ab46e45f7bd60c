// Finding an operator class through the catalog.
#pragma once

#include "opclass/operator_class.h"

namespace ubtree {

// Calls a support function. Returns null if there is none, or it does not serve the type.
const OperatorClass* call_class_procedure(Oid procedure, ColumnType& column);

// The default class of `column.type` in `column.method`, or null. Sets the rest of `column`.
const OperatorClass* default_class(ColumnType& column);

}  // namespace ubtree
