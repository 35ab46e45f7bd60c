#pragma once

#include "aggregate/columns.h"
#include "index/open_index.h"
#include "page/place_set.h"

namespace ubtree {

// A mapped expression, as the server evaluates it.
struct Expression {
  Expression(Expr* expression, PlanState* node)
      : state(ExecInitExpr(expression, node)), columns(columns_of(expression)) {}

  ExprState* state;
  ColumnSet columns;
};

// A private copy of one leaf, so that no lock is held while expressions are evaluated.
class Batch {
 public:
  // The first attributes of the node's scan slot are the columns of the index.
  Batch(OpenIndex& index, ScanState& node, Allocator& allocator);

  // Of columns that will be read. Only those are copied.
  void need(ColumnSet columns);

  void copy(const LockedPage& page);

  // Differs from leaf to leaf, as the offsets of strings do.
  uint64 serial() const { return serial_; }

  const Schema& schema() const { return *schema_; }
  Leaf leaf() const { return {image_->data(), schema_->layout()}; }

  // Takes out the rows in which one of the columns is NULL.
  void keep_present(ColumnSet columns, PlaceSet& rows) const;

  // A slot's ordinals, as the signed numbers that they stand for. Anything, under a mark that has
  // no ordinal.
  void unpack(unsigned slot, const Selection& rows, int64* values) const;

  // To be called in the node's per-tuple memory context. start_row() resets it, so what these
  // return by reference lasts until the next row.
  void start_row(size_t place, ColumnSet columns);
  NullableDatum evaluate(const Expression& expression) const {
    NullableDatum result;
    result.value = ExecEvalExpr(expression.state, context_, &result.isnull);
    return result;
  }

  // Whether the row has a value of which the index keeps only the start. The stored numbers do not
  // tell such values apart.
  bool row_is_cut() const { return cut_; }

  // Has only the slots of that column.
  const Entry& entry(const Schema::Attribute& attribute, size_t place);

 private:
  using Room = std::array<uint64_t, kMaxDecodedBytes / sizeof(uint64_t)>;

  NullableDatum decode(unsigned column, size_t place);
  Datum long_value(unsigned column, size_t place);
  [[noreturn]] void damaged() const;

  OpenIndex* index_;
  const Schema* schema_;
  Allocator* allocator_;
  ScanState* node_;
  ExprContext* context_;
  TupleTableSlot* slot_;
  uint64 needed_slots_ = 0;
  Image* image_ = nullptr;
  PageNumber page_ = kNoPage;
  uint64 serial_ = 0;
  bool cut_ = false;
  EntryArray entry_;
  std::array<Room, INDEX_MAX_KEYS> rooms_;
};

inline std::span<const uint16_t> places_of(const Selection& rows) {
  return {rows.places.data(), rows.count};
}

}  // namespace ubtree
