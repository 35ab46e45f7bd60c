// Strings of bytes in entries: what a value's coordinates cannot say.
#pragma once

#include <string_view>

#include "base/memory.h"
#include "space/coordinate.h"

namespace ubtree {

// A string beyond an index's limit is cut to that, and gets so many bytes of a hash of the whole.
// So it is told from a whole one by its length.
constexpr size_t kHashBytes = sizeof(uint64_t);
constexpr size_t kGreatestStringLimit = 512;

// Stored keys depend on this.
uint64_t hash_string(std::string_view string);

inline size_t common_prefix(std::string_view a, std::string_view b) {
  return std::ranges::mismatch(a, b).in1 - a.begin();
}

// A string as an index with that limit holds it.
class CutString {
 public:
  CutString(std::string_view whole, size_t limit);
  CutString(const CutString&) = delete;
  CutString& operator=(const CutString&) = delete;

  std::string_view view() const { return view_; }

 private:
  std::string_view view_;
  std::array<char, kGreatestStringLimit + kHashBytes> room_;
};

// In memory, the ordinal of a string's slot is the address of its length and its bytes. Requires a
// coordinate that has an ordinal.
inline std::string_view string_of(const Coordinate& slot) {
  const auto* record = reinterpret_cast<const std::byte*>(slot.ordinal());
  return {reinterpret_cast<const char*>(record) + sizeof(uint16_t), load<uint16_t>(record)};
}

// Owns such strings. None of them moves until clear().
class StringStore {
 public:
  explicit StringStore(Allocator& allocator) : allocator_(&allocator) {}

  // The string is `first` and then `second`.
  Coordinate add(std::string_view first, std::string_view second = {});

  // Since the last clear().
  size_t bytes() const { return bytes_; }

  void clear();
  void release();
  StringStore emptied() const { return StringStore(*allocator_); }

 private:
  struct Chunk {
    Chunk* older;
    size_t size;
  };

  void release_from(Chunk* chunk);

  Allocator* allocator_;
  Chunk* newest_ = nullptr;
  size_t used_ = 0;  // of the newest
  size_t bytes_ = 0;
};

}  // namespace ubtree
