// The strings of a leaf lie after its arrays. A column has each of its strings once, and what all
// of them start with once. Each is a record:
//
//   | the whole string's length, in one byte or from 128 on in two | its bytes after the prefix |
#pragma once

#include <optional>

#include "page/page.h"

namespace ubtree {

class RecordHeader {
 public:
  static constexpr size_t kLong = 128;

  explicit RecordHeader(size_t length)
      : value_(length < kLong ? length : length % kLong | kLong | length / kLong << 8),
        size_(length < kLong ? 1 : 2) {}

  uint64_t value() const { return value_; }
  size_t size() const { return size_; }

 private:
  uint64_t value_;
  size_t size_;
};

// Reads one column's records, whatever the bytes are. Requires an `end` that leaves the page one
// more byte.
class ColumnStrings {
 public:
  ColumnStrings(const std::byte* body, size_t end, size_t prefix_offset)
      : body_(reinterpret_cast<const char*>(body)), end_(end), prefix_(read(prefix_offset, 0)) {}

  // The others require it.
  bool valid() const { return prefix_.has_value(); }

  std::string_view prefix() const { return prefix_.value_or(""); }

  // What follows the prefix. None if there can be no record at that offset.
  std::optional<std::string_view> rest(uint64_t offset) const {
    return read(offset, prefix().size());
  }

 private:
  std::optional<std::string_view> read(uint64_t offset, size_t shared) const {
    if (offset >= end_) return std::nullopt;
    size_t length = static_cast<uint8_t>(body_[offset++]);
    if (length >= RecordHeader::kLong) {
      length += (static_cast<uint8_t>(body_[offset++]) - size_t{1}) * RecordHeader::kLong;
    }
    if (length < shared || length > kGreatestStringLimit + kHashBytes ||
        offset + length - shared > end_) {
      return std::nullopt;
    }
    return std::string_view(body_ + offset, length - shared);
  }

  const char* body_;
  size_t end_;
  std::optional<std::string_view> prefix_;
};

}  // namespace ubtree
