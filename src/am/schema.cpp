#include "am/schema.h"

namespace ubtree {
namespace {

const char* column_name(Relation index, size_t i) {
  return NameStr(TupleDescAttr(RelationGetDescr(index), i)->attname);
}

Schema::Attribute key_attribute(Relation index, size_t i) {
  const Oid type = index->rd_opcintype[i];
  const Oid procedure = index_getprocid(index, static_cast<AttrNumber>(i + 1), kClassProcedure);
  const OperatorClass* found = call_class_procedure(procedure, type);
  if (found == nullptr) {
    ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
            errmsg("operator class of column \"%s\" has no support function for type %s",
                   column_name(index, i), format_type_be(type)));
  }
  const Oid collation = index->rd_indcollation[i];
  if (found->compares_bytes && OidIsValid(collation) && !get_collation_isdeterministic(collation)) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("cannot index column \"%s\" under the nondeterministic collation \"%s\"",
                   column_name(index, i), get_collation_name(collation)),
            errhint("Index an expression such as lower() under a deterministic collation."));
  }
  return {found, type, 0};
}

// An included column names no operator class, so it takes its type's default one.
Schema::Attribute included_attribute(Relation index, size_t i) {
  const Oid column_type = TupleDescAttr(RelationGetDescr(index), i)->atttypid;
  const Oid class_oid = GetDefaultOpClass(column_type, index->rd_rel->relam);
  if (OidIsValid(class_oid)) {
    const Oid type = get_opclass_input_type(class_oid);
    const OperatorClass* found = call_class_procedure(
        get_opfamily_proc(get_opclass_family(class_oid), type, type, kClassProcedure), type);
    if (found != nullptr && found->decode != nullptr) return {found, type, 0};
  }
  ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
          errmsg("cannot include column \"%s\" of type %s", column_name(index, i),
                 format_type_be(column_type)),
          errdetail("Only types that the index stores exactly can be included."));
}

}  // namespace

const OperatorClass* call_class_procedure(Oid procedure, Oid type) {
  if (!OidIsValid(procedure)) return nullptr;
  return reinterpret_cast<const OperatorClass*>(
      DatumGetPointer(OidFunctionCall1(procedure, PointerGetDatum(&type))));
}

Schema::Schema(Relation index) : count_(IndexRelationGetNumberOfAttributes(index)) {
  const size_t keys = IndexRelationGetNumberOfKeyAttributes(index);
  unsigned dimensions = 0;
  unsigned slots = 0;
  for (size_t i = 0; i < count_; ++i) {
    attributes_[i] = i < keys ? key_attribute(index, i) : included_attribute(index, i);
    attributes_[i].first_slot = slots;
    slots += attributes_[i].operator_class->dimensions;
    if (i < keys) dimensions = slots;
  }
  if (dimensions > kMaxDimensions) {
    ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
            errmsg("cannot use more than %u dimensions in index \"%s\"", kMaxDimensions,
                   RelationGetRelationName(index)),
            errdetail("Its %zu key columns have %u dimensions.", keys, dimensions));
  }
  if (slots > kMaxSlots) {
    ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
            errmsg("cannot store more than %u values a row in index \"%s\"", kMaxSlots,
                   RelationGetRelationName(index)));
  }
  layout_.dimensions = static_cast<uint8_t>(dimensions);
  layout_.slots = static_cast<uint8_t>(slots);
}

void Schema::encode_value(size_t attribute, Datum value, bool null, Entry& entry) const {
  const OperatorClass& operator_class = *attributes_[attribute].operator_class;
  Coordinate* slots = entry.slots() + attributes_[attribute].first_slot;
  if (null) {
    std::fill_n(slots, operator_class.dimensions, Coordinate(Mark::kNull));
  } else {
    operator_class.encode(value, slots);
  }
}

void Schema::encode(const Datum* values, const bool* nulls, ItemPointer tid, Entry& entry) const {
  entry.key = {{0, 0}, row_of(tid)};
  for (size_t i = 0; i < count_; ++i) encode_value(i, values[i], nulls[i], entry);
}

}  // namespace ubtree
