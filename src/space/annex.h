// The parts of a map that not every index has. Stored byte for byte, on a page of their own.
#pragma once

#include <array>
#include <span>

#include "base/bits.h"

namespace ubtree {

class Annex {
 public:
  enum class Kind : uint8_t { kStringScale = 1, kSlabs = 2 };

  // A section is this, and then its bytes.
  struct Header {
    Kind kind;
    uint8_t dimension;
    uint16_t length;
  };

  static constexpr size_t kBytes = 8096;

  bool empty() const { return used_ == 0; }
  size_t room() const { return kBytes - used_; }

  // Requires room for the section and its header.
  void append(Kind kind, unsigned dimension, std::span<const std::byte> section) {
    store(&bytes_[used_],
          Header{kind, static_cast<uint8_t>(dimension), static_cast<uint16_t>(section.size())});
    std::memcpy(&bytes_[used_ + sizeof(Header)], section.data(), section.size());
    used_ += sizeof(Header) + section.size();
  }

  // Empty if there is none. Safe whatever the bytes are.
  std::span<const std::byte> find(Kind kind, unsigned dimension) const {
    const size_t end = std::min<size_t>(used_, kBytes);
    for (size_t at = 0; at + sizeof(Header) <= end;) {
      const auto header = load<Header>(&bytes_[at]);
      at += sizeof header + header.length;
      if (header.kind == kind && header.dimension == dimension && at <= end) {
        return {bytes_.data() + at - header.length, header.length};
      }
    }
    return {};
  }

 private:
  uint64_t used_ = 0;
  std::array<std::byte, kBytes> bytes_{};
};

}  // namespace ubtree
