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

const varlena* fetched(ExpandedObjectHeader* header) {
  auto& value = *reinterpret_cast<DeferredValue*>(header);
  if (value.fetched != nullptr) return value.fetched;
  const LongValue& source = value.source;
  EState* executor = CreateExecutorState();
  MemoryContext outer = MemoryContextSwitchTo(executor->es_query_cxt);
  TupleTableSlot* row = table_slot_create(source.table, nullptr);
  IndexFetchTableData* fetch = table_index_fetch_begin(source.table);
  ItemPointerData tid;
  set_tid(tid, source.row);
  bool again = false;
  bool null = true;
  const Datum datum = table_index_fetch_tuple(fetch, &tid, source.snapshot, row, &again, nullptr)
                          ? column_of(source, row, executor, null)
                          : 0;
  if (null) {
    ereport(
        ERROR, errcode(ERRCODE_INDEX_CORRUPTED),
        errmsg("index \"%s\" has a value that row (%u,%u) of its table lacks",
               RelationGetRelationName(source.index), block_of(source.row), offset_of(source.row)),
        errhint("Please REINDEX it."));
  }
  MemoryContextSwitchTo(header->eoh_context);
  value.fetched = PG_DETOAST_DATUM_COPY(datum);
  MemoryContextSwitchTo(outer);
  ExecDropSingleTupleTableSlot(row);
  table_index_fetch_end(fetch);
  FreeExecutorState(executor);
  return value.fetched;
}

constexpr ExpandedObjectMethods kDeferredMethods{
    [](ExpandedObjectHeader* header) -> Size { return VARSIZE(fetched(header)); },
    [](ExpandedObjectHeader* header, void* to, Size bytes) {
      std::memcpy(to, fetched(header), bytes);
    }};

}  // namespace

Datum LongValue::when_needed() const {
  auto* value = static_cast<DeferredValue*>(palloc0(sizeof(DeferredValue)));
  EOH_init_header(&value->header, &kDeferredMethods, CurrentMemoryContext);
  value->source = *this;
  return EOHPGetRODatum(&value->header);
}

}  // namespace ubtree
