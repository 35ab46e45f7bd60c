#include "scan/heap_order.h"

namespace ubtree {
namespace {

constexpr size_t kHandful = 64;
constexpr size_t kAheadPerRow = 16;  // reading so many entries takes as long as a row's lookup
constexpr size_t kLeafWork = 64;     // and a leaf as long as so many entries
constexpr RowId kReturned = 0;       // no row has offset 0

}  // namespace

void HeapOrder::clear() {
  if (waiting_.reserved_bytes() > BLCKSZ) {
    waiting_.release();
    due_.release();
  }
  waiting_.clear();
  due_.clear();
  spill_.clear();
  returned_ = ahead_ = 0;
  exhausted_ = false;
}

bool HeapOrder::may_read_ahead() const {
  return !exhausted_ && returned_ >= kHandful && ahead_ < kAheadPerRow * returned_;
}

bool HeapOrder::read_leaf(EntryArray& entries) {
  exhausted_ = exhausted_ || !search_->read_leaf(entries);
  return !exhausted_;
}

bool HeapOrder::read(EntryArray& entries) {
  entries.clear();
  if (spill_.in_use()) {
    read_spilled(entries);
  } else if (!due_.empty()) {
    read_due(entries);
  } else if (!waiting_.empty() && !may_read_ahead()) {
    choose_due();
    read_due(entries);
  } else if (2 * waiting_.size() * (waiting_.stride() + sizeof(Due)) + waiting_.string_bytes() >
             Spill::budget_bytes()) {
    spill(entries);
  } else if (!read_leaf(entries)) {
    return !waiting_.empty();
  } else if (guard_->has_lookups() && entries.size() + waiting_.size() > 1) {
    const size_t before = waiting_.size();
    entries.erase_from_if(0, [&](const Entry& entry) {
      if (!VisibilityGuard::needs_lookup(entry)) return false;
      waiting_.append(entry);
      return true;
    });
    ahead_ += kLeafWork + waiting_.size() - before;
  }
  returned_ += entries.size();
  return true;
}

void HeapOrder::choose_due() {
  due_.resize(waiting_.size());
  for (size_t i = 0; i < waiting_.size(); ++i) due_[i] = {waiting_[i].key.row, i};
  const size_t count = exhausted_ ? due_.size() : std::max(due_.size() / 8, kHandful);
  if (count < due_.size()) {
    std::ranges::nth_element(due_, due_.begin() + count, {}, &Due::row);
    due_.resize(count);
  }
  std::ranges::sort(due_, std::greater(), &Due::row);
  ahead_ -= ahead_ * due_.size() / waiting_.size();
}

void HeapOrder::read_due(EntryArray& entries) {
  while (!due_.empty() && entries.size() < kHandful) {
    Entry& entry = waiting_[due_.pop_back().place];
    entries.append(entry);
    entry.key.row = kReturned;
  }
  if (due_.empty()) waiting_.erase_if([](const Entry& e) { return e.key.row == kReturned; });
}

void HeapOrder::spill(EntryArray& entries) {
  due_.release();
  spill_.fill(waiting_.shape(), [&](Sorter& sorter) {
    const auto add = [&](EntryArray& some) {
      for (size_t i = 0; i < some.size(); ++i) {
        some[i].key.address = {0, 0};
        sorter.append(some[i]);
      }
    };
    add(waiting_);
    waiting_.release();
    for (; may_read_ahead() && read_leaf(entries); ahead_ += kLeafWork + entries.size()) {
      add(entries);
    }
  });
  entries.clear();
  ahead_ = 0;
}

void HeapOrder::read_spilled(EntryArray& entries) {
  CHECK_FOR_INTERRUPTS();
  while (entries.size() < kHandful) {
    const Entry* entry = spill_.next();
    if (entry == nullptr) return spill_.clear();
    entries.append(*entry);
  }
}

}  // namespace ubtree
