#include "scan/tuple_writer.h"

namespace ubtree {

TupleWriter::TupleWriter(const Schema& schema, TupleDesc description)
    : count_(schema.attributes().size()), plain_size_(MAXALIGN(sizeof(IndexTupleData))) {
  for (size_t i = 0; i < count_; ++i) {
    const Schema::Attribute& attribute = schema.attributes()[i];
    const FormData_pg_attribute& form = *TupleDescAttr(description, i);
    Field& field = fields_[i];
    field.attribute = &attribute;
    field.decode = attribute.operator_class->decode;
    field.slot = attribute.first_slot;
    field.length = form.attlen;
    field.alignment = att_align_nominal(1, form.attalign);
    field.offset = round_up(plain_size_, field.alignment);
    field.by_value = form.attbyval;
    field.plain =
        field.decode != nullptr && form.attbyval && attribute.operator_class->carried == 0;
    if (field.plain) plain_size_ = field.offset + field.length;
    if (form.attlen < 0) flags_ = INDEX_VAR_MASK;
  }
}

IndexTuple TupleWriter::write_any(const Entry& entry) {
  static_assert(sizeof(IndexAttributeBitMapData) == sizeof(uint32));
  uint32 present = 0;
  size_t size = kDataAfterNulls;
  for (size_t i = 0; i < count_; ++i) {
    if (is_null(fields_[i], entry)) continue;
    present |= uint32{1} << i;
    size = write_field(fields_[i], entry, size);
  }
  store(&tuple_[kNullsOffset], present);
  return finish(size, flags_ | INDEX_NULL_MASK);
}

// Padding must be zero, or it would pass for the short header of a value of variable length.
size_t TupleWriter::write_field(const Field& field, const Entry& entry, size_t size) {
  store(&tuple_[size], uint64_t{0});
  size = TYPEALIGN(field.alignment, size);

  const Schema::Attribute& attribute = *field.attribute;
  const Coordinate* slots = &entry.slots()[field.slot];
  std::array<Coordinate, kMaxColumnSlots> gathered;
  if (attribute.operator_class->carried > 0) {
    for (unsigned i = 0; i < attribute.operator_class->slots(); ++i) {
      gathered[i] = entry.slots()[attribute.slot(i)];
    }
    slots = gathered.data();
  }
  const Datum value = field.decode(attribute.column, slots, &tuple_[size]);
  if (field.by_value) store(&tuple_[size], value);
  return size + (field.length > 0 ? field.length : VARSIZE(&tuple_[size]));
}

}  // namespace ubtree
