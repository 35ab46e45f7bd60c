#include "index/entry_stream.h"

namespace ubtree {

const Entry* ChunkedStream::first_of_next_chunk() {
  place_ = 0;
  chunk_.clear();
  if (read_chunk(chunk_)) return &chunk_[place_++];
  chunk_.release();
  return nullptr;
}

// An array in ascending order is a heap.
void EntryMerge::add(EntryStream& stream) {
  const Entry* first = stream.next();
  if (first == nullptr) return;
  size_t place = 0;
  while (place < heap_.size() && heap_[place].entry->key < first->key) ++place;
  heap_.insert(place, {first, &stream});
}

const Entry* EntryMerge::next() {
  if (heap_.empty()) return nullptr;
  Front* const heap = heap_.data();
  if (!std::exchange(top_taken_, true)) return heap[0].entry;

  Front sinking{heap[0].stream->next(), heap[0].stream};
  if (sinking.entry == nullptr) {
    sinking = heap_.pop_back();
    top_taken_ = !heap_.empty();
    if (heap_.empty()) return nullptr;
  }
  size_t hole = 0;
  for (size_t child = 1, size = heap_.size(); child < size; child = 2 * hole + 1) {
    if (child + 1 < size && heap[child + 1].entry->key < heap[child].entry->key) ++child;
    if (sinking.entry->key < heap[child].entry->key) break;
    heap[std::exchange(hole, child)] = heap[child];
  }
  heap[hole] = sinking;
  return heap[0].entry;
}

}  // namespace ubtree
