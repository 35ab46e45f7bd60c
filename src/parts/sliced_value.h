#pragma once

#include "server/server.h"

#include "base/bits.h"

namespace ubtree {

// Whether a varlena is stored out of line and uncompressed.
bool can_be_sliced(Datum datum);

// The bytes of a varlena, after its length word, for a reader that searches it or passes through
// it. If it can, it fetches only the chunks that hold what is asked for, and keeps few of them. It
// allocates in the memory context that is current at each call.
class SlicedValue {
 public:
  static constexpr size_t kChunkBytes = TOAST_MAX_CHUNK_SIZE;

  // `type` names the value in the error that a read past its end raises.
  SlicedValue(Datum datum, const char* type);

  size_t size() const { return size_; }

  // The first chunk or more, which from then on stays at hand.
  std::span<const std::byte> head();

  // The bytes are not aligned, and stay in place until the next call.
  const std::byte* read(size_t offset, size_t length);

  // Announces that the bytes up to here are about to be read in order.
  void read_ahead(size_t end) { wanted_end_ = end; }

  // Frees what was fetched, for a caller whose memory context lives long.
  void close();

 private:
  struct Slice {
    varlena* copy = nullptr;  // null if the bytes belong to someone else
    size_t offset = 0;
    std::span<const std::byte> bytes;

    bool holds(size_t start, size_t end) const {
      return offset <= start && end <= offset + bytes.size();
    }
    void release();
  };

  Slice fetch(size_t start, size_t end) const;

  Datum datum_;
  const char* type_;
  size_t size_;
  Slice head_;  // nothing, the first chunk, or the whole value
  Slice recent_;
  size_t wanted_end_ = 0;
};

}  // namespace ubtree
