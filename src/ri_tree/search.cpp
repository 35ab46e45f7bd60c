// ri_search: which tables to read, whether the caller may, and the rows that are returned.
#include "ri_tree/scan.h"

#include "server/compat.h"
#include "server/context_allocator.h"
#include "server/functions.h"
#include "server/relations.h"
#include "server/results.h"

namespace ubtree {
namespace {

constexpr long kRowsPerFetch = 1000;

// Returns the rows that match, in the row type of the table that was named.
class ResultRows final : public RowSink {
 public:
  ResultRows(FunctionCallInfo fcinfo, Relation table, const RiQuery& query)
      : result_(fcinfo),
        type_(RelationGetDescr(table)),
        query_(&query),
        row_context_(new_context("ri_search row")),
        values_(static_cast<Datum*>(palloc(type_->natts * sizeof(Datum)))),
        nulls_(static_cast<bool*>(palloc(type_->natts * sizeof(bool)))) {}

  // The rows that follow have the table's columns, but perhaps in other places.
  void expect(TupleDesc source) { places_ = compat::build_attrmap_by_name(source, type_); }

  void add(TupleTableSlot* row) override {
    slot_getallattrs(row);
    for (int i = 0; i < type_->natts; ++i) {
      const int place = places_->attnums[i] - 1;  // -1 for a dropped column
      nulls_[i] = place < 0 || row->tts_isnull[place];
      values_[i] = place < 0 ? 0 : row->tts_values[place];
    }
    in_scratch(row_context_, [&] {
      if (query_->matches(values_, nulls_)) result_.add(values_, nulls_);
    });
  }

 private:
  ResultSet result_;
  TupleDesc type_;
  const RiQuery* query_;
  MemoryContext row_context_;
  Datum* values_;
  bool* nulls_;
  const AttrMap* places_ = nullptr;
};

class TidList final : public RowSink {
 public:
  void add(TupleTableSlot* row) override {
    accumArrayResult(tids_, PointerGetDatum(&row->tts_tid), false, TIDOID, CurrentMemoryContext);
  }
  Datum datum() { return makeArrayResult(tids_, CurrentMemoryContext); }

 private:
  ArrayBuildState* tids_ = initArrayResult(TIDOID, CurrentMemoryContext, false);
};

// One of the tables that hold the rows, with its readable indexes.
struct Relative {
  Relation table;
  size_t first_index;
  size_t index_count;
};

bool has_both_bounds(std::span<const RiIndex> indexes) {
  const auto on_upper = [](const RiIndex& index) { return index.on_upper; };
  return std::any_of(indexes.begin(), indexes.end(), on_upper) &&
         !std::all_of(indexes.begin(), indexes.end(), on_upper);
}

template <typename Predicate>
void erase_from(Vector<RiIndex>& indexes, size_t first, Predicate unwanted) {
  indexes.resize(std::remove_if(indexes.begin() + first, indexes.end(), unwanted) -
                 indexes.begin());
}

RiColumns columns_of_tree(Relation table) {
  ContextAllocator allocator;
  Vector<RiIndex> indexes(allocator);
  find_ri_indexes(table, indexes);
  erase_from(indexes, 0, [](const RiIndex& index) { return !index.valid; });
  if (indexes.empty()) no_ri_tree(table);
  const auto agrees = [&](const RiIndex& index) { return index.columns == indexes[0].columns; };
  if (!has_both_bounds(indexes) || !std::all_of(indexes.begin(), indexes.end(), agrees)) {
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("the RI-tree indexes of table \"%s\" do not make up one tree",
                   RelationGetRelationName(table)),
            errdetail("There must be one on each bound, and all must be on the same columns."),
            errhint("Call ri_drop_indexes(), and then ri_create_indexes()."));
  }
  return indexes[0].columns;
}

// A table and all that inherit from it.
class Family {
 public:
  Family(Relation root, const RiColumns& columns) {
    const List* oids = find_all_inheritors(RelationGetRelid(root), AccessShareLock, nullptr);
    for (int i = 0; i < list_length(oids); ++i) {
      if (get_rel_relkind(list_nth_oid(oids, i)) == RELKIND_PARTITIONED_TABLE) continue;
      Relation table = relation_open(list_nth_oid(oids, i), NoLock);
      const size_t first = indexes_.size();
      if (can_scan(table)) {
        const RiColumns wanted = i == 0 ? columns : translate(columns, root, table);
        find_ri_indexes(table, indexes_);
        erase_from(indexes_, first, [&](const RiIndex& index) {
          return !index.readable || index.columns != wanted;
        });
      }
      members_.push_back({table, first, indexes_.size() - first});
    }
  }

  std::span<const Relative> members() const { return members_; }

  std::span<const RiIndex> indexes(const Relative& member) const {
    return {indexes_.data() + member.first_index, member.index_count};
  }

  bool is_indexed() const {
    return std::all_of(members_.begin(), members_.end(),
                       [&](const Relative& member) { return has_both_bounds(indexes(member)); });
  }

  // Their values are not stored, and only a query computes them.
  bool has_virtual_columns() const {
    return std::any_of(members_.begin(), members_.end(), [](const Relative& member) {
      return compat::has_virtual_columns(RelationGetDescr(member.table));
    });
  }

