// The tuples that are sorted have the ORDER BY columns, the row, and then the entry's slots and
// strings as a bytea.
#include "scan/tie_sorter.h"

#include "opclass/scalar.h"
#include "scan/long_value.h"
#include "scan/scan_order.h"
#include "server/context_allocator.h"

namespace ubtree {
namespace {

// A string's record, as its slot points to it.
std::string_view record_of(const Coordinate& slot) {
  const std::string_view string = string_of(slot);
  return {string.data() - sizeof(uint16_t), string.size() + sizeof(uint16_t)};
}

Datum flattened(const Entry& entry, Slots shape) {
  StringInfoData bytes;
  pq_begintypsend(&bytes);
  appendBinaryStringInfo(&bytes, reinterpret_cast<const char*>(entry.slots()),
                         static_cast<int>(shape.count * sizeof(Coordinate)));
  for (const Coordinate& slot : std::span(entry.slots() + shape.first_string, shape.strings())) {
    if (!has_ordinal(slot.mark())) continue;
    appendBinaryStringInfo(&bytes, record_of(slot).data(),
                           static_cast<int>(record_of(slot).size()));
  }
  return PointerGetDatum(pq_endtypsend(&bytes));
}

void append_flattened(RowId row, const char* bytes, EntryArray& entries) {
  const Slots shape = entries.shape();
  Entry& entry = entries.append();
  entry.key.row = row;
  std::memcpy(entry.slots(), bytes, shape.count * sizeof(Coordinate));
  bytes += shape.count * sizeof(Coordinate);
  for (Coordinate& slot : std::span(entry.slots() + shape.first_string, shape.strings())) {
    if (!has_ordinal(slot.mark())) continue;
    slot = Coordinate(reinterpret_cast<Ordinal>(bytes));
    bytes += record_of(slot).size();
  }
  entries.own_strings(entry);
}

}  // namespace

void TieSorter::open() {
  memory_ = new_context("ubtree ties", context_);
  scratch_ = new_context("ubtree tie", memory_);
  MemoryContext outer = MemoryContextSwitchTo(memory_);
  const int count = scan_->numberOfOrderBys;
  TupleDesc form = CreateTemplateTupleDesc(count + 2);
  std::array<AttrNumber, kMaxDimensions + 1> columns;
  std::iota(columns.begin(), columns.end(), 1);
  std::array<Oid, kMaxDimensions + 1> operators{};
  std::array<Oid, kMaxDimensions + 1> collations{};
  std::array<bool, kMaxDimensions + 1> nulls_first{};
  for (int i = 0; i < count; ++i) {
    const ScanKeyData& key = scan_->orderByData[i];
    const ColumnType& column = schema_->attributes()[key.sk_attno - 1].column;
    const Direction direction = Direction::of(key).value_or(Direction{});
    const TypeCacheEntry* type =
        lookup_type_cache(column.type, TYPECACHE_LT_OPR | TYPECACHE_GT_OPR);
    TupleDescInitEntry(form, columns[i], nullptr, column.type, -1, 0);
    operators[i] = direction.descending ? type->gt_opr : type->lt_opr;
    collations[i] = column.collation;
    nulls_first[i] = direction.nulls_first;
  }
  TupleDescInitEntry(form, columns[count], nullptr, INT8OID, -1, 0);
  TupleDescInitEntry(form, static_cast<AttrNumber>(count + 2), nullptr, BYTEAOID, -1, 0);
  operators[count] = Int8LessOperator;
  sorter_ =
      tuplesort_begin_heap(form, count + 1, columns.data(), operators.data(), collations.data(),
                           nulls_first.data(), work_mem / 2, nullptr, TUPLESORT_NONE);
  input_ = MakeSingleTupleTableSlot(form, &TTSOpsVirtual);
  output_ = MakeSingleTupleTableSlot(form, &TTSOpsMinimalTuple);
  MemoryContextSwitchTo(outer);
}

bool TieSorter::put_values(const Entry& entry) {
  for (int i = 0; i < scan_->numberOfOrderBys; ++i) {
    const size_t column = scan_->orderByData[i].sk_attno - 1;
    const Schema::Attribute& attribute = schema_->attributes()[column];
    input_->tts_isnull[i] = entry.slots()[attribute.first_slot].mark() == Mark::kNull;
    if (input_->tts_isnull[i]) continue;
    std::optional<Datum> value = attribute.decode(entry, palloc(kMaxDecodedBytes));
    if (!value) {
      if (attribute.column.length > 0) damaged_string(attribute.column);
      const varlena* whole = LongValue{scan_->indexRelation, scan_->heapRelation,
                                       scan_->xs_snapshot, entry.key.row, column}
                                 .fetch();
      if (whole == nullptr) return false;
      value = PointerGetDatum(whole);
    }
    input_->tts_values[i] = *value;
  }
  return true;
}

void TieSorter::add(const Entry& entry) {
  if (sorter_ == nullptr) open();
  in_scratch(scratch_, [&] {
    ExecClearTuple(input_);
    if (!put_values(entry)) return;
    const int count = scan_->numberOfOrderBys;
    input_->tts_values[count] = Int64GetDatum(signed_of_ordinal(entry.key.row));
    input_->tts_values[count + 1] = flattened(entry, schema_->layout().all_slots());
    std::fill_n(&input_->tts_isnull[count], 2, false);
    tuplesort_puttupleslot(sorter_, ExecStoreVirtualTuple(input_));
  });
}

void TieSorter::sort() {
  tuplesort_performsort(sorter_);
  sorted_ = true;
}

bool TieSorter::read(EntryArray& entries) {
  if (!sorted_) return false;
  sorted_ = tuplesort_gettupleslot(sorter_, true, false, output_, nullptr);
  if (!sorted_) {
    tuplesort_reset(sorter_);
    return false;
  }
  slot_getallattrs(output_);
  const Datum* rest = &output_->tts_values[scan_->numberOfOrderBys];
  append_flattened(ordinal_of_signed(DatumGetInt64(rest[0])), VARDATA_ANY(DatumGetPointer(rest[1])),
                   entries);
  return true;
}

void TieSorter::clear() {
  if (sorter_ == nullptr) return;
  tuplesort_end(std::exchange(sorter_, nullptr));
  MemoryContextDelete(memory_);
  sorted_ = false;
}

}  // namespace ubtree
