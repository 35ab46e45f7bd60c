#pragma once

#include "opclass/operator_class.h"

#include "page/page.h"
#include "space/frame.h"

namespace ubtree {

// How the columns of an index become the slots of its entries.
class Schema {
 public:
  struct Attribute {
    const OperatorClass* operator_class;
    ColumnType column;
    unsigned first_slot;
    unsigned first_carried;  // after all dimensions, those of later columns too

    unsigned slot(unsigned i) const {
      const unsigned dimensions = operator_class->dimensions;
      return i < dimensions ? first_slot + i : first_carried + i - dimensions;
    }
  };

  // Raises an error that names the cause if the index cannot have these columns.
  explicit Schema(Relation index);

  const Layout& layout() const { return layout_; }
  std::span<const Attribute> attributes() const { return {attributes_.data(), count_}; }
  std::span<const Attribute> keys() const { return {attributes_.data(), key_count_}; }

  // The column that gives a row several entries, or null.
  const Attribute* parted() const { return parted_ < count_ ? &attributes_[parted_] : nullptr; }

  // With the Z-curve, and equal weights.
  Frame frame() const;

 private:
  void find_parted(Relation index);
  void assign_slots(Relation index);

  std::array<Attribute, INDEX_MAX_KEYS> attributes_;
  size_t count_;
  size_t key_count_;
  size_t parted_ = INDEX_MAX_KEYS;
  Layout layout_{};
};

inline RowId row_of(ItemPointer tid) {
  return row_id(ItemPointerGetBlockNumber(tid), ItemPointerGetOffsetNumber(tid));
}

inline void set_tid(ItemPointerData& tid, RowId row) {
  ItemPointerSet(&tid, block_of(row), offset_of(row));
}

}  // namespace ubtree
