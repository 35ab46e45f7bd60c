// What the classes of character strings need to know of collations and encodings.
#pragma once

#include "opclass/operator_class.h"

namespace ubtree {

// Whether a collation is "C" or its like.
bool sorts_by_bytes(Oid collation);

// A show_string: as much as is valid in the database's encoding.
const char* show_characters(const ColumnType& column, std::string_view bytes);

}  // namespace ubtree
