#include "index/sorter.h"

namespace ubtree {
namespace {

// Half of what a run takes during a merge is its tape's buffer.
constexpr size_t kLeastRunBytes = size_t{32} << 10;
constexpr size_t kGreatestRunBytes = size_t{256} << 10;

}  // namespace

Sorter::Sorter(Slots slots, size_t budget_bytes, ContextAllocator& allocator,
               Interrupts& interrupts)
    : allocator_(&allocator),
      interrupts_(&interrupts),
      budget_bytes_(budget_bytes),
      entries_(slots, allocator),
      capacity_(budget_bytes / (slots.strings() > 0 ? 2 : 1) /
                (entries_.stride() + KeyOrder::kBytesPerEntry)),
      order_(allocator),
      chunk_(slots, allocator),
      runs_(allocator),
      merge_(allocator) {
  const size_t chunk = EntryChunk::most_entries(entries_);
  capacity_ = std::max<size_t>(capacity_ / chunk, 2) * chunk - chunk;
}

Entry& Sorter::append() {
  constexpr size_t kFirstEntries = 1024;
  ++size_;
  if (spool_ == nullptr && full()) spool_ = new_tape();
  if (spool_ != nullptr) {
    if (EntryChunk::filled_by(chunk_)) {
      spool(chunk_);
      chunk_.clear();
    }
    return chunk_.append();
  }
  if (entries_.full()) {
    entries_.reserve(std::min(capacity_ + EntryChunk::most_entries(entries_),
                              2 * entries_.size() + kFirstEntries));
  }
  return entries_.append();
}

void Sorter::append_all(const EntryArray& entries) {
  if (spool_ == nullptr) {
    for (size_t i = 0; i < entries.size(); ++i) append(entries[i]);
  } else {
    size_ += entries.size();
    spool(entries);
  }
}

EntryTape* Sorter::new_tape() {
  if (tapes_ == nullptr) tapes_ = LogicalTapeSetCreate(false, nullptr, -1);
  return allocator_->make<EntryTape>(tapes_, entries_.shape(), *allocator_);
}

void Sorter::spool(const EntryArray& entries) {
  interrupts_->check_interrupts();
  spool_->write(entries);
  spooled_ += entries.size();
  spooled_string_bytes_ += entries.string_bytes();
}

void Sorter::sort(const Grid* grid) {
  set_addresses(grid, 0);
  if (spool_ == nullptr) return sort_in_memory();

  spool(chunk_);
  const size_t most_runs = 2 + spooled_ / capacity_ + spooled_string_bytes_ / (budget_bytes_ / 2);
  fan_in_ = std::clamp<size_t>(budget_bytes_ / kLeastRunBytes, 2, most_runs);
  write_memory_as_run();
  spool_->rewind(BLCKSZ);
  entries_.reserve(std::min(capacity_, spooled_) + EntryChunk::most_entries(entries_));
  for (size_t start = 0; spool_->read_chunk(entries_); start = entries_.size()) {
    set_addresses(grid, start);
    if (full()) write_memory_as_run();
  }
  if (!entries_.empty()) write_memory_as_run();
  entries_.release();
  order_.release();

  for (start_merge(); runs_started_ < runs_.size(); start_merge()) {
    write_run([this] { return merge_.next(); });
  }
}

void Sorter::write_memory_as_run() {
  sort_in_memory();
  write_run([this] { return next_in_memory(); });
  entries_.clear();
}

void Sorter::set_addresses(const Grid* grid, size_t start) {
  constexpr size_t kEntriesPerCheck = 1024;
  for (size_t i = start; i < entries_.size(); ++i) {
    if (i % kEntriesPerCheck == 0) interrupts_->check_interrupts();
    if (grid != nullptr) grid->place(entries_[i]);
  }
}

void Sorter::sort_in_memory() {
  order_.sort(entries_, interrupts_);
  rank_ = 0;
}

const Entry* Sorter::next_in_memory() {
  constexpr size_t kLookAhead = 32;
  if (rank_ + kLookAhead < entries_.size()) {
    const auto* coming = reinterpret_cast<const char*>(&entries_[order_[rank_ + kLookAhead]]);
    __builtin_prefetch(coming);
    __builtin_prefetch(coming + entries_.stride() - 1);
  }
  return rank_ < entries_.size() ? &entries_[order_[rank_++]] : nullptr;
}

template <typename Next>
void Sorter::write_run(Next next_entry) {
  EntryTape* run = new_tape();
  for_each_chunk(next_entry, chunk_, [&](const EntryArray& chunk) {
    interrupts_->check_interrupts();
    run->write(chunk);
  });
  run->rewind(std::min(budget_bytes_ / fan_in_, kGreatestRunBytes) / 2);
  runs_.push_back(run);
}

// Moves on to the oldest runs that have not been merged yet.
void Sorter::start_merge() {
  for (size_t i = 0; i < fan_in_ && runs_started_ < runs_.size(); ++i) {
    merge_.add(*runs_[runs_started_++]);
  }
}

void Sorter::close() {
  if (tapes_ != nullptr) LogicalTapeSetClose(tapes_);
  tapes_ = nullptr;
}

}  // namespace ubtree
