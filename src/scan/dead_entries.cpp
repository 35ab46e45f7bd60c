#include "scan/dead_entries.h"

#include "index/heap_judge.h"

namespace ubtree {
namespace {

// For rows that were found dead while their leaf stayed as it is.
class Confirmed final : public RowJudge {
 public:
  explicit Confirmed(HeapJudge& judge) : judge_(&judge) {}

  bool may_hold_dead(uint32_t /*block*/) override { return true; }
  bool is_dead(RowId /*row*/) override { return true; }
  void before_removal() override { judge_->before_removal(); }

 private:
  HeapJudge* judge_;
};

// So that a query that is repeated does not probe the same rows each time.
uint64_t probes_made = 0;

}  // namespace

bool DeadEntries::open(Relation table) {
  table_ = table;
  return HeapJudge::serves(table);
}

void DeadEntries::note_leaf(const Tree& tree, const Region& region, const LockedPage& leaf) {
  ticket_ = (ticket_ + 1) % kTickets;
  if (ticket_ == leaves_.size()) leaves_.resize(ticket_ + 1);
  leaves_[ticket_] = {&tree, &region, index_->pager().version_of(leaf), leaf.number};
}

void DeadEntries::give_tickets(EntryArray& entries, size_t start) const {
  const RowId ticket = with_ticket(0);
  auto* row = reinterpret_cast<std::byte*>(&entries[start].key.row);
  for (size_t left = entries.size() - start, stride = entries.stride(); left > 0; --left) {
    store(row, (load<RowId>(row) & ~kTicketBits) | ticket);
    row += stride;
  }
}

void DeadEntries::note_dead(RowId row) {
  if (ticket_of(row) >= leaves_.size()) return;
  rows_.push_back(row);
  if (rows_.size() * sizeof(RowId) >= static_cast<size_t>(work_mem) * 1024 / 8) remove();
}

void DeadEntries::probe(const EntryArray& entries) {
  unprobed_ += entries.size();
  if (unprobed_ < rows_per_probe_ || entries.empty()) return;
  unprobed_ = 0;
  HeapJudge judge(table_, index_->relation());
  const size_t first = scramble(++probes_made) % entries.size();
  size_t found = 0;
  Patience patience(1);
  for (size_t i = 0; i < entries.size() && patience.lasts(); ++i) {
    CHECK_FOR_INTERRUPTS();
    const RowId row = entries[(first + i) % entries.size()].key.row;
    const bool dead = judge.may_hold_dead(block_of(row)) && judge.is_dead(row);
    patience.note(dead);
    if (!dead) continue;
    note_dead(row);
    ++found;
  }
  judge.release();
  rows_per_probe_ = found > 0 ? 1 : std::max(2 * rows_per_probe_, kRowsPerProbe);
}

void DeadEntries::finish() {
  remove();
  leaves_.clear();
  ticket_ = kTickets - 1;
}

// Many rows are judged beforehand, in the order of the table. That holds for each leaf that has not
// changed since it was read. In any other, a new row may have taken the place of a dead one.
void DeadEntries::remove() {
  constexpr size_t kFewRows = 32;
  if (rows_.empty()) return;
  HeapJudge judge(table_, index_->relation());
  Confirmed confirmed(judge);
  const bool judged = rows_.size() > kFewRows;
  if (judged) {
    std::ranges::sort(rows_);
    rows_.erase_if([&](RowId row) {
      CHECK_FOR_INTERRUPTS();
      return !judge.is_dead(row);
    });
  }
  std::ranges::sort(rows_, {}, [](RowId row) { return std::pair(ticket_of(row), row); });

  ContextAllocator scratch(new_context("ubtree pruning", memory_));
  Pruner& pruner = *scratch.make<Pruner>(index_->layout(), scratch);
  for (RowId *start = rows_.begin(), *end = start; start != rows_.end(); start = end) {
    CHECK_FOR_INTERRUPTS();
    const size_t ticket = ticket_of(*start);
    for (; end != rows_.end() && ticket_of(*end) == ticket; ++end) *end = without_part(*end);
    const NotedLeaf& noted = leaves_[ticket];
    const LockedPage leaf =
        noted.tree->try_page(noted.page, std::nullopt, 0, Access::kExclusiveIfFree);
    if (!leaf) continue;
    const bool holds = judged && noted.version && noted.version == index_->pager().version_of(leaf);
    pruner.prune(*noted.tree, leaf, {start, end}, *noted.region,
                 holds ? static_cast<RowJudge&>(confirmed) : judge);
  }
  judge.release();
  MemoryContextDelete(scratch.context());
  rows_.release();
}

}  // namespace ubtree
