#pragma once

#include "server/server.h"

#include "base/bits.h"

namespace ubtree {

// The bytes of a varlena, after its length word, for a reader that wants scattered pieces of it.
//
// The reader names the pieces in rounds, and those that lie near one another are fetched together.
// As long as each round asks only for what lies after the pieces of the one before, all rounds cost
// at most a fifth more than fetching the whole value. What was fetched stays, in the memory context
// that is current at the start.
class SparseValue {
 public:
  // Starting a fetch descends the TOAST table's index, and may return to a page of the table. That
  // takes as many buffers as reading on for so long.
  static constexpr size_t kFetchBytes = 16 * TOAST_MAX_CHUNK_SIZE;

  // `type` names the value in the error that a read past its end raises.
  SparseValue(Datum datum, const char* type);

  size_t size() const { return size_; }

  // Adds a piece to the round. What lies past the value's end is ignored.
  void want(size_t start, size_t end);

  // These end a round: one that others may follow, or the last.
  void fetch();
  void fetch_last();

  // The bytes are not aligned. If some are missing, they are a round of their own, together with
  // those up to `ahead`.
  const std::byte* read(size_t offset, size_t length, size_t ahead = 0);

  template <typename T>
  T field(size_t offset, size_t ahead = 0) {
    return load<T>(read(offset, sizeof(T), ahead));
  }

 private:
  enum class Chunk : uint8_t { kAbsent, kWanted, kHeld };

  // Calls `use` with the start and the end of each fetch that the round needs.
  template <typename Use>
  void each_stretch(Use use) const;

  Datum datum_;
  const char* type_;
  size_t size_;
  std::byte* bytes_;         // only the pages that are written to take up memory
  Chunk* chunks_ = nullptr;  // null if all are at hand
  size_t first_wanted_ = SIZE_MAX;
  size_t end_wanted_ = 0;
  size_t spent_ = 0;  // in bytes, with kFetchBytes for each fetch
};

}  // namespace ubtree
