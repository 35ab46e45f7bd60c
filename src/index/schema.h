#pragma once

#include "opclass/operator_class.h"

#include "page/leaf.h"
#include "space/frame.h"
#include "tree/forest.h"

namespace ubtree {

// How the columns of an index become the slots of its entries.
class Schema {
 public:
  struct Attribute {
    const OperatorClass* operator_class;
    ColumnType column;
    unsigned first_slot;
    unsigned first_carried;    // after all dimensions, those of later columns too
    unsigned string_slot = 0;  // if its class keeps strings
    unsigned string_limit = 0;

    // The column's slots side by side, as its class takes them. They may be put into `room`.
    const Coordinate* own_slots(const Entry& entry,
                                std::array<Coordinate, kMaxColumnSlots>& room) const {
      if (operator_class->carried == 0) return &entry.slots()[first_slot];
      for (unsigned i = 0; i < operator_class->slots(); ++i) room[i] = entry.slots()[slot(i)];
      return room.data();
    }

    unsigned slot(unsigned i) const {
      const unsigned dimensions = operator_class->dimensions;
      return i < dimensions ? first_slot + i : first_carried + i - dimensions;
    }

    // Requires a class that returns values, and an entry with all slots whose value is not NULL.
    // None if only the start of the value is kept. The result lies in `room`, which has
    // kMaxDecodedBytes, or else in the current memory context.
    std::optional<Datum> decode(const Entry& entry, void* room) const;

    // For a class that keeps keys.
    StringPlace place_string(const Map& map, std::string_view key) const {
      return map.string_scale(first_slot).place(CutString(key, string_limit).view());
    }

    // The class and type that each dimension is a value of: its own, or those of a range's ends.
    // The class is null for other columns.
    std::pair<const OperatorClass*, ColumnType> scalar() const;

    // What a scan does with a condition, whose value may not be known.
    enum class Service : uint8_t {
      kSearch,
      kFilter,   // applies it to every entry
      kRecheck,  // leaves it to the executor: the operator is younger than the index's format
    };
    Service service(StrategyNumber strategy, Oid type, std::optional<Datum> value) const;
  };

  // Raises an error that names the cause if the index cannot have these columns.
  // Without `built`, it is the schema that a build would give it.
  explicit Schema(Relation index, const std::optional<Built>& built = std::nullopt);

  uint32_t format() const { return format_; }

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
  void assign_strings(unsigned& slots);

  std::array<Attribute, INDEX_MAX_KEYS> attributes_;
  size_t count_;
  size_t key_count_;
  size_t parted_ = INDEX_MAX_KEYS;
  uint32_t format_;
  Layout layout_{};
};

inline RowId row_of(ItemPointer tid) {
  return row_id(ItemPointerGetBlockNumber(tid), ItemPointerGetOffsetNumber(tid));
}

inline void set_tid(ItemPointerData& tid, RowId row) {
  ItemPointerSet(&tid, block_of(row), offset_of(row));
}

}  // namespace ubtree
