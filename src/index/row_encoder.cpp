#include "index/row_encoder.h"

namespace ubtree {

RowEncoder::RowEncoder(const Layout& layout, ContextAllocator& allocator)
    : row_context_(new_context("ubtree row", allocator.context())),
      entries_(layout.all_slots(), allocator),
      parts_(allocator) {}

EntryArray& RowEncoder::encode(const Schema& schema, const Datum* values, const bool* nulls,
                               RowId row) {
  entries_.clear();
  return encode_more(schema, values, nulls, row);
}

EntryArray& RowEncoder::encode_more(const Schema& schema, const Datum* values, const bool* nulls,
                                    RowId row) {
  schema_ = &schema;
  MemoryContext outer = MemoryContextSwitchTo(row_context_);
  entry_ = &entries_.append();
  entry_->key = {{0, 0}, row};
  const std::span attributes = schema_->attributes();
  for (size_t i = 0; i < attributes.size(); ++i) encode_value(attributes[i], values[i], nulls[i]);

  if (const Schema::Attribute* parted = schema_->parted()) {
    const size_t i = parted - attributes.data();
    if (!nulls[i]) encode_parts(*parted, values[i]);
  }
  MemoryContextSwitchTo(outer);
  if (!row_context_->isReset) MemoryContextReset(row_context_);
  return entries_;
}

// A value with parts counts as empty until they are known.
inline void RowEncoder::encode_value(const Schema::Attribute& attribute, Datum value, bool null) {
  const OperatorClass& operator_class = *attribute.operator_class;
  if (attribute.string_slot != 0) return encode_string(attribute, value, null);
  const bool whole = !null && operator_class.encode != nullptr;
  if (whole && operator_class.carried == 0) {
    operator_class.encode(attribute.column, value, entry_->slots() + attribute.first_slot);
    return;
  }
  ColumnSlots slots;
  slots.fill(Coordinate(null ? Mark::kNull : Mark::kEmpty));
  if (whole) operator_class.encode(attribute.column, value, slots.data());
  scatter(attribute, slots.data(), *entry_);
}

void RowEncoder::encode_string(const Schema::Attribute& attribute, Datum value, bool null) {
  ColumnSlots slots;
  slots.fill(null ? Coordinate(Mark::kNull) : Coordinate(0));
  Coordinate& string = entry_->slots()[attribute.string_slot];
  string = Coordinate(Mark::kNull);
  if (!null) {
    const std::string_view whole =
        attribute.operator_class->encode_string(attribute.column, value, slots.data());
    string = entries_.strings().add(CutString(whole, attribute.string_limit).view());
  }
  scatter(attribute, slots.data(), *entry_);
}

void RowEncoder::encode_parts(const Schema::Attribute& attribute, Datum value) {
  parts_.clear();
  attribute.operator_class->extract(attribute.column, value, *this);
  const size_t first = entries_.size() - 1;
  entries_.resize(first + std::max<size_t>(parts_.size(), 1));
  for (size_t part = 0; part < parts_.size(); ++part) {
    entries_.assign(first + part, entries_[first]);
    entries_[first + part].key.row += part;
    scatter(attribute, parts_[part].data(), entries_[first + part]);
  }
}

Coordinate* RowEncoder::add() {
  if (parts_.size() == static_cast<size_t>(schema_->parted()->column.max_entries)) {
    elog(ERROR, "operator class made more than max_entries entries");
  }
  parts_.resize(parts_.size() + 1);
  return parts_.back().data();
}

void RowEncoder::scatter(const Schema::Attribute& attribute, const Coordinate* slots,
                         Entry& entry) const {
  for (unsigned i = 0; i < attribute.operator_class->slots(); ++i) {
    entry.slots()[attribute.slot(i)] = slots[i];
  }
}

}  // namespace ubtree
