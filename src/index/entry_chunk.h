#pragma once

#include "space/entry.h"

namespace ubtree {

// Some entries as bytes, on their way to a temporary file or to another process. Each field is an
// offset from its least value, which cuts them to about a third.
class EntryChunk {
 public:
  static size_t most_entries(const EntryArray& entries) { return kBytes / entries.stride(); }

  static bool filled_by(const EntryArray& entries) {
    return (entries.size() + 1) * entries.stride() > kBytes || entries.string_bytes() >= kBytes;
  }

  // Takes some of the entries from `start` on, and returns how many.
  size_t pack(const EntryArray& entries, size_t start);

  // Appends the entries of what was a chunk's bytes().
  static void unpack(const std::byte* bytes, EntryArray& entries);

  std::span<std::byte> bytes() { return {bytes_.data(), size_}; }
  std::span<std::byte> room() { return bytes_; }

 private:
  static constexpr size_t kBytes = 8192;

  // For each slot: the bases and widths of its two fields, and the string by which the last entry
  // may pass kBytes. The spare slots cover the key, the count, and an ordered scan's rank.
  static constexpr size_t kSlotBytes = 18 + sizeof(uint16_t) + kGreatestStringLimit + kHashBytes;

  std::array<std::byte, 2 * kBytes + (kMaxSlots + 2) * kSlotBytes> bytes_;
  size_t size_ = 0;
};

}  // namespace ubtree
