#pragma once

#include "server/server.h"

#include "index/entry_stream.h"

namespace ubtree {

// Entries on a logical tape: first written, then read once.
class EntryTape final : public ChunkedStream {
 public:
  EntryTape(LogicalTapeSet* tapes, Slots slots, Allocator& allocator)
      : ChunkedStream(slots, allocator), tape_(LogicalTapeCreate(tapes)) {}

  void write(const EntryArray& entries);

  // Ends writing. The buffer is allocated only at the first read.
  void rewind(size_t buffer_bytes) { LogicalTapeRewindForRead(tape_, buffer_bytes); }

  // At the end it closes the tape.
  bool read_chunk(EntryArray& entries) override;

 private:
  LogicalTape* tape_;
};

}  // namespace ubtree
