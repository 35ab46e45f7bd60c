#include "am/tuple_writer.h"

namespace ubtree {

// Every type that can be returned is passed by value, and so is aligned to its own length.
TupleWriter::TupleWriter(const Schema& schema, TupleDesc description)
    : count_(schema.attributes().size()), full_size_(MAXALIGN(sizeof(IndexTupleData))) {
  for (size_t i = 0; i < count_; ++i) {
    const Schema::Attribute& attribute = schema.attributes()[i];
    Field& field = fields_[i];
    field = {attribute.operator_class->decode, static_cast<uint16>(attribute.first_slot), 0, 0};
    if (field.decode == nullptr) continue;
    field.length = TupleDescAttr(description, i)->attlen;
    field.offset = round_up(full_size_, field.length);
    full_size_ = field.offset + field.length;
  }
}

IndexTuple TupleWriter::write_with_nulls(const Entry& entry) {
  static_assert(sizeof(IndexAttributeBitMapData) == sizeof(uint32));
  uint32 present = 0;
  size_t size = kDataAfterNulls;
  for (size_t i = 0; i < count_; ++i) {
    const Field& field = fields_[i];
    if (is_null(field, entry)) continue;
    present |= uint32{1} << i;
    size = TYPEALIGN(field.length, size);
    store(&tuple_[size], field.decode(&entry.slots()[field.slot]));
    size += field.length;
  }
  store(&tuple_[kNullsOffset], present);
  return finish(size, INDEX_NULL_MASK);
}

}  // namespace ubtree
