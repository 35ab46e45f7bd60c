// ubtree_check(index, heap)
#include "index/row_encoder.h"
#include "index/sorter.h"
#include "inspect/index_argument.h"
#include "server/compat.h"
#include "server/relations.h"
#include "tree/checker.h"

namespace ubtree {
namespace {

class Unconcerned final : public EntryVisitor {
 public:
  void visit(PageNumber /*leaf*/, const Entry& /*entry*/) override {}
};

// Sorts the entries that the index has together with those that the table's visible rows should
// have, so that each expected entry is followed by all that were found for its row. Entries of rows
// that the snapshot does not see prove nothing: they may be dead, or not yet committed.
class HeapComparison final : public EntryVisitor {
 public:
  explicit HeapComparison(IndexArgument& argument)
      : argument_(&argument),
        slots_(argument.index().layout().all_slots()),
        sorter_(slots_, static_cast<size_t>(maintenance_work_mem) * 1024, argument.allocator(),
                argument.index().pager()),
        expected_(slots_, argument.allocator()),
        encoder_(argument.index().layout(), argument.allocator()),
        frame_(argument.index().schema().frame()) {}

  void visit(PageNumber leaf, const Entry& entry) override {
    Entry& found = sorter_.append();
    found.key = {{entry.key.row, kFound}, leaf};
    std::copy_n(entry.slots(), slots_.count, found.slots());
    sorter_.own_strings(found);
    frame_.project(found.slots());
    encode_included_again(found);
  }

  void scan_table(Snapshot snapshot);
  void compare();

 private:
  // In the sorter, an address is (row, source), and the place of the row holds the leaf.
  enum Source : uint64_t { kExpected, kFound };
  static RowId row(const Entry& entry) { return entry.key.address.high; }

  static void expect_row(Relation index, ItemPointer tid, Datum* values, bool* nulls, bool alive,
                         void* state);
  void encode_included_again(Entry& entry) const;
  bool have_same_values(const Entry& a, const Entry& b) const;
  const Entry* next();
  [[noreturn]] void missing(Entry& expected);
  [[noreturn]] void wrong(const Entry& found, const char* problem);

