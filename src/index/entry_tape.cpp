#include "index/entry_tape.h"

namespace ubtree {

void EntryTape::write(const EntryArray& entries) {
  EntryChunk chunk;
  for (size_t start = 0; start < entries.size();) {
    start += chunk.pack(entries, start);
    auto size = static_cast<uint32>(chunk.bytes().size());
    LogicalTapeWrite(tape_, &size, sizeof size);
    LogicalTapeWrite(tape_, chunk.bytes().data(), size);
  }
}

bool EntryTape::read_chunk(EntryArray& entries) {
  uint32 size = 0;
  if (LogicalTapeRead(tape_, &size, sizeof size) == 0) {
    LogicalTapeClose(tape_);
    return false;
  }
  EntryChunk chunk;
  if (size > chunk.room().size() || LogicalTapeRead(tape_, chunk.room().data(), size) != size) {
    elog(ERROR, "unexpected end of tape");
  }
  EntryChunk::unpack(chunk.room().data(), entries);
  return true;
}

}  // namespace ubtree
