// The support functions of all the operator classes that come with the extension.
#include "opclass/builtin.h"

namespace ubtree {

const OperatorClass* scalar_class(Oid type) {
  for (const auto family : {integer_class, float_class, datetime_class, numeric_class,
                            identifier_class, string_class}) {
    if (const OperatorClass* found = family(type)) return found;
  }
  return nullptr;
}

}  // namespace ubtree

UBTREE_SQL_FUNCTION(ubtree_class) {
  using namespace ubtree;
  auto& column = *reinterpret_cast<ColumnType*>(PG_GETARG_POINTER(0));
  for (const auto family : {range_class, multirange_class, point_class, box_class, shape_class}) {
    if (const OperatorClass* found = family(column)) PG_RETURN_POINTER(found);
  }
  PG_RETURN_POINTER(scalar_class(column.input));
}

UBTREE_SQL_FUNCTION(ubtree_class_options) {
  using ubtree::ClassOptions;
  auto* options = reinterpret_cast<local_relopts*>(PG_GETARG_POINTER(0));
  init_local_reloptions(options, sizeof(ClassOptions));
  add_local_int_reloption(options, "max_entries", "The most entries that one row may have",
                          ClassOptions::kDefaultMaxEntries, 1, PG_UINT16_MAX,
                          offsetof(ClassOptions, max_entries));
  PG_RETURN_VOID();
}
