#include "scan/ranked_entries.h"

namespace ubtree {

void RankedEntries::clear(const Ranking* ranking) {
  ranking_ = ranking;
  waiting_.clear();
  queue_.clear();
  last_returned_ = kFirstKey;
  has_bundles_ = false;
  ceiling_.reset();
  spill_.clear();
  next_spilled_ = nullptr;
  ties_->clear();
}

void RankedEntries::push(const Item& item) {
  if (ceiling_ && item.rank >= *ceiling_) return;
  queue_.push_back(item);
  std::push_heap(queue_.begin(), queue_.end(), Later());
}

RankedEntries::Item RankedEntries::pop() {
  std::pop_heap(queue_.begin(), queue_.end(), Later());
  return queue_.pop_back();
}

// Reads the next leaf, if it may hold something that comes before all that is waiting.
bool RankedEntries::admit_leaf(const std::optional<Rank>& limit) {
  const size_t start = waiting_.size();
  std::optional<Rank> least = queue_.empty() ? ceiling_ : queue_[0].rank;
  if (limit && (!least || *limit < *least)) least = limit;
  const bool found = search_->append_leaf(waiting_, least);
  if (const std::optional<Rank>& horizon = search_->horizon()) lower_ceiling(*horizon);
  if (!found) return false;
  // The arrays double when they are full, and half of waiting_ may be spent.
  const size_t strings = waiting_.string_bytes() / std::max<size_t>(waiting_.size(), 1);
  const size_t most =
      Spill::budget_bytes() / (4 * (waiting_.stride() + strings) + 2 * sizeof(Item));
  if (!ranking_->estimates_exactly() && waiting_.size() <= std::min(most, kMaxLeafEntries)) {
    push_bundles(start);
    return true;
  }
  open_bundles();
  push_entries(start, waiting_.size());
  if (queue_.size() > most) halve_queue();
  if (waiting_.size() > 2 * queue_.size() + kMaxLeafEntries / 4 ||
      waiting_.string_bytes() > Spill::budget_bytes()) {
    compact();
  }
  return true;
}

void RankedEntries::push_entries(size_t start, size_t end) {
  queue_.expect(queue_.size() + end - start);
  const bool settled = ranking_->estimates_exactly();
  for (size_t i = start; i < end; ++i) {
    push({ranking_->estimate(waiting_[i].slots() + ranking_->first()), static_cast<uint32_t>(i), 1,
          settled});
  }
}

// A search for a few neighbours wants little of its first leaves. Entries that follow each other
// there mostly lie close together, so they wait in bundles, under the rank of the box around them.
void RankedEntries::push_bundles(size_t start) {
  constexpr size_t kBundle = 16;
  has_bundles_ = true;
  for (; start < waiting_.size(); start += kBundle) {
    const size_t end = std::min(start + kBundle, waiting_.size());
    ColumnBox box;
    for (unsigned d = 0; d < ranking_->dimensions(); ++d) {
      Span span = Span::none();
      for (size_t i = start; i < end; ++i) {
        const Coordinate& coordinate = waiting_[i].slots()[ranking_->first() + d];
        span = {std::min(span.low, coordinate.ordinal()), std::max(span.high, coordinate.ordinal()),
                static_cast<MarkSet>(span.marks | mark_set(coordinate.mark()))};
      }
      box[d] = span;
    }
    push({ranking_->least(box.data(), nullptr), static_cast<uint32_t>(start),
          static_cast<uint16_t>(end - start), false});
  }
}

void RankedEntries::open_bundles() {
  if (!std::exchange(has_bundles_, false)) return;
  for (size_t i = 0, count = queue_.size(); i < count; ++i) {
    const Item item = queue_[i];
    queue_[i].count = 1;
    for (uint32_t k = 1; k < item.count; ++k) {
      queue_.push_back({item.rank, item.place + k, 1, false});
    }
  }
  std::make_heap(queue_.begin(), queue_.end(), Later());
}

void RankedEntries::compact() {
  constexpr uint32_t kSpent = ~uint32_t{0};
  // An entry's address is not in use, and says for a moment which item is the entry's.
  for (size_t i = 0; i < waiting_.size(); ++i) waiting_[i].key.address.low = kSpent;
  for (size_t i = 0; i < queue_.size(); ++i) waiting_[queue_[i].place].key.address.low = i;
  waiting_.erase_if([](const Entry& entry) { return entry.key.address.low == kSpent; });
  for (size_t i = 0; i < waiting_.size(); ++i) {
    queue_[waiting_[i].key.address.low].place = static_cast<uint32_t>(i);
  }
}

// Entries of one rank must all be on the same side of the ceiling, those returned already too.
void RankedEntries::halve_queue() {
  Item* middle = queue_.begin() + queue_.size() / 2;
  std::nth_element(queue_.begin(), middle, queue_.end(), Later());
  const Rank median = middle->rank;
  std::make_heap(queue_.begin(), queue_.end(), Later());

  // Otherwise half the queue is about to leave.
  if (median > last_returned_) lower_ceiling(median);
}

void RankedEntries::lower_ceiling(const Rank& rank) {
  if (ceiling_ && *ceiling_ <= rank) return;
  ceiling_ = rank;
  queue_.erase_if([&](const Item& item) { return item.rank >= rank; });
  std::make_heap(queue_.begin(), queue_.end(), Later());
}

void RankedEntries::note_returned(const Rank& rank) {
  if (rank <= last_returned_) return;
  last_returned_ = rank;
  ++ranks_returned_;
}

bool RankedEntries::read(EntryArray& entries) {
  entries.clear();
  while (!ties_->read(entries)) {
    const std::optional<Rank> rank = take(std::nullopt, entries);
    if (!rank) return false;
    const std::optional<Rank> end = ranking_->end_of_ties(*rank);
    if (!end || !take(end, entries)) return true;
    do {
      for (size_t i = 0; i < entries.size(); ++i) ties_->add(entries[i]);
      entries.clear();
    } while (take(end, entries));
    ties_->sort();
  }
  const RowId row = without_part(entries[0].key.row);
  if (std::exchange(last_tie_, row) != row) ++ranks_returned_;
  return true;
}

// Appends the next entry and returns its rank, if that is below `limit`.
std::optional<Rank> RankedEntries::take(const std::optional<Rank>& limit, EntryArray& entries) {
  while (!spill_.in_use()) {
    CHECK_FOR_INTERRUPTS();
    if (admit_leaf(limit)) continue;
    const std::optional<Rank> next = queue_.empty() ? ceiling_ : queue_[0].rank;
    if (!next || (limit && *next >= *limit)) return std::nullopt;
    if (queue_.empty()) {
      spill_the_rest();
    } else if (const Item item = pop(); item.count > 1) {
      push_entries(item.place, item.place + item.count);
    } else if (!item.settled) {
      push({rank_of(waiting_[item.place]), item.place, 1, true});
    } else {
      note_returned(item.rank);
      entries.append(waiting_[item.place]);
      return item.rank;
    }
  }
  return take_spilled(limit, entries);
}

// In the sorter the rank is the key, and the row moves to one more slot before the others.
void RankedEntries::spill_the_rest() {
  const Rank floor = ceiling_.value_or(kFirstKey);
  queue_.release();
  waiting_.release();
  search_->rewind_unranked();
  spill_.fill({waiting_.slots() + 1, waiting_.shape().first_string + 1}, [&](Sorter& sorter) {
    while (search_->read_leaf(waiting_)) {
      for (size_t i = 0; i < waiting_.size(); ++i) {
        const Rank rank = rank_of(waiting_[i]);
        if (rank < floor) continue;
        Entry& sorted = sorter.append();
        sorted.key = rank;
        sorted.slots()[0] = Coordinate(waiting_[i].key.row);
        std::copy_n(waiting_[i].slots(), waiting_.slots(), sorted.slots() + 1);
        sorter.own_strings(sorted);
      }
    }
  });
}

std::optional<Rank> RankedEntries::take_spilled(const std::optional<Rank>& limit,
                                                EntryArray& entries) {
  CHECK_FOR_INTERRUPTS();
  if (next_spilled_ == nullptr) next_spilled_ = spill_.next();
  if (next_spilled_ == nullptr || (limit && next_spilled_->key >= *limit)) return std::nullopt;
  const Entry* sorted = std::exchange(next_spilled_, nullptr);
  note_returned(sorted->key);
  Entry& entry = entries.append();
  std::copy_n(sorted->slots() + 1, entries.slots(), entry.slots());
  entries.own_strings(entry);
  entry.key.row = sorted->slots()[0].ordinal();
  return sorted->key;
}

}  // namespace ubtree
