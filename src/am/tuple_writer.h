#pragma once

#include "am/schema.h"

namespace ubtree {

// Turns entries back into index tuples for an index-only scan, all in one piece of memory. Columns
// that the index cannot return are NULL.
class TupleWriter {
 public:
  TupleWriter(const Schema& schema, TupleDesc description);

  // Valid until the next call.
  IndexTuple write(const Entry& entry);

 private:
  struct Field {
    Datum (*decode)(const Coordinate*);
    uint16 slot;
    uint16 length;
    uint16 offset;  // in a tuple without NULLs
  };

  static constexpr size_t kNullsOffset = sizeof(IndexTupleData);
  static constexpr size_t kDataAfterNulls =
      MAXALIGN(kNullsOffset + sizeof(IndexAttributeBitMapData));

  static bool is_null(const Field& field, const Entry& entry) {
    return field.decode == nullptr || entry.slots()[field.slot].mark() == Mark::kNull;
  }
  IndexTuple write_with_nulls(const Entry& entry);
  IndexTuple finish(size_t size, uint16 flags);

  std::array<Field, INDEX_MAX_KEYS> fields_;
  size_t count_;
  size_t full_size_;
  alignas(MAXIMUM_ALIGNOF)
      std::array<std::byte, kDataAfterNulls + (INDEX_MAX_KEYS + 1) * sizeof(Datum)> tuple_{};
};

inline IndexTuple TupleWriter::finish(size_t size, uint16 flags) {
  auto* tuple = reinterpret_cast<IndexTuple>(tuple_.data());
  tuple->t_info = size | flags;
  return tuple;
}

// Storing a whole Datum is right for any shorter value too: the next field overwrites the rest.
inline IndexTuple TupleWriter::write(const Entry& entry) {
  for (const Field& field : std::span(fields_.data(), count_)) {
    if (is_null(field, entry)) return write_with_nulls(entry);
    store(&tuple_[field.offset], field.decode(&entry.slots()[field.slot]));
  }
  return finish(full_size_, 0);
}

}  // namespace ubtree
