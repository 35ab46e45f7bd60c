#include "opclass/lookup.h"

#include "opclass/builtin.h"
#include "server/context_allocator.h"

namespace ubtree {

namespace {

// A class that was compiled against release 1.0 lacks the later fields.
const OperatorClass* with_later_fields(const OperatorClass* old) {
  struct Copy {
    const OperatorClass* original;
    OperatorClass complete;
    Copy* next;
  };
  static Copy* copies = nullptr;
  for (const Copy* copy = copies; copy != nullptr; copy = copy->next) {
    if (copy->original == old) return &copy->complete;
  }
  copies = ContextAllocator(TopMemoryContext).make<Copy>(Copy{old, {}, copies});
  std::memcpy(static_cast<void*>(&copies->complete), old, offsetof(OperatorClass, keeping));
  copies->complete.version = OperatorClass::kVersion;
  return &copies->complete;
}

bool is_possible(const OperatorClass& found, const ColumnType& column) {
  if (found.version != OperatorClass::kVersion || found.dimensions == 0 ||
      found.dimensions > kMaxColumnDimensions || found.carried > 2 || found.narrow == nullptr) {
    return false;
  }
  if (found.keeping == Keeping::kNothing) {
    return found.decode_string == nullptr &&
           (found.encode == nullptr) != (found.extract == nullptr) &&
           (found.extract == nullptr || found.decode == nullptr);
  }
  return column.keeps_strings && found.encode_string != nullptr && found.extract == nullptr &&
         found.decode == nullptr && (found.keeping != Keeping::kKey || found.dimensions == 1);
}

}  // namespace

const OperatorClass* call_class_procedure(Oid procedure, ColumnType& column) {
  if (!OidIsValid(procedure)) return nullptr;
  const auto* found = reinterpret_cast<const OperatorClass*>(
      DatumGetPointer(OidFunctionCall1(procedure, PointerGetDatum(&column))));
  if (found == nullptr) return nullptr;
  if (found->version == 1) found = with_later_fields(found);
  if (!is_possible(*found, column)) {
    ereport(
        ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
        errmsg("function %s describes an impossible operator class", format_procedure(procedure)));
  }
  return found;
}

const OperatorClass* default_class(ColumnType& column, bool own_first) {
  column.input = column.type = getBaseType(column.type);
  if (const OperatorClass* own = own_first ? ClassFinder::find(column) : nullptr) return own;
  const Oid class_oid = GetDefaultOpClass(column.type, column.method);
  if (!OidIsValid(class_oid)) return nullptr;
  column.input = get_opclass_input_type(class_oid);
  return call_class_procedure(
      get_opfamily_proc(get_opclass_family(class_oid), column.input, column.input, kClassProcedure),
      column);
}

}  // namespace ubtree