  void close() {
    for (const Relative& member : members_) relation_close(member.table, NoLock);
  }

 private:
  // The other cases are left to a query, which skips the table or raises the usual error.
  static bool can_scan(Relation table) {
    return RelationIsScannable(table) && !RELATION_IS_OTHER_TEMP(table) &&
           (RelationIsPermanent(table) || !RecoveryInProgress());
  }

  static RiColumns translate(const RiColumns& columns, Relation root, Relation table) {
    const AttrMap* map =
        compat::build_attrmap_by_name(RelationGetDescr(table), RelationGetDescr(root));
    const auto place = [&](AttrNumber n) {
      return n == InvalidAttrNumber ? n : map->attnums[n - 1];
    };
    return {place(columns.lower), place(columns.upper), place(columns.value)};
  }

  ContextAllocator allocator_;
  Vector<Relative> members_{allocator_};
  Vector<RiIndex> indexes_{allocator_};
};

// A grant on every column is not enough to read ctid.
bool may_read_whole(Relation table) {
  return pg_class_aclcheck(RelationGetRelid(table), GetUserId(), ACL_SELECT) == ACLCHECK_OK;
}

// Whole rows are returned, so the caller needs what SELECT * does.
Relation open_readable_table(Oid row_type) {
  const Oid oid = get_typ_typrelid(row_type);
  if (!OidIsValid(oid)) {
    ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
            errmsg("type %s is not the row type of a table", format_type_be(row_type)),
            errhint("Pass NULL::table_name as the first argument."));
  }
  Relation table = open_ri_table(oid, AccessShareLock);
  if (!may_read_whole(table) &&
      pg_attribute_aclcheck_all(oid, GetUserId(), ACL_SELECT, ACLMASK_ALL) != ACLCHECK_OK) {
    aclcheck_error(ACLCHECK_NO_PRIV, get_relkind_objtype(table->rd_rel->relkind),
                   RelationGetRelationName(table));
  }
  return table;
}

// Reads the rows with the given TIDs, or all rows.
void read_by_query(Relation table, std::optional<Datum> tids, ResultRows& rows) {
  const char* sql = psprintf("SELECT * FROM %s%s", relation_sql(RelationGetRelid(table)),
                             tids ? " WHERE ctid OPERATOR(pg_catalog.=) ANY ($1)" : "");
  Oid type = TIDARRAYOID;
  Datum parameter = tids.value_or(0);
  SPI_connect();
  Portal cursor = SPI_cursor_open_with_args(nullptr, sql, tids ? 1 : 0, &type, &parameter, nullptr,
                                            true, CURSOR_OPT_NO_SCROLL);
  TupleTableSlot* row = MakeSingleTupleTableSlot(cursor->tupDesc, &TTSOpsHeapTuple);
  rows.expect(cursor->tupDesc);
  do {
    SPI_cursor_fetch(cursor, true, kRowsPerFetch);
    for (uint64 i = 0; i < SPI_processed; ++i) {
      rows.add(ExecStoreHeapTuple(SPI_tuptable->vals[i], row, false));
    }
    SPI_freetuptable(SPI_tuptable);
  } while (SPI_processed > 0);
  ExecDropSingleTupleTableSlot(row);
  SPI_cursor_close(cursor);
  SPI_finish();
}

// Under row-level security the indexes only find TIDs, and a query applies the policies. As in the
// planner, no comparison that might leak is shown a row before that.
Datum find_tids(const Family& family, const RiQuery& query) {
  const ValueRange& values = query.values();
  const bool safe = values.restricts() && get_func_leakproof(values.compare->fn_oid);
  TidList tids;
  for (const Relative& member : family.members()) {
    scan_ri_tree(member.table, family.indexes(member), query.interval(),
                 safe ? values : ValueRange(), tids);
  }
  return tids.datum();
}

}  // namespace

UBTREE_SQL_FUNCTION(ubtree_ri_search) {
  Relation table = open_readable_table(argument_type(fcinfo, 0));
  MemoryContext context = new_context("ri_search");
  MemoryContext outer = MemoryContextSwitchTo(context);

  const RiColumns columns = columns_of_tree(table);
  const RiQuery query(fcinfo, table, columns);
  Family family(table, columns);
  ResultRows rows(fcinfo, table, query);
  const bool needs_query =
      check_enable_rls(RelationGetRelid(table), InvalidOid, false) == RLS_ENABLED ||
      family.has_virtual_columns();
  if (!family.is_indexed() || (needs_query && !may_read_whole(table))) {
    read_by_query(table, std::nullopt, rows);
  } else if (needs_query) {
    read_by_query(table, find_tids(family, query), rows);
  } else {
    for (const Relative& member : family.members()) {
      rows.expect(RelationGetDescr(member.table));
      scan_ri_tree(member.table, family.indexes(member), query.interval(), query.values(), rows);
    }
  }

  family.close();
  relation_close(table, NoLock);
  MemoryContextSwitchTo(outer);
  MemoryContextDelete(context);
  PG_RETURN_VOID();
}

}  // namespace ubtree
