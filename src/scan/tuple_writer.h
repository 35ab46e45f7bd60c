#pragma once

#include "index/schema.h"

namespace ubtree {

// Turns entries back into index tuples for an index-only scan, all in one piece of memory. Columns
// that the index cannot return are NULL.
class TupleWriter {
 public:
  // Uses the current memory context. The schema must outlive the writer.
  TupleWriter(const Schema& schema, IndexScanDesc scan);
  TupleWriter(const TupleWriter&) = delete;
  TupleWriter& operator=(const TupleWriter&) = delete;

  // Valid until the next call.
  IndexTuple write(const Entry& entry);

 private:
  struct Field {
    const Schema::Attribute* attribute;
    decltype(OperatorClass::decode) decode;
    uint16 slot;
    int16 length;
    uint16 alignment;
    uint16 offset;  // if this and all fields before it are plain
    bool by_value;
    bool returned;
    bool plain;  // returned, by value and from adjacent slots
  };

  static constexpr size_t kNullsOffset = sizeof(IndexTupleData);
  static constexpr size_t kDataAfterNulls =
      MAXALIGN(kNullsOffset + sizeof(IndexAttributeBitMapData));

  static constexpr size_t kShortBytes = kDataAfterNulls + (INDEX_MAX_KEYS + 1) * kMaxDecodedBytes;

  static bool is_null(const Field& field, const Entry& entry) {
    return !field.returned || entry.slots()[field.slot].mark() == Mark::kNull;
  }
  IndexTuple write_any(const Entry& entry);
  size_t write_field(const Field& field, const Entry& entry, size_t size);
  size_t write_string(const Field& field, const Entry& entry, size_t size);
  IndexTuple finish(size_t size, uint16 flags);

  std::array<Field, INDEX_MAX_KEYS> fields_;
  size_t count_;
  size_t plain_size_;
  uint16 flags_ = 0;
  IndexScanDesc scan_;
  MemoryContext scratch_ = nullptr;  // if there are strings
  std::byte* tuple_;
  size_t room_ = kShortBytes;
};

// The executor does not look at the size, which a padded string can outgrow.
inline IndexTuple TupleWriter::finish(size_t size, uint16 flags) {
  auto* tuple = reinterpret_cast<IndexTuple>(tuple_);
  tuple->t_info = std::min<size_t>(size, INDEX_SIZE_MASK) | flags;
  return tuple;
}

// Storing a whole Datum is right for any shorter value too: the next field overwrites the rest.
inline IndexTuple TupleWriter::write(const Entry& entry) {
  for (const Field& field : std::span(fields_.data(), count_)) {
    const Coordinate* slots = &entry.slots()[field.slot];
    if (!field.plain || slots->mark() == Mark::kNull) return write_any(entry);
    store(&tuple_[field.offset], field.decode(field.attribute->column, slots, nullptr));
  }
  return finish(plain_size_, 0);
}

}  // namespace ubtree
