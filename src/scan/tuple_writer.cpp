#include "scan/tuple_writer.h"

#include "opclass/scalar.h"
#include "scan/long_value.h"
#include "server/context_allocator.h"

namespace ubtree {

TupleWriter::TupleWriter(const Schema& schema, IndexScanDesc scan)
    : count_(schema.attributes().size()),
      plain_size_(MAXALIGN(sizeof(IndexTupleData))),
      scan_(scan),
      tuple_(static_cast<std::byte*>(palloc(kShortBytes))) {
  if (schema.layout().strings > 0) scratch_ = new_context("ubtree tuple");
  for (size_t i = 0; i < count_; ++i) {
    const Schema::Attribute& attribute = schema.attributes()[i];
    const FormData_pg_attribute& form = *TupleDescAttr(RelationGetDescr(scan->indexRelation), i);
    Field& field = fields_[i];
    field.attribute = &attribute;
    field.decode = attribute.operator_class->decode;
    field.returned = is_returned(scan->indexRelation, schema, i);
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
  if (scratch_ != nullptr) MemoryContextReset(scratch_);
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

  if (field.attribute->string_slot != 0) return write_string(field, entry, size);
  const Datum value = field.attribute->decode(entry, &tuple_[size]).value_or(0);
  if (field.by_value) store(&tuple_[size], value);
  return size + (field.length > 0 ? field.length : VARSIZE(&tuple_[size]));
}

size_t TupleWriter::write_string(const Field& field, const Entry& entry, size_t size) {
  MemoryContext outer = MemoryContextSwitchTo(scratch_);
  std::optional<Datum> value = field.attribute->decode(entry, nullptr);
  if (!value && field.length > 0) damaged_string(field.attribute->column);
  if (!value) {
    value = LongValue{scan_->indexRelation, scan_->heapRelation, scan_->xs_snapshot, entry.key.row,
                      static_cast<size_t>(&field - fields_.data())}
                .when_needed();
  }
  MemoryContextSwitchTo(outer);

  const char* bytes = DatumGetPointer(*value);
  const size_t length = field.length > 0 ? field.length : VARSIZE_ANY(bytes);
  if (size + length + kShortBytes > room_) {
    room_ = size + length + 2 * kShortBytes;
    tuple_ = static_cast<std::byte*>(repalloc_huge(tuple_, room_));
  }
  std::memcpy(&tuple_[size], bytes, length);
  return size + length;
}

}  // namespace ubtree