  IndexArgument* argument_;
  Slots slots_;
  Sorter sorter_;
  EntryArray expected_;
  RowEncoder encoder_;
  Frame frame_;  // one for all generations, so that their moving values can be compared
};

// The server keeps an index when an included column changes to a type with the same bits, such as
// from integer to oid. Older entries then have other ordinals, which still give the right value.
void HeapComparison::encode_included_again(Entry& entry) const {
  const Schema& schema = argument_->index().schema();
  for (const Schema::Attribute& attribute : schema.attributes().subspan(schema.keys().size())) {
    const OperatorClass& operator_class = *attribute.operator_class;
    Coordinate* slot = &entry.slots()[attribute.first_slot];
    if (operator_class.slots() > 1 || attribute.string_slot != 0 || slot->mark() != Mark::kAt) {
      continue;
    }
    alignas(MAXIMUM_ALIGNOF) std::array<std::byte, kMaxDecodedBytes> room;
    const Datum value = operator_class.decode(attribute.column, slot, room.data());
    operator_class.encode(attribute.column, value, slot);
  }
}

void HeapComparison::expect_row(Relation /*index*/, ItemPointer tid, Datum* values, bool* nulls,
                                bool /*alive*/, void* state) {
  auto& self = *static_cast<HeapComparison*>(state);
  EntryArray& entries =
      self.encoder_.encode(self.argument_->index().schema(), values, nulls, row_of(tid));
  for (size_t i = 0; i < entries.size(); ++i) {
    entries[i].key = {{entries[i].key.row, kExpected}, 0};
    self.frame_.project(entries[i].slots());
    self.sorter_.append(entries[i]);
  }
}

// Null if the index has none.
Node* stored_expression(Relation index, AttrNumber field) {
  bool null = false;
  const Datum stored = SysCacheGetAttr(INDEXRELID, index->rd_indextuple, field, &null);
  return null ? nullptr : static_cast<Node*>(stringToNode(TextDatumGetCString(stored)));
}

// BuildIndexInfo would take the expressions from the relation cache. SQL functions have been
// inlined there, with their names looked up on the search path of whoever came first.
IndexInfo* describe_from_catalog(Relation index) {
  const FormData_pg_index& form = *index->rd_index;
  IndexInfo* info = makeNode(IndexInfo);
  info->ii_NumIndexAttrs = form.indnatts;
  info->ii_NumIndexKeyAttrs = form.indnkeyatts;
  std::copy_n(form.indkey.values, form.indnatts, info->ii_IndexAttrNumbers);
  info->ii_Expressions = reinterpret_cast<List*>(stored_expression(index, Anum_pg_index_indexprs));
  info->ii_Predicate =
      make_ands_implicit(reinterpret_cast<Expr*>(stored_expression(index, Anum_pg_index_indpred)));
  info->ii_Concurrent = true;  // only the rows that the snapshot sees
  info->ii_Am = index->rd_rel->relam;
  info->ii_Context = CurrentMemoryContext;
  return info;
}

// No search path leaves out the temporary schema. A type or a view that the caller has put there
// could be found by one of the owner's functions, and bring the caller's code with it.
void check_no_temporary_objects(Relation index, const IndexInfo& info, Oid owner) {
  Oid schema = InvalidOid;
  Oid toast_schema = InvalidOid;
  GetTempNamespaceState(&schema, &toast_schema);
  if (!OidIsValid(schema) || (info.ii_Expressions == NIL && info.ii_Predicate == NIL) ||
      has_privs_of_role(GetUserId(), owner)) {
    return;
  }
  ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
          errmsg("cannot evaluate the expressions of index \"%s\" in a session that has made "
                 "temporary objects",
                 RelationGetRelationName(index)),
          errhint("Check it in a new session, or as the owner of its table."));
}

// Index expressions run as the table's owner, as they do in a build, and on a search path that
// holds nothing of the caller's.
void HeapComparison::scan_table(Snapshot snapshot) {
  Relation table = argument_->table();
  Relation index = argument_->index().relation();
  IndexInfo* info = describe_from_catalog(index);
  check_no_temporary_objects(index, *info, table->rd_rel->relowner);
  CallSyscacheCallbacks(CONSTROID, 0);  // the constraints of domains are cached inlined, too
  Oid user = InvalidOid;
  int security = 0;
  GetUserIdAndSecContext(&user, &security);
  SetUserIdAndSecContext(table->rd_rel->relowner, security | SECURITY_RESTRICTED_OPERATION);
  const int settings = NewGUCNestLevel();
  compat::restrict_search_path();

  TableScanDesc scan = table_beginscan_strat(table, snapshot, 0, nullptr, true, true);
  table_index_build_scan(table, index, info, true, false, expect_row, this, scan);

  AtEOXact_GUC(false, settings);
  SetUserIdAndSecContext(user, security);
}

// The place of a string depends on the generation, and the checker has seen to it.
bool HeapComparison::have_same_values(const Entry& a, const Entry& b) const {
  for (unsigned i = 0; i < slots_.count; ++i) {
    const Coordinate& one = a.slots()[i];
    const Coordinate& other = b.slots()[i];
    if (one.mark() != other.mark()) return false;
    if (!has_ordinal(one.mark()) || (i < frame_.dimensions && frame_.axes[i].string_slot != 0)) {
      continue;
    }
    if (i < slots_.first_string ? one != other : string_of(one) != string_of(other)) return false;
  }
  return true;
}

const Entry* HeapComparison::next() {
  CHECK_FOR_INTERRUPTS();
  return sorter_.next();
}

void HeapComparison::compare() {
  sorter_.sort(nullptr);
  for (const Entry* entry = next(); entry != nullptr;) {
    if (entry->key.address.low == kFound) {
      entry = next();
      continue;
    }
    expected_.clear();
    expected_.append(*entry);
    Entry& expected = expected_[0];
    entry = next();
    if (entry == nullptr || row(*entry) != row(expected)) missing(expected);
    if (!have_same_values(*entry, expected)) {
      wrong(*entry, "differs from the row");
    }
    entry = next();
    if (entry != nullptr && entry->key.address.low == kFound &&
        without_part(row(*entry)) == without_part(row(expected))) {
      wrong(*entry, "is one too many");
    }
  }
  sorter_.close();
}

// Blames the leaf where the newest generation would put the entry.
void HeapComparison::missing(Entry& expected) {
  OpenIndex& index = argument_->index();
  const Tree& tree = index.newest_tree();
  const RowId lost = row(expected);
  expected.key.row = lost;
  tree.grid().place(expected);
  const LockedPage page = tree.descend(expected.key, 0, Access::kShared);
  const PageNumber leaf = page ? page.number : kMetaPage;
  index.pager().corrupt(
      leaf, psprintf("Row (%u,%u) of the table has no entry.", block_of(lost), offset_of(lost)));
}

void HeapComparison::wrong(const Entry& found, const char* problem) {
  argument_->index().pager().corrupt(static_cast<PageNumber>(found.key.row),
                                     psprintf("The entry of row (%u,%u) %s.", block_of(row(found)),
                                              offset_of(row(found)), problem));
}

// An index built after the snapshot was taken may rightly lack rows that the snapshot still sees.
void check_snapshot_suits(Relation index, Snapshot snapshot) {
  if (IsolationUsesXactSnapshot() && is_too_new_for(index, snapshot->xmin)) {
    ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
            errmsg("index \"%s\" is too new to be checked under this transaction's snapshot",
                   RelationGetRelationName(index)));
  }
}

void check_against_heap(IndexArgument& argument, Checker& checker) {
  // Every row that the snapshot sees had its entry before the walk began.
  Snapshot snapshot = RegisterSnapshot(GetTransactionSnapshot());
  check_snapshot_suits(argument.index().relation(), snapshot);
  HeapComparison comparison(argument);
  checker.check(comparison);
  comparison.scan_table(snapshot);
  comparison.compare();
  UnregisterSnapshot(snapshot);
}

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(ubtree_check) {
  using namespace ubtree;
  IndexArgument argument(PG_GETARG_OID(0));
  MemoryContext outer = MemoryContextSwitchTo(argument.allocator().context());
  argument.index().pager().read_with(GetAccessStrategy(BAS_BULKREAD));
  Checker checker(argument.index().forest(), argument.allocator());
  if (PG_GETARG_BOOL(1)) {
    check_against_heap(argument, checker);
  } else {
    Unconcerned visitor;
    checker.check(visitor);
  }
  MemoryContextSwitchTo(outer);
  argument.close();
  PG_RETURN_VOID();
}
