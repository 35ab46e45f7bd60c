// An entry is what the index holds for a row, or for one part of a row.
#pragma once

#include <compare>

#include "base/memory.h"
#include "curve/address.h"
#include "space/strings.h"

namespace ubtree {

// An entry's slots are its dimensions, then values that it only carries, and last its strings.
constexpr unsigned kMaxSlots = 64;

// Which slots the entries of an array have.
struct Slots {
  // NOLINTNEXTLINE(google-explicit-constructor): a number says all if there are no strings
  constexpr Slots(unsigned slots) : Slots(slots, slots) {}
  constexpr Slots(unsigned slots, unsigned first)
      : count(slots), first_string(std::min(first, slots)) {}

  unsigned strings() const { return count - first_string; }

  unsigned count;
  unsigned first_string;
};

//   63            32 31      16 15     0
//   |  heap block   |  offset  |  part  |
using RowId = uint64_t;

constexpr RowId row_id(uint32_t block, uint16_t offset, uint16_t part = 0) {
  return RowId{block} << 32 | RowId{offset} << 16 | part;
}
constexpr uint32_t block_of(RowId row) { return static_cast<uint32_t>(row >> 32); }
constexpr uint16_t offset_of(RowId row) { return static_cast<uint16_t>(row >> 16); }
constexpr uint16_t part_of(RowId row) { return static_cast<uint16_t>(row); }
constexpr RowId without_part(RowId row) { return row - part_of(row); }

// No two entries have the same key, so a million equal rows split like any others.
struct Key {
  Address address;
  RowId row;

  friend constexpr auto operator<=>(const Key&, const Key&) = default;
};
constexpr Key kFirstKey{{0, 0}, 0};
constexpr Key kEndKey{kLastAddress, ~RowId{0}};  // no entry's: its heap block cannot exist

// The keys from `low` up to, but without, `high`.
struct KeyRange {
  Key low;
  Key high;

  bool empty() const { return low >= high; }
  bool holds(const Key& key) const { return low <= key && key < high; }
  bool contains(const KeyRange& other) const { return low <= other.low && other.high <= high; }

  Address last_address() const {
    return high.row == 0 ? Address::of(high.address.wide() - 1) : high.address;
  }

  friend bool operator==(const KeyRange&, const KeyRange&) = default;
};
constexpr KeyRange kAllKeys{kFirstKey, kEndKey};

// The slots follow the key in memory, so entries exist only inside an EntryArray.
class Entry {
 public:
  Entry(const Entry&) = delete;
  Entry& operator=(const Entry&) = delete;

  static constexpr size_t bytes(unsigned slots) {
    return round_up(sizeof(Key) + slots * sizeof(Coordinate), alignof(Key));
  }

  Coordinate* slots() { return reinterpret_cast<Coordinate*>(this + 1); }
  const Coordinate* slots() const { return reinterpret_cast<const Coordinate*>(this + 1); }

  Key key;
};

// It owns the strings of its entries. They stay where they are until entries are erased.
class EntryArray {
 public:
  EntryArray(Slots slots, Allocator& allocator)
      : slots_(slots), stride_(Entry::bytes(slots.count)), bytes_(allocator), strings_(allocator) {}

  Slots shape() const { return slots_; }
  unsigned slots() const { return slots_.count; }
  StringStore& strings() { return strings_; }
  size_t string_bytes() const { return strings_.bytes(); }
  size_t stride() const { return stride_; }
  size_t size() const { return size_; }
  bool full() const { return bytes_.size() + stride_ > bytes_.capacity(); }
  bool empty() const { return size_ == 0; }
  size_t reserved_bytes() const { return bytes_.capacity() + string_bytes(); }

  Entry& operator[](size_t i) { return *reinterpret_cast<Entry*>(&bytes_[i * stride_]); }
  const Entry& operator[](size_t i) const {
    return *reinterpret_cast<const Entry*>(&bytes_[i * stride_]);
  }

  // New entries are not initialized.
  void resize(size_t size) {
    bytes_.resize(size * stride_);
    size_ = size;
  }
  Entry& append() {
    resize(size_ + 1);
    return (*this)[size_ - 1];
  }
  // `entry` must not be one of this array's.
  void append(const Entry& entry) {
    Entry& added = append();
    copy(entry, added);
    own_strings(added);
  }
  void assign(size_t i, const Entry& entry) {
    copy(entry, (*this)[i]);
    own_strings((*this)[i]);
  }

  // For an entry of this array whose slots were copied from elsewhere.
  void own_strings(Entry& entry) {
    for (Coordinate& slot : std::span(entry.slots() + slots_.first_string, slots_.strings())) {
      if (has_ordinal(slot.mark())) slot = strings_.add(string_of(slot));
    }
  }

  // Keeps the order of the entries that stay.
  template <typename Predicate>
  void erase_if(Predicate unwanted) {
    erase_from_if(0, unwanted);
    free_strings();
  }
  // Keeps the strings of those that go.
  template <typename Predicate>
  void erase_from_if(size_t start, Predicate unwanted) {
    size_t kept = start;
    for (size_t i = start; i < size_; ++i) {
      if (!unwanted((*this)[i])) copy((*this)[i], (*this)[kept++]);
    }
    resize(kept);
  }
  void erase_first(size_t count) {
    std::memmove(bytes_.data(), bytes_.data() + count * stride_, (size_ - count) * stride_);
    resize(size_ - count);
    free_strings();
  }

  void reserve(size_t capacity) { bytes_.reserve(capacity * stride_); }
  void clear() {
    resize(0);
    if (slots_.strings() > 0) strings_.clear();
  }
  void release() {
    strings_.release();
    bytes_.release();
    size_ = 0;
  }

 private:
  void free_strings() {
    if (slots_.strings() == 0) return;
    StringStore old = std::exchange(strings_, strings_.emptied());
    for (size_t i = 0; i < size_; ++i) own_strings((*this)[i]);
    old.release();
  }

  // Too few bytes to be worth a call of memcpy.
  void copy(const Entry& from, Entry& to) const {
    for (size_t at = 0, end = stride_; at < end; at += sizeof(uint64_t)) {
      store(reinterpret_cast<std::byte*>(&to) + at,
            load<uint64_t>(reinterpret_cast<const std::byte*>(&from) + at));
    }
  }

  Slots slots_;
  size_t stride_;
  size_t size_ = 0;
  Vector<std::byte> bytes_;
  StringStore strings_;
};

// Some consecutive entries of an array.
class EntrySpan {
 public:
  EntrySpan() = default;
  EntrySpan(const EntryArray& array)  // NOLINT(google-explicit-constructor): a view, as std::span
      : EntrySpan(array, 0, array.size()) {}
  EntrySpan(const EntryArray& array, size_t start, size_t end)
      : array_(&array), start_(start), size_(end - start) {}

  size_t size() const { return size_; }
  size_t stride() const { return array_->stride(); }
  const Entry& operator[](size_t i) const { return (*array_)[start_ + i]; }
  EntrySpan first(size_t count) const { return {*array_, start_, start_ + count}; }

 private:
  const EntryArray* array_ = nullptr;
  size_t start_ = 0;
  size_t size_ = 0;
};

}  // namespace ubtree
