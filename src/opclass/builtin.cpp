// The support functions of all the operator classes that come with the extension.
#include "opclass/builtin.h"

namespace ubtree {
namespace {

// The classes of these types are declared for stand-ins, so that they yield to another extension's
// default class. update/1.1/12_types.sql says how.
Oid type_stood_in_for(Oid type) {
  if (type < FirstNormalObjectId) return type;
  for (const Oid real :
       {BYTEAOID, MONEYOID, TIMETZOID, MACADDROID, MACADDR8OID, BITOID, VARBITOID, CIRCLEOID}) {
    if (IsBinaryCoercible(real, type)) return real;
  }
  return type;
}

}  // namespace

const OperatorClass* ClassFinder::find(ColumnType& column) {
  for (const ClassFinder* finder = first_; finder != nullptr; finder = finder->next_) {
    if (const OperatorClass* found = finder->function_(column)) return found;
  }
  return nullptr;
}

const OperatorClass* scalar_class(Oid type) {
  ColumnType column{};
  column.input = column.type = type;
  return ClassFinder::find(column);
}

void ClassOptions::declare(Datum argument, int default_max_entries) {
  auto* options = reinterpret_cast<local_relopts*>(DatumGetPointer(argument));
  init_local_reloptions(options, sizeof(ClassOptions));
  add_local_int_reloption(options, "max_entries", "The most entries that one row may have",
                          default_max_entries, 1, kMostEntries,
                          offsetof(ClassOptions, max_entries));
}

}  // namespace ubtree

UBTREE_SQL_FUNCTION(ubtree_class) {
  auto& column = *reinterpret_cast<ubtree::ColumnType*>(PG_GETARG_POINTER(0));
  column.input = ubtree::type_stood_in_for(column.input);
  PG_RETURN_POINTER(ubtree::ClassFinder::find(column));
}

UBTREE_SQL_FUNCTION(ubtree_class_options) {
  ubtree::ClassOptions::declare(PG_GETARG_DATUM(0), ubtree::ClassOptions::kDefaultMaxEntries);
  PG_RETURN_VOID();
}
