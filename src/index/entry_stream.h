// Entries that come one after another, and the merging of several such streams.
#pragma once

#include "index/entry_chunk.h"

namespace ubtree {

class EntryStream {
 public:
  // Valid until the next call. Null after the last entry.
  virtual const Entry* next() = 0;

 protected:
  ~EntryStream() = default;
};

// A stream that arrives in chunks.
class ChunkedStream : public EntryStream {
 public:
  ChunkedStream(Slots slots, Allocator& allocator) : chunk_(slots, allocator) {}

  const Entry* next() final {
    return place_ < chunk_.size() ? &chunk_[place_++] : first_of_next_chunk();
  }

 protected:
  ~ChunkedStream() = default;

  // Appends at least one entry, or returns false at the end.
  virtual bool read_chunk(EntryArray& entries) = 0;

 private:
  const Entry* first_of_next_chunk();

  EntryArray chunk_;
  size_t place_ = 0;
};

// Gathers the rest of a stream in `chunk`, and calls `write` whenever that is full, and at the end.
template <typename Next, typename Write>
void for_each_chunk(Next next, EntryArray& chunk, Write write) {
  for (const Entry* entry = next(); entry != nullptr;) {
    for (chunk.clear(); entry != nullptr && !EntryChunk::filled_by(chunk); entry = next()) {
      chunk.append(*entry);
    }
    write(chunk);
  }
}

// Streams in key order, as one. The server's binaryheap would call a function for each comparison.
class EntryMerge {
 public:
  explicit EntryMerge(Allocator& allocator) : heap_(allocator) {}

  // Only before the first next(), or after the last.
  void add(EntryStream& stream);

  // As EntryStream::next.
  const Entry* next();

 private:
  struct Front {
    const Entry* entry;
    EntryStream* stream;
  };

  Vector<Front> heap_;  // with the least key on top
  bool top_taken_ = false;
};

}  // namespace ubtree
