#include "scan/search.h"

#include "index/predicate_locks.h"

namespace ubtree {

Search::Search(OpenIndex& index, ContextAllocator& allocator)
    : index_(&index),
      query_memory_(new_context("ubtree keys", allocator.context())),
      targets_(allocator),
      cursor_(index.layout(), allocator) {}

void Search::start(std::span<const ScanKeyData> keys, const Means& means) {
  means_ = means;
  cursor_.reset(means.ranking);
  cursor_.limit_memory(static_cast<size_t>(work_mem) * 1024 / 2);
  targets_.clear();
  prover_.reset();
  recheck_ = has_doubts_ = settles_doubts_ = false;
  scratch_ = nullptr;
  MemoryContextReset(query_memory_.context());

  // Only a moving value or a string lies elsewhere in each generation.
  const Query* query = nullptr;
  const Meta meta =
      needs_predicate_locks(index_->pager().snapshot()) ? lock_keys(keys) : index_->read_meta();
  for (const Generation& generation : meta.live()) {
    const Tree* tree = index_->tree(meta, generation);
    if (tree == nullptr) continue;
    const Map& map = tree->grid().map();
    if (query == nullptr || map.frame().is_relative()) {
      query = make_query(map, keys);
      recheck_ |= query->recheck();
      for (const Doubts* doubts : query->doubts()) {
        has_doubts_ = true;
        settles_doubts_ |= doubts->attribute().operator_class->returns_values();
      }
      repeats_ = query->repeats();
      prover_ = query->prover();
    }
    if (query->region().narrowed() == 0 || meta.territory_of(generation).meets(query->region())) {
      targets_.push_back({tree, query});
    }
  }

  // Neither an order nor the absence of repeats can be had from several participants.
  if (means.frontier != nullptr) {
    if (!repeats_ && means.ranking == nullptr) return;
    means_.frontier = nullptr;
    if (!means.frontier->advance(SharedFrontier::kStart, SharedFrontier::kEnd)) return;
  }
  add_targets();
}

const Query* Search::make_query(const Map& map, std::span<const ScanKeyData> keys) {
  MemoryContext outer = MemoryContextSwitchTo(query_memory_.context());
  const Query* query = query_memory_.make<Query>(index_->schema(), &map, keys);
  MemoryContextSwitchTo(outer);
  return query;
}

// Returns the metapage as it was after the lock had been taken.
Meta Search::lock_keys(std::span<const ScanKeyData> keys) {
  for (;;) {
    const Tree& newest = index_->newest_tree();
    lock_region(index_->relation(), index_->pager().snapshot(), newest,
                make_query(newest.grid().map(), keys)->region());
    const Meta meta = index_->read_meta();
    if (meta.newest().number == newest.generation().number) return meta;
  }
}

void Search::rewind_unranked() {
  cursor_.reset();
  add_targets();
}

void Search::add_targets() {
  for (size_t i = targets_.size(); i-- > 0;) {
    cursor_.add(*targets_[i].tree, targets_[i].query->region());
  }
}

const Search::Target& Search::current_target() const {
  return *std::find_if(targets_.begin(), targets_.end(),
                       [&](const Target& target) { return target.tree == &cursor_.tree(); });
}

LockedPage Search::lock_leaf(const std::optional<Rank>& limit) {
  if (means_.dead != nullptr) means_.dead->keep_up();
  LockedPage leaf = cursor_.next(limit);
  while (!leaf && means_.frontier != nullptr && claim_stretch()) leaf = cursor_.next();
  if (leaf && means_.dead != nullptr) {
    means_.dead->note_leaf(cursor_.tree(), current_target().query->region(), leaf);
  }
  return leaf;
}

bool Search::append_leaf(EntryArray& entries, const std::optional<Rank>& limit) {
  const LockedPage leaf = lock_leaf(limit);
  if (!leaf) return false;
  const size_t start = entries.size();
  cursor_.tree().read(leaf, cursor_.selection(), entries);
  if (means_.guard != nullptr) means_.guard->inspect(entries, start);
  if (has_doubts_ && !settles_doubts_) note_doubts(cursor_.tree().leaf(leaf), entries, start);
  index_->pager().unlock(leaf);
  page_ = leaf.number;
  if (settles_doubts_) settle_doubts(entries, start);
  if (means_.dead != nullptr) means_.dead->give_tickets(entries, start);
  return true;
}

std::span<const Doubts* const> Search::doubts() const { return current_target().query->doubts(); }

// Most leaves have no entry in doubt, and their extents show it. A part number that looks like the
// note only costs a recheck.
void Search::note_doubts(const Leaf& leaf, EntryArray& entries, size_t start) const {
  for (const Doubts* doubts : this->doubts()) {
    const unsigned slot = doubts->attribute().first_slot;
    if (!doubts->concern(leaf.column(slot).extent())) continue;
    size_t i = start;
    matches().for_each([&](size_t place) {
      Entry& entry = entries[i++];
      if (doubts->concern(Span::at(leaf.coordinate(slot, place)))) entry.key.row |= kUndecided;
    });
  }
}

void Search::settle_doubts(EntryArray& entries, size_t start) {
  const std::span<const Doubts* const> all = doubts();
  if (scratch_ == nullptr) scratch_ = new_context("ubtree doubts", query_memory_.context());
  in_scratch(scratch_, [&] {
    entries.erase_from_if(start, [&](Entry& entry) {
      if (means_.guard == nullptr) entry.key.row = without_part(entry.key.row);
      for (const Doubts* doubts : all) {
        const Doubts::Verdict verdict = doubts->judge(entry);
        if (verdict == Doubts::Verdict::kFails) return true;
        if (verdict == Doubts::Verdict::kUnknown) entry.key.row |= kUndecided;
      }
      return false;
    });
  });
}

// Participants may have read different lists of generations, but only in those that had nothing
// in the region when the snapshot was taken. Skipping those loses nothing.
bool Search::claim_stretch() {
  for (;;) {
    CHECK_FOR_INTERRUPTS();
    const SharedFrontier::Position seen = means_.frontier->position();
    const auto number_of = [](const Target& target) { return target.tree->generation().number; };
    const Target* target = std::find_if(targets_.begin(), targets_.end(), [&](const Target& t) {
      return number_of(t) >= seen.generation;
    });
    if (target == targets_.end()) return false;

    const GenerationNumber number = number_of(*target);
    const Key from = number == seen.generation ? seen.key : kFirstKey;
    const Key end = end_of_stretch(*target->tree, target->query->region(), from);

    SharedFrontier::Position next{number, end};
    if (end == kEndKey) next = {number + 1, kFirstKey};
    if (means_.frontier->advance(seen, next)) {
      cursor_.reset();
      cursor_.add(*target->tree, target->query->region(), {from, end});
      return true;
    }
  }
}

}  // namespace ubtree
