#pragma once

#include "opclass/operator_class.h"

#include "page/page.h"
#include "space/entry.h"

namespace ubtree {

// How the columns of an index become the slots of its entries.
class Schema {
 public:
  struct Attribute {
    const OperatorClass* operator_class;
    Oid type;  // the class's input type
    unsigned first_slot;
  };

  // Raises an error that names the cause if the index cannot have these columns.
  explicit Schema(Relation index);

  const Layout& layout() const { return layout_; }
  std::span<const Attribute> attributes() const { return {attributes_.data(), count_}; }

  // Sets all but the address. May allocate in the current memory context.
  void encode(const Datum* values, const bool* nulls, ItemPointer tid, Entry& entry) const;
  void encode_value(size_t attribute, Datum value, bool null, Entry& entry) const;

 private:
  std::array<Attribute, INDEX_MAX_KEYS> attributes_;
  size_t count_;
  Layout layout_{};
};

// Calls the support function of an operator class. Returns null if it does not serve the type.
const OperatorClass* call_class_procedure(Oid procedure, Oid type);

inline RowId row_of(ItemPointer tid) {
  return row_id(ItemPointerGetBlockNumber(tid), ItemPointerGetOffsetNumber(tid));
}

inline void set_tid(ItemPointerData& tid, RowId row) {
  ItemPointerSet(&tid, block_of(row), offset_of(row));
}

}  // namespace ubtree
