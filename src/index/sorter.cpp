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
      runs_(allocator) {
  const size_t chunk = EntryTape::chunk_entries(entries_);
  capacity_ = std::max<size_t>(capacity_ / chunk, 2) * chunk - chunk;
}

Entry& Sorter::append() {
  constexpr size_t kFirstEntries = 1024;
  if (full()) spool();
  if (entries_.full())
    entries_.reserve(std::min(capacity_ + EntryTape::chunk_entries(entries_),
                              2 * entries_.size() + kFirstEntries));
  return entries_.append();
}

void Sorter::spool() {
  if (tapes_ == nullptr) {
    tapes_ = LogicalTapeSetCreate(false, nullptr, -1);
    spool_.emplace(tapes_);
  }
  for (size_t i = 0; i < entries_.size(); i += spool_->write_chunk(entries_, i)) {
    interrupts_->check_interrupts();
  }
  spooled_ += entries_.size();
  ++spoolings_;
  entries_.clear();
}

void Sorter::sort(const Grid* grid) {
  set_addresses(grid, 0);
  if (!spool_) return sort_in_memory();

  fan_in_ = std::min(spoolings_ + 1, budget_bytes_ / kLeastRunBytes);
  write_memory_as_run();
  spool_->rewind(BLCKSZ);
  entries_.reserve(std::min(capacity_, spooled_) + EntryTape::chunk_entries(entries_));
  for (size_t start = 0; spool_->read_chunk(entries_); start = entries_.size()) {
    set_addresses(grid, start);
    if (full()) write_memory_as_run();
  }
  if (!entries_.empty()) write_memory_as_run();
  entries_.release();
  order_.release();

  inputs_ = binaryheap_allocate(static_cast<int>(fan_in_), compare_inputs, nullptr);
  for (start_merge(); runs_started_ < runs_.size(); start_merge()) write_run(&Sorter::next_merged);
}

void Sorter::write_memory_as_run() {
  sort_in_memory();
  write_run(&Sorter::next_in_memory);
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
  constexpr size_t kLookAhead = 16;
  if (rank_ + kLookAhead < entries_.size()) {
    const auto* coming = reinterpret_cast<const char*>(&entries_[order_[rank_ + kLookAhead]]);
    __builtin_prefetch(coming);
    __builtin_prefetch(coming + entries_.stride() - 1);
  }
  return rank_ < entries_.size() ? &entries_[order_[rank_++]] : nullptr;
}

void Sorter::write_run(const Entry* (Sorter::*source)()) {
  EntryTape run(tapes_);
  for (const Entry* entry = (this->*source)(); entry != nullptr;) {
    interrupts_->check_interrupts();
    for (chunk_.clear(); entry != nullptr && !EntryTape::fills_chunk(chunk_);) {
      chunk_.append(*entry);
      entry = (this->*source)();
    }
    run.write_chunk(chunk_, 0);
  }
  run.rewind(std::min(budget_bytes_ / fan_in_, kGreatestRunBytes) / 2);
  runs_.push_back(run);
}

// Moves on to the oldest runs that have not been merged yet. No run is empty.
void Sorter::start_merge() {
  for (size_t i = 0; i < fan_in_ && runs_started_ < runs_.size(); ++i) {
    auto* input = allocator_->make<Input>(runs_[runs_started_++], entries_.shape(), *allocator_);
    input->advance();
    binaryheap_add(inputs_, PointerGetDatum(input));
  }
}

bool Sorter::Input::advance() {
  if (++place < chunk.size()) return true;
  place = 0;
  chunk.clear();
  return tape.read_chunk(chunk);
}

// A binaryheap keeps its greatest member on top.
int Sorter::compare_inputs(Datum a, Datum b, void* /*unused*/) {
  const auto key = [](Datum input) -> const Key& {
    const Input& run = *reinterpret_cast<const Input*>(DatumGetPointer(input));
    return run.chunk[run.place].key;
  };
  return key(a) < key(b) ? 1 : -1;
}

const Entry* Sorter::next_merged() {
  const auto top = [&] {
    return reinterpret_cast<Input*>(DatumGetPointer(binaryheap_first(inputs_)));
  };
  if (top_taken_) {
    Input* input = top();
    if (input->advance()) {
      binaryheap_replace_first(inputs_, PointerGetDatum(input));
    } else {
      binaryheap_remove_first(inputs_);
      input->chunk.release();
      allocator_->release(input);
    }
  }
  top_taken_ = !binaryheap_empty(inputs_);
  return top_taken_ ? &top()->chunk[top()->place] : nullptr;
}

void Sorter::close() {
  if (tapes_ != nullptr) LogicalTapeSetClose(tapes_);
  tapes_ = nullptr;
}

}  // namespace ubtree
