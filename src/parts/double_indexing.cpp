// ubtree_parts: the candidate rows of a query, each with the positions of the parts that matched.
#include "inspect/index_argument.h"
#include "scan/search.h"
#include "scan/spill.h"
#include "server/functions.h"
#include "server/relations.h"
#include "server/results.h"
#include "types/casts.h"
#include "types/ranges.h"

namespace ubtree {
namespace {

const Schema::Attribute& column_with_positions(const OpenIndex& index) {
  const Schema::Attribute* column = index.schema().parted();
  if (column == nullptr || column->operator_class->carried != 2) {
    ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
            errmsg("index \"%s\" does not store the positions of parts",
                   RelationGetRelationName(index.relation())),
            errhint("Index a multirange, a path, a polygon[], a trajectory or a trajectory[]."));
  }
  return *column;
}

void check_old_enough(Relation index) {
  if (is_too_new_for(index, TransactionXmin)) {
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("index \"%s\" is too new for this transaction", RelationGetRelationName(index)),
            errhint("Try again when the transactions that were open during its build have ended."));
  }
}

// What an operator's declared right type stands for, with this column on its left.
Oid operand_type(const ColumnType& column, Oid declared) {
  if (declared == column.input) return column.type;
  if (declared == ANYRANGEOID) return get_multirange_range(column.type);
  if (declared == ANYELEMENTOID) return column.element_type;
  return getBaseType(declared);
}

// Takes the operator of the column's family that needs no cast, or else an implicit one. Of several
// it takes the lowest strategy from that of && on, which puts overlap before containment.
ScanKeyData key_for(const OpenIndex& index, const Schema::Attribute& column, Oid type,
                    Datum query) {
  const size_t number = &column - index.schema().attributes().data();
  ScanKeyData key{};
  key.sk_attno = static_cast<AttrNumber>(number + 1);
  std::optional<std::tuple<bool, bool, int16>> best;
  CatCList* members =
      SearchSysCacheList1(AMOPSTRATEGY, ObjectIdGetDatum(index.relation()->rd_opfamily[number]));
  for (int i = 0; i < members->n_members; ++i) {
    const auto* member = reinterpret_cast<Form_pg_amop>(GETSTRUCT(&members->members[i]->tuple));
    if (member->amoppurpose != AMOP_SEARCH ||
        getBaseType(member->amoplefttype) != column.column.input) {
      continue;
    }
    const Oid wanted = operand_type(column.column, member->amoprighttype);
    const std::tuple rank(wanted != type, member->amopstrategy < RTOverlapStrategyNumber,
                          member->amopstrategy);
    if ((best && *best <= rank) || !OidIsValid(wanted) ||
        !can_coerce_type(1, &type, &wanted, COERCION_IMPLICIT)) {
      continue;
    }
    best = rank;
    key.sk_strategy = member->amopstrategy;
    key.sk_subtype = member->amoprighttype;
  }
  ReleaseCatCacheList(members);
  const std::optional<Datum> cast =
      best ? cast_implicitly(query, type, operand_type(column.column, key.sk_subtype))
           : std::nullopt;
  if (!cast) {
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("index \"%s\" cannot be searched for a value of type %s",
                   RelationGetRelationName(index.relation()), format_type_be(type)),
            errdetail("Its column with parts has type %s.", format_type_be(column.column.type)),
            errhint("Pass the right operand of one of its operators, such as &&."));
  }
  key.sk_argument = *cast;
  return key;
}

// To be sorted by row and position, a match is a key whose address is (row, first and last).
void find_matches(IndexArgument& argument, const Schema::Attribute& column, const ScanKeyData& key,
                  Sorter& sorter) {
  OpenIndex& index = argument.index();
  pgstat_count_index_scan(index.relation());
  index.pager().read_under(GetActiveSnapshot());
  Search search(index, argument.allocator());
  search.start({&key, 1}, {});
  EntryArray entries(index.layout().all_slots(), argument.allocator());
  while (search.read_leaf(entries)) {
    pgstat_count_index_tuples(index.relation(), entries.size());
    for (size_t i = 0; i < entries.size(); ++i) {
      const Coordinate* positions = entries[i].slots() + column.first_carried;
      const RowId row = entries[i].key.row;
      sorter.append().key = {
          {without_part(row), positions[0].ordinal() << 32 | positions[1].ordinal()}, row};
    }
  }
}

// Writes the function's result.
class MatchWriter {
 public:
  MatchWriter(FunctionCallInfo fcinfo, IndexArgument& argument)
      : result_(fcinfo),
        fetch_(table_index_fetch_begin(argument.table())),
        slot_(table_slot_create(argument.table(), nullptr)),
        row_context_(new_context("ubtree_parts row", argument.allocator().context())),
        runs_(argument.allocator()) {}

  // Notes one of the current row's runs of parts. An empty value's entry has position 0.
  void add(int32 first, int32 last) {
    if (first > 0) runs_.push_back(integers(first, last));
  }

  // An entry points to the root of a HOT chain, and `ctid =` finds only the visible version itself.
  void end_row(RowId row) {
    ItemPointerData tid;
    set_tid(tid, row);
    bool again = false;
    if (table_index_fetch_tuple(fetch_, &tid, GetActiveSnapshot(), slot_, &again, nullptr)) {
      in_scratch(row_context_, [&] {
        MultirangeBuilder parts(lookup_type_cache(INT4RANGEOID, TYPECACHE_RANGE_INFO));
        for (const RangeEnds& run : runs_) parts.add(run);
        result_.add(std::array{PointerGetDatum(&slot_->tts_tid), parts.finish()});
      });
    }
    runs_.clear();
  }

  void close() {
    ExecDropSingleTupleTableSlot(slot_);
    table_index_fetch_end(fetch_);
  }

 private:
  ResultSet result_;
  IndexFetchTableData* fetch_;
  TupleTableSlot* slot_;
  MemoryContext row_context_;
  Vector<RangeEnds> runs_;
};

}  // namespace

UBTREE_SQL_FUNCTION(ubtree_parts) {
  IndexArgument argument(PG_GETARG_OID(0));
  OpenIndex& index = argument.index();
  const Schema::Attribute& column = column_with_positions(index);
  check_old_enough(index.relation());
  const Oid type = getBaseType(argument_type(fcinfo, 1));
  const ScanKeyData key = key_for(index, column, type, PG_GETARG_DATUM(1));

  Spill matches(argument.allocator().context(), index.pager());
  matches.fill(0, [&](Sorter& sorter) { find_matches(argument, column, key, sorter); });

  MatchWriter writer(fcinfo, argument);
  for (const Entry* match = matches.next(); match != nullptr;) {
    CHECK_FOR_INTERRUPTS();
    const auto [row, positions] = match->key.address;
    writer.add(static_cast<int32>(positions >> 32), static_cast<int32>(positions));
    match = matches.next();
    if (match == nullptr || match->key.address.high != row) writer.end_row(row);
  }
  writer.close();
  matches.clear();
  argument.close();
  PG_RETURN_VOID();
}

}  // namespace ubtree
