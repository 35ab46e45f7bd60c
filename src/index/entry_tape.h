#pragma once

#include "server/server.h"

#include "space/entry.h"

namespace ubtree {

// Entries on a logical tape, in chunks. Within a chunk each field is an offset from its least
// value, which cuts a sort's temporary files to about a third.
class EntryTape {
 public:
  explicit EntryTape(LogicalTapeSet* tapes) : tape_(LogicalTapeCreate(tapes)) {}

  static size_t chunk_entries(const EntryArray& entries) { return kChunkBytes / entries.stride(); }

  static bool fills_chunk(const EntryArray& entries) {
    return entries.size() >= chunk_entries(entries) || entries.string_bytes() >= kChunkBytes;
  }

  // Writes some of the entries from `start` on, and returns how many. It takes all that
  // fills_chunk() has let gather.
  size_t write_chunk(const EntryArray& entries, size_t start);

  // Ends writing. The buffer is allocated only at the first read.
  void rewind(size_t buffer_bytes) { LogicalTapeRewindForRead(tape_, buffer_bytes); }

  // Appends the next chunk. At the end it returns false instead, and closes the tape.
  bool read_chunk(EntryArray& entries);

 private:
  static constexpr size_t kChunkBytes = 8192;

  // A chunk's entries, the base and width of each field, and room for a store to spill over.
  // An ordered scan sorts entries with one slot more than an index has.
  using Packed = std::array<std::byte, kChunkBytes + size_t{9} * (2 * (kMaxSlots + 1) + 4)>;

  struct Header {
    uint32 entries;
    uint32 bytes;
  };

  LogicalTape* tape_;
};

}  // namespace ubtree
