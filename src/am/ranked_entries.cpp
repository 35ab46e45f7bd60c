#include "am/ranked_entries.h"

namespace ubtree {

void RankedEntries::clear(const Ranking* ranking) {
  ranking_ = ranking;
  waiting_.clear();
  vacant_.clear();
  queue_.clear();
  last_returned_ = kFirstKey;
  ceiling_.reset();
  spill_.clear();
}

void RankedEntries::push(const Item& item) {
  if (ceiling_ && item.rank >= *ceiling_) return vacant_.push_back(item.place);
  queue_.push_back(item);
  std::push_heap(queue_.begin(), queue_.end(), Later());
}

RankedEntries::Item RankedEntries::pop() {
  std::pop_heap(queue_.begin(), queue_.end(), Later());
  return queue_.pop_back();
}

void RankedEntries::admit(const Entry& entry) {
  if (vacant_.empty()) {
    vacant_.push_back(static_cast<uint32_t>(waiting_.size()));
    waiting_.append();
  }
  const uint32_t place = vacant_.pop_back();
  waiting_.assign(place, entry);
  if (!ranking_->slow()) return push({rank_of(entry), place, true});

  ColumnBox box;
  for (unsigned d = 0; d < ranking_->dimensions(); ++d)
    box[d] = Span::at(entry.slots()[ranking_->first() + d]);
  push({ranking_->least(box.data()), place, false});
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
  // The arrays double when they are full.
  const size_t most = Spill::budget_bytes() / (2 * (waiting_.stride() + sizeof(Item)));
  entries.clear();
  while (!spill_.in_use()) {
    CHECK_FOR_INTERRUPTS();
    if (search_->read_leaf(leaf_, queue_.empty() ? ceiling_ : queue_[0].rank)) {
      for (size_t i = 0; i < leaf_.size(); ++i) admit(leaf_[i]);
      if (queue_.size() > most) lower_ceiling();
    } else if (queue_.empty()) {
      if (!ceiling_) return false;
      spill_the_rest();
    } else if (const Item item = pop(); !item.settled) {
      push({rank_of(waiting_[item.place]), item.place, true});
    } else {
      last_returned_ = std::max(last_returned_, item.rank);
      entries.append(waiting_[item.place]);
      vacant_.push_back(item.place);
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
  vacant_.release();
  search_->rewind_unranked();
  spill_.fill(leaf_.slots() + 1, [&](Sorter& sorter) {
    while (search_->read_leaf(leaf_)) {
      for (size_t i = 0; i < leaf_.size(); ++i) {
        const Rank rank = rank_of(leaf_[i]);
        if (rank < floor) continue;
        Entry& sorted = sorter.append();
        sorted.key = rank;
        *std::copy_n(leaf_[i].slots(), leaf_.slots(), sorted.slots()) =
            Coordinate(leaf_[i].key.row);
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
