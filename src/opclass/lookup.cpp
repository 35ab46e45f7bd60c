#include "opclass/lookup.h"

namespace ubtree {

const OperatorClass* call_class_procedure(Oid procedure, ColumnType& column) {
  if (!OidIsValid(procedure)) return nullptr;
  const auto* found = reinterpret_cast<const OperatorClass*>(
      DatumGetPointer(OidFunctionCall1(procedure, PointerGetDatum(&column))));
  if (found == nullptr) return nullptr;

  if (found->version != OperatorClass::kVersion || found->dimensions == 0 ||
      found->dimensions > kMaxColumnDimensions || found->carried > 2 || found->narrow == nullptr ||
      (found->encode == nullptr) == (found->extract == nullptr) ||
      (found->extract != nullptr && found->decode != nullptr)) {
    ereport(
        ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
        errmsg("function %s describes an impossible operator class", format_procedure(procedure)));
  }
  return found;
}

const OperatorClass* default_class(ColumnType& column) {
  column.type = getBaseType(column.type);
  const Oid class_oid = GetDefaultOpClass(column.type, column.method);
  if (!OidIsValid(class_oid)) return nullptr;
  column.input = get_opclass_input_type(class_oid);
  return call_class_procedure(
      get_opfamily_proc(get_opclass_family(class_oid), column.input, column.input, kClassProcedure),
      column);
}

}  // namespace ubtree
