// Inserting a row into the newest generation.
#include "index/buffer_pager.h"
#include "index/entry_points.h"
#include "index/heap_judge.h"
#include "index/index_cache.h"
#include "index/predicate_locks.h"
#include "index/row_encoder.h"
#include "server/context_allocator.h"
#include "server/lists.h"
#include "tree/inserter.h"

namespace ubtree {
namespace {

// The scratch memory of inserts, some hundreds of kB. Nothing in it lasts from one row to the next,
// so all indexes of one layout share it: a statement may reach thousands of partitions.
struct Workbench {
  explicit Workbench(const Layout& for_layout)
      : layout(for_layout), encoder(layout, allocator), inserter(layout, allocator) {}

  ContextAllocator allocator;
  Layout layout;
  RowEncoder encoder;
  Inserter inserter;
};

// Those of the transaction.
List* workbenches = NIL;

Workbench& workbench_for(const Layout& layout) {
  for (Workbench* bench : items<Workbench>(workbenches)) {
    if (bench->layout == layout) return *bench;
  }
  ContextAllocator allocator(new_context("ubtree insert", TopTransactionContext));
  MemoryContextRegisterResetCallback(
      allocator.context(), allocator.make<MemoryContextCallback>(MemoryContextCallback{
                               [](void* /*unused*/) { workbenches = NIL; }, nullptr, nullptr}));
  MemoryContext outer = MemoryContextSwitchTo(allocator.context());
  auto* bench = allocator.make<Workbench>(layout);
  workbenches = lappend(workbenches, bench);
  MemoryContextSwitchTo(outer);
  return *bench;
}

// Lives as long as the statement. The schema is allocated apart, since palloc rounds up to a power
// of two, and together they would take twice the room.
class InsertState {
 public:
  InsertState(Relation index, Relation table, const Schema& schema)
      : index_(index), schema_(&schema), pager_(index), judge_(table, index) {
    if (HeapJudge::serves(table)) upkeep_.judge = &judge_;
  }

  // An update that leaves the indexed values `unchanged` is the likeliest to meet old versions.
  void insert(const Datum* values, const bool* nulls, ItemPointer tid, bool unchanged) {
    if (unchanged) upkeep_.skips = 0;
    Workbench& bench = workbench_for(schema_->layout());
    EntryArray& entries = bench.encoder.encode(*schema_, values, nulls, row_of(tid));
    const Fill fill = fill_of(index_);
    for (size_t i = 0; i < entries.size(); ++i) {
      CHECK_FOR_INTERRUPTS();
      for (auto outcome = Inserter::Outcome::kRetired; outcome == Inserter::Outcome::kRetired;) {
        outcome = bench.inserter.insert(newest_tree(), entries[i], fill, trail_, upkeep_);
        judge_.release();
        if (outcome != Inserter::Outcome::kInserted) tree_.reset();
      }
      if (IsolationIsSerializable()) {
        tree_.reset();
        check_predicate_locks(index_, newest_tree(), entries[i]);
      }
    }
  }

 private:
  // The tree borrows its map from the relation cache. That is safe for one insert, which reads no
  // catalog.
  const Tree& newest_tree() {
    if (tree_ && cached_map(index_, tree_->generation().number) == &tree_->grid().map()) {
      return *tree_;
    }
    for (const Forest forest(pager_, schema_->layout());;) {
      const Meta meta = forest.read_meta();
      if (const Map* map = load_map(index_, forest, meta, meta.newest())) {
        return tree_.emplace(forest, meta.newest(), *map, meta.territory_of(meta.newest()));
      }
    }
  }

  Relation index_;
  const Schema* schema_;
  BufferPager pager_;
  std::optional<Tree> tree_;  // the newest, when last looked for
  Inserter::Trail trail_;
  HeapJudge judge_;
  Inserter::Upkeep upkeep_;
};

}  // namespace

bool insert(Relation index, Datum* values, bool* nulls, ItemPointer tid, Relation table,
            IndexUniqueCheck /*unique*/, bool unchanged, IndexInfo* info) {
  if (info->ii_AmCache == nullptr) {
    ContextAllocator allocator(info->ii_Context);
    const Schema* schema = allocator.make<Schema>(cached_schema(index));
    info->ii_AmCache = allocator.make<InsertState>(index, table, *schema);
  }
  static_cast<InsertState*>(info->ii_AmCache)->insert(values, nulls, tid, unchanged);
  return false;
}

}  // namespace ubtree
