#include "aggregate/batch.h"

#include "aggregate/pure/kernels.h"
#include "scan/long_value.h"

namespace ubtree {

Batch::Batch(OpenIndex& index, ScanState& node, Allocator& allocator)
    : index_(&index),
      schema_(&index.schema()),
      allocator_(&allocator),
      node_(&node),
      context_(node.ps.ps_ExprContext),
      slot_(node.ss_ScanTupleSlot),
      entry_(index.layout().all_slots(), allocator) {
  ExecStoreAllNullTuple(slot_);
  context_->ecxt_scantuple = slot_;
}

void Batch::need(ColumnSet columns) {
  for (; columns != 0; columns &= columns - 1) {
    const Schema::Attribute& attribute = schema_->attributes()[std::countr_zero(columns)];
    for (unsigned i = 0; i < attribute.operator_class->slots(); ++i) {
      needed_slots_ |= uint64{1} << attribute.slot(i);
    }
    if (attribute.string_slot != 0) needed_slots_ |= uint64{1} << attribute.string_slot;
  }
}

void Batch::copy(const LockedPage& page) {
  if (needed_slots_ == 0) return;
  if (image_ == nullptr) {
    image_ = static_cast<Image*>(allocator_->resize(nullptr, sizeof(Image)));
    entry_.resize(1);
  }
  const Layout& layout = schema_->layout();
  const auto take = [&](size_t offset, size_t bytes) {
    std::memcpy(image_->data() + offset, page.body + offset, bytes);
  };
  // With strings, that is most of the page. A long one needs its row too.
  const bool whole = needed_slots_ >> layout.first_string() != 0;
  take(0, whole ? kBodyBytes : arrays_offset(layout));
  for (uint64 rest = whole ? 0 : needed_slots_; rest != 0; rest &= rest - 1) {
    const Column& column = leaf().column(std::countr_zero(rest));
    take(column.numbers_offset, leaf().count() * column.width);
    if (column.marks_offset != 0) take(column.marks_offset, leaf().count());
  }
  page_ = page.number;
  ++serial_;
}

void Batch::keep_present(ColumnSet columns, PlaceSet& rows) const {
  for (; columns != 0; columns &= columns - 1) {
    const unsigned slot = schema_->attributes()[std::countr_zero(columns)].first_slot;
    const Column& column = leaf().column(slot);
    if ((column.marks & mark_set(Mark::kNull)) == 0) continue;
    if (column.marks_offset == 0) {
      rows = rows.cleared();
    } else {
      filter(leaf().marks(slot), 0, static_cast<unsigned>(Mark::kNull) - 1, rows.words());
    }
  }
}

void Batch::unpack(unsigned slot, const Selection& rows, int64* values) const {
  const Column& column = leaf().column(slot);
  ubtree::unpack(leaf().numbers(slot), places_of(rows), signed_of_ordinal(column.base),
                 column.stride, values);
}

void Batch::start_row(size_t place, ColumnSet columns) {
  CHECK_FOR_INTERRUPTS();
  ResetExprContext(context_);
  cut_ = false;
  for (; columns != 0; columns &= columns - 1) {
    const unsigned column = std::countr_zero(columns);
    const NullableDatum value = decode(column, place);
    slot_->tts_values[column] = value.value;
    slot_->tts_isnull[column] = value.isnull;
  }
}

const Entry& Batch::entry(const Schema::Attribute& attribute, size_t place) {
  const Leaf entries = leaf();
  Coordinate* slots = entry_[0].slots();
  for (unsigned i = 0; i < attribute.operator_class->slots(); ++i) {
    slots[attribute.slot(i)] = entries.coordinate(attribute.slot(i), place);
  }
  if (attribute.string_slot == 0) return entry_[0];

  Coordinate& string = slots[attribute.string_slot] =
      entries.coordinate(attribute.string_slot, place);
  if (has_ordinal(string.mark())) {
    const ColumnStrings records = entries.strings(attribute.string_slot);
    const std::optional<std::string_view> rest = records.rest(string.ordinal());
    if (!records.valid() || !rest) damaged();
    entry_.strings().clear();
    string = entry_.strings().add(records.prefix(), *rest);
  }
  return entry_[0];
}

NullableDatum Batch::decode(unsigned column, size_t place) {
  const Schema::Attribute& attribute = schema_->attributes()[column];
  const Entry& stored = entry(attribute, place);
  if (stored.slots()[attribute.first_slot].mark() == Mark::kNull) return {0, true};
  const std::optional<Datum> value = attribute.decode(stored, rooms_[column].data());
  return {value ? *value : long_value(column, place), false};
}

Datum Batch::long_value(unsigned column, size_t place) {
  const std::optional<RowId> row = leaf().row(place);
  if (!row || TupleDescAttr(slot_->tts_tupleDescriptor, column)->attlen > 0) damaged();
  cut_ = true;
  return LongValue{index_->relation(), node_->ss_currentRelation, node_->ps.state->es_snapshot,
                   *row, column}
      .when_needed();
}

void Batch::damaged() const {
  index_->pager().corrupt(page_, "An entry lies outside the extent of its column.");
}

}  // namespace ubtree
