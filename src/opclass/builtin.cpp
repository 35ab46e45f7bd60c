// The support function of all the operator classes that come with the extension.
#include "opclass/operator_class.h"

UBTREE_SQL_FUNCTION(ubtree_class) {
  using namespace ubtree;
  const Oid type = *reinterpret_cast<const Oid*>(PG_GETARG_POINTER(0));
  for (const auto family : {integer_class, float_class, datetime_class, numeric_class,
                            identifier_class, string_class}) {
    if (const OperatorClass* found = family(type)) PG_RETURN_POINTER(found);
  }
  PG_RETURN_POINTER(nullptr);
}
