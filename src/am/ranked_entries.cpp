#include "am/ranked_entries.h"

namespace ubtree {

void RankedEntries::clear(const Ranking* ranking) {
  ranking_ = ranking;
  waiting_.clear();
  queue_.clear();
  last_returned_ = kFirstKey;
  ceiling_.reset();
  spill_.clear();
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
bool RankedEntries::admit_leaf() {
  const size_t start = waiting_.size();
  if (!search_->append_leaf(waiting_, queue_.empty() ? ceiling_ : queue_[0].rank)) return false;
  const bool settled = ranking_->estimates_exactly();
  for (size_t i = start; i < waiting_.size(); ++i) {
    push({ranking_->estimate(waiting_[i].slots() + ranking_->first()), static_cast<uint32_t>(i),
          settled});
  }

  // The arrays double when they are full, and half of waiting_ may be spent.
  const size_t most = Spill::budget_bytes() / (4 * waiting_.stride() + 2 * sizeof(Item));
  if (queue_.size() > most) lower_ceiling();
  if (waiting_.size() > 2 * queue_.size() + kMaxLeafEntries / 4) compact();
  return true;
}

void RankedEntries::compact() {
  constexpr uint32_t kSpent = ~uint32_t{0};
  // An entry's address is not in use, and says for a moment which item is the entry's.
  for (size_t i = 0; i < waiting_.size(); ++i) waiting_[i].key.address.low = kSpent;
  for (size_t i = 0; i < queue_.size(); ++i) waiting_[queue_[i].place].key.address.low = i;
  waiting_.erase_if([](const Entry& entry) { return entry.key.address.low == kSpent; });
  for (size_t i = 0; i < waiting_.size(); ++i)
    queue_[waiting_[i].key.address.low].place = static_cast<uint32_t>(i);
}

// Entries of one rank must all be on the same side of the ceiling, those returned already too.
void RankedEntries::lower_ceiling() {
  Item* middle = queue_.begin() + queue_.size() / 2;
  std::nth_element(queue_.begin(), middle, queue_.end(), Later());
  if (middle->rank <= last_returned_) return;  // half the queue is about to leave
  ceiling_ = middle->rank;

  const size_t count = queue_.size();
  queue_.clear();
  for (size_t i = 0; i < count; ++i) push(Item(queue_.data()[i]));
}

bool RankedEntries::read(EntryArray& entries) {
  entries.clear();
  while (!spill_.in_use()) {
    CHECK_FOR_INTERRUPTS();
    if (admit_leaf()) continue;
    if (queue_.empty()) {
      if (!ceiling_) return false;
      spill_the_rest();
    } else if (const Item item = pop(); !item.settled) {
      push({rank_of(waiting_[item.place]), item.place, true});
    } else {
      last_returned_ = std::max(last_returned_, item.rank);
      entries.append(waiting_[item.place]);
      return true;
    }
  }
  return read_spilled(entries);
}

// In the sorter the rank is the key, and the row moves to one more slot.
void RankedEntries::spill_the_rest() {
  const Rank floor = ceiling_.value_or(kFirstKey);
  queue_.release();
  waiting_.release();
  search_->rewind_unranked();
  spill_.fill(waiting_.slots() + 1, [&](Sorter& sorter) {
    while (search_->read_leaf(waiting_)) {
      for (size_t i = 0; i < waiting_.size(); ++i) {
        const Rank rank = rank_of(waiting_[i]);
        if (rank < floor) continue;
        Entry& sorted = sorter.append();
        sorted.key = rank;
        *std::copy_n(waiting_[i].slots(), waiting_.slots(), sorted.slots()) =
            Coordinate(waiting_[i].key.row);
      }
    }
  });
}

bool RankedEntries::read_spilled(EntryArray& entries) {
  const Entry* sorted = spill_.next();
  if (sorted == nullptr) return false;
  Entry& entry = entries.append();
  std::copy_n(sorted->slots(), entries.slots(), entry.slots());
  entry.key.row = sorted->slots()[entries.slots()].ordinal();
  return true;
}

}  // namespace ubtree
