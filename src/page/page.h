// What all pages have in common. docs/format.md draws them.
//
// This layer sees only a page's body: what follows the server's own page header.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "space/entry.h"

namespace ubtree {

using PageNumber = uint32_t;
constexpr PageNumber kMetaPage = 0;
constexpr PageNumber kNoPage = ~PageNumber{0};

constexpr size_t kBodyBytes = 8192 - 24;

// No tree can grow this tall: it would need more pages than there are page numbers.
constexpr unsigned kMaxLevels = 32;

using GenerationNumber = uint32_t;

// What a page knows of its entries beside its fences. The numbers are stored.
enum Bounding : uint8_t {
  kUnbounded = 0,  // a UB-Tree of format 1
  kBoxAndRun = 1,  // a BUB-Tree: the box around them, and their first and last address
  kBoxOnly = 2,    // a UB-Tree
};

// What every page of an index is laid out for. Fixed when the index is built.
struct Layout {
  uint8_t dimensions;
  uint8_t slots;  // the dimensions, the values that are only carried, and the strings
  uint8_t bounding = kUnbounded;
  uint8_t strings = 0;

  constexpr bool has_bounds() const { return bounding != kUnbounded; }
  constexpr bool knows_gaps() const { return bounding == kBoxAndRun; }
  constexpr unsigned first_string() const { return slots - strings; }
  constexpr Slots all_slots() const { return {slots, first_string()}; }

  friend bool operator==(const Layout&, const Layout&) = default;
};

enum class PageKind : uint8_t {
  kFree = 0,  // also a page of zeros, which a crash can leave behind
  kMeta = 1,
  kMap = 2,
  kTree = 3,
  kAnnex = 4,
};

// The start of every body but the metapage's. It says all that a reader needs to tell whether the
// page is still the one it was sent to.
struct Head {
  PageKind kind;
  uint8_t level;   // 0 for a leaf
  uint16_t count;  // of entries or children
  GenerationNumber generation;
  uint16_t capacity;     // of a leaf, at its present widths
  uint16_t strings_end;  // of a leaf that has strings
  std::array<uint8_t, 4> padding;
  KeyRange fences;  // the keys that the page answers for
};
static_assert(sizeof(Head) == 64);

inline const Head& head_of(const std::byte* body) { return *reinterpret_cast<const Head*>(body); }

inline Head tree_head(GenerationNumber generation, unsigned level, const KeyRange& fences) {
  return {PageKind::kTree, static_cast<uint8_t>(level), 0, generation, 0, 0, {}, fences};
}

// A body in private memory, on its way to a page.
struct Image {
  alignas(8) std::array<std::byte, kBodyBytes> bytes;
  size_t used;  // the bytes from here on are not kept

  std::byte* data() { return bytes.data(); }
  const std::byte* data() const { return bytes.data(); }

  // For contents of a fixed size.
  template <typename T>
  void assign(const T& contents) {
    static_assert(sizeof(T) <= kBodyBytes);
    store(data(), contents);
    used = sizeof(T);
  }
};

// A few small changes to the used part of one body.
class Patch {
 public:
  struct Fragment {
    uint16_t offset;
    uint16_t length;
    uint64_t bytes;  // or their address, if there are more than fit here

    const void* data() const {
      return length <= sizeof bytes ? &bytes : reinterpret_cast<const void*>(bytes);
    }
  };

  static constexpr size_t kMaxFragments = size_t{7} * (kMaxSlots + 3);

  // Writes the low `length` bytes of `value`.
  void put(size_t offset, size_t length, uint64_t value) {
    if (length == 0) return;
    fragments_[count_++] = {static_cast<uint16_t>(offset), static_cast<uint16_t>(length), value};
  }

  // The bytes must outlive the patch.
  void put(size_t offset, std::string_view bytes) {
    uint64_t value = reinterpret_cast<uint64_t>(bytes.data());
    if (bytes.size() <= sizeof value) bytes.copy(reinterpret_cast<char*>(&value), sizeof value);
    put(offset, bytes.size(), value);
  }

  std::span<const Fragment> fragments() const { return {fragments_.data(), count_}; }

  void apply(std::byte* body) const {
    for (const Fragment& f : fragments()) std::memcpy(body + f.offset, f.data(), f.length);
  }

 private:
  std::array<Fragment, kMaxFragments> fragments_;
  size_t count_ = 0;
};

}  // namespace ubtree
