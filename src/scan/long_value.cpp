#include "scan/long_value.h"

namespace ubtree {
namespace {

// To the server it is an expanded object, which anything that reads or keeps it flattens first.
struct DeferredValue {
  ExpandedObjectHeader header;
  LongValue source;
  varlena* fetched;
};

Datum column_of(const LongValue& source, TupleTableSlot* row, EState* executor, bool& null) {
  const int16* columns = source.index->rd_index->indkey.values;
  if (columns[source.column] != 0) return slot_getattr(row, columns[source.column], &null);
  auto* expression = static_cast<Expr*>(list_nth(RelationGetIndexExpressions(source.index),
                                                 std::count(columns, columns + source.column, 0)));
  GetPerTupleExprContext(executor)->ecxt_scantuple = row;
  return ExecEvalExprSwitchContext(ExecPrepareExpr(expression, executor),
                                   GetPerTupleExprContext(executor), &null);
}

[[noreturn]] void missing_value(const LongValue& source) {
  ereport(
      ERROR, errcode(ERRCODE_INDEX_CORRUPTED),
      errmsg("index \"%s\" has a value that row (%u,%u) of its table lacks",
             RelationGetRelationName(source.index), block_of(source.row), offset_of(source.row)),
      errhint("Please REINDEX it."));
}

bool is_expression(Relation index, size_t column) {
  return index->rd_index->indkey.values[column] == 0;
}

const varlena* fetched(ExpandedObjectHeader* header) {
  auto& value = *reinterpret_cast<DeferredValue*>(header);
  if (value.fetched != nullptr) return value.fetched;
  MemoryContext outer = MemoryContextSwitchTo(header->eoh_context);
  value.fetched = value.source.fetch();
  MemoryContextSwitchTo(outer);
  if (value.fetched == nullptr) missing_value(value.source);
  return value.fetched;
}

constexpr ExpandedObjectMethods kDeferredMethods{
    [](ExpandedObjectHeader* header) -> Size { return VARSIZE(fetched(header)); },
    [](ExpandedObjectHeader* header, void* to, Size bytes) {
      std::memcpy(to, fetched(header), bytes);
    }};

}  // namespace

varlena* LongValue::fetch() const {
  EState* executor = CreateExecutorState();
  MemoryContext outer = MemoryContextSwitchTo(executor->es_query_cxt);
  TupleTableSlot* slot = table_slot_create(table, nullptr);
  IndexFetchTableData* fetching = table_index_fetch_begin(table);
  ItemPointerData tid;
  set_tid(tid, row);
  bool again = false;
  bool null = true;
  const bool visible = table_index_fetch_tuple(fetching, &tid, snapshot, slot, &again, nullptr);
  const Datum datum = visible ? column_of(*this, slot, executor, null) : 0;
  if (visible && null) missing_value(*this);
  MemoryContextSwitchTo(outer);
  varlena* value = visible ? PG_DETOAST_DATUM_COPY(datum) : nullptr;
  ExecDropSingleTupleTableSlot(slot);
  table_index_fetch_end(fetching);
  FreeExecutorState(executor);
  return value;
}

Datum LongValue::when_needed() const {
  auto* value = static_cast<DeferredValue*>(palloc0(sizeof(DeferredValue)));
  EOH_init_header(&value->header, &kDeferredMethods, CurrentMemoryContext);
  value->source = *this;
  if (is_expression(index, column)) return PointerGetDatum(fetched(&value->header));
  return EOHPGetRODatum(&value->header);
}

bool is_returned(Relation index, const Schema& schema, size_t column) {
  const Schema::Attribute& attribute = schema.attributes()[column];
  const bool may_be_cut = attribute.string_slot != 0 && attribute.column.length < 0;
  return attribute.operator_class->returns_values() &&
         !(may_be_cut && is_expression(index, column));
}

}  // namespace ubtree
