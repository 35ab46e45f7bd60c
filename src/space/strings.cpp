#include "space/strings.h"

namespace ubtree {

uint64_t hash_string(std::string_view string) {
  uint64_t hash = string.size();
  for (size_t at = 0; at < string.size(); at += sizeof hash) {
    uint64_t word = 0;
    std::memcpy(&word, &string[at], std::min(sizeof word, string.size() - at));
    hash = scramble(hash ^ word) + 1;
  }
  return hash;
}

CutString::CutString(std::string_view whole, size_t limit) : view_(whole) {
  if (whole.size() <= limit) return;
  const uint64_t hash = hash_string(whole);
  whole.copy(room_.data(), limit);
  std::memcpy(&room_[limit], &hash, kHashBytes);
  view_ = {room_.data(), limit + kHashBytes};
}

Coordinate StringStore::add(std::string_view first, std::string_view second) {
  constexpr size_t kFirstChunk = 1024;
  constexpr size_t kLargestChunk = size_t{16} << 10;
  const size_t length = first.size() + second.size();
  const size_t needed = sizeof(uint16_t) + length;
  if (newest_ == nullptr || used_ + needed > newest_->size) {
    const size_t size =
        std::max(newest_ == nullptr ? kFirstChunk : std::min(2 * newest_->size, kLargestChunk),
                 sizeof(Chunk) + needed);
    newest_ = new (allocator_->resize(nullptr, size)) Chunk{newest_, size};
    used_ = sizeof(Chunk);
  }
  std::byte* record = reinterpret_cast<std::byte*>(newest_) + used_;
  store(record, static_cast<uint16_t>(length));
  char* text = reinterpret_cast<char*>(record) + sizeof(uint16_t);
  second.copy(text + first.copy(text, first.size()), second.size());
  used_ += needed;
  bytes_ += needed;
  return Coordinate(reinterpret_cast<Ordinal>(record));
}

void StringStore::release_from(Chunk* chunk) {
  while (chunk != nullptr) allocator_->release(std::exchange(chunk, chunk->older));
}

void StringStore::clear() {
  if (newest_ != nullptr) release_from(std::exchange(newest_->older, nullptr));
  used_ = sizeof(Chunk);
  bytes_ = 0;
}

void StringStore::release() {
  release_from(std::exchange(newest_, nullptr));
  bytes_ = 0;
}

}  // namespace ubtree
