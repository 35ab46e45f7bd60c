// The distinct strings of the entries that are to share a leaf, and the room that they need.
#pragma once

#include "page/leaf.h"

namespace ubtree {

// It refers to the entries' own strings, which must not move meanwhile. Its columns are numbered
// from 0.
class Dictionary {
 public:
  explicit Dictionary(unsigned columns);

  // Returns whether the string is new to the column.
  bool add(unsigned column, std::string_view string);

  // Of all records; more than a page if it has lost count. Fewer entries never need more.
  size_t bytes() const;

  // How far a column's offsets must reach.
  size_t reach(unsigned column) const {
    return columns_[column].count > 1 ? record_bytes(column) : 0;
  }

  // Writes a column's prefix and records at `end`, moves that on, and describes them in `stored`.
  void write(unsigned column, std::byte* body, size_t& end, Column& stored);

  // Requires that its column has been written.
  size_t offset_of(unsigned column, std::string_view string) const {
    return words_[buckets_[find(column, string)] - 1].offset;
  }

 private:
  // A distinct string and its number take three bytes at least.
  static constexpr size_t kMaxWords = 3072;
  static constexpr size_t kBuckets = 4096;

  struct Word {
    const char* data;
    uint16_t length;
    uint16_t column;
    uint16_t offset;

    std::string_view view() const { return {data, length}; }
  };

  struct Tally {
    const char* prefix;
    size_t prefix_length;
    size_t count;
    size_t whole_bytes;  // of the records, if they shared nothing
  };

  size_t find(unsigned column, std::string_view string) const;
  size_t record_bytes(unsigned column) const {
    return columns_[column].whole_bytes - columns_[column].count * columns_[column].prefix_length;
  }

  unsigned column_count_;
  size_t word_count_ = 0;
  bool overflowed_ = false;
  std::array<Tally, kMaxSlots / 2> columns_;
  std::array<uint16_t, kBuckets> buckets_;  // open addressing; a word's number plus one, or zero
  std::array<Word, kMaxWords> words_;
};

}  // namespace ubtree
