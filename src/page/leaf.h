// A leaf holds its entries by column, in no particular order and without their addresses.
//
//   | Head | Bounds | a Column for each slot, then for block, offset and part | arrays | strings |
//
// Every array has room for Head::capacity entries, so an insert appends and moves nothing. The
// ordinals of a column of strings are offsets in the page: see leaf_strings.h.
#pragma once

#include "page/bounds.h"
#include "page/filter.h"
#include "page/leaf_strings.h"
#include "space/box.h"

namespace ubtree {

constexpr size_t kMaxLeafEntries = 2048;
constexpr unsigned kRowColumns = 3;
constexpr unsigned kMaxColumns = kMaxSlots + kRowColumns;

// An ordinal is stored as the number (ordinal - base) / stride. The stride is what makes times in
// whole minutes, or amounts in whole cents, as small as their precision.
struct Column {
  Ordinal base;
  Ordinal stride;
  Ordinal low;   // the least ordinal present
  Ordinal high;  // the greatest
  uint16_t numbers_offset;
  uint16_t marks_offset;   // of one byte an entry, or 0 if all entries have the same mark
  uint8_t width;           // of a number, in bytes
  MarkSet marks;           // those present
  uint16_t prefix_offset;  // in a column of strings, of what they all start with

  Span extent() const { return {low, high, marks}; }
};
static_assert(sizeof(Column) == 40);

constexpr unsigned column_count(const Layout& layout) { return layout.slots + kRowColumns; }
constexpr unsigned part_column(const Layout& layout) { return column_count(layout) - 1; }
constexpr size_t columns_offset(const Layout& layout) {
  return sizeof(Head) + bounds_bytes(layout);
}
constexpr size_t arrays_offset(const Layout& layout) {
  return columns_offset(layout) + column_count(layout) * sizeof(Column);
}
constexpr size_t kArraysEnd = kBodyBytes - PackedArray::kOverread;

// The longest string that is kept whole. Three entries always fit a leaf.
constexpr size_t string_limit(const Layout& layout) {
  constexpr size_t kLengths = 2 * sizeof(uint16_t);  // of the string, and of its column's prefix
  const size_t room =
      (kArraysEnd - arrays_offset(layout)) / 3 - column_count(layout) * sizeof(Coordinate);
  return std::min(kGreatestStringLimit,
                  room / std::max<size_t>(layout.strings, 1) - kHashBytes - kLengths);
}

// About how many leaves so many entries fill, from nothing that depends on their order in the
// table.
constexpr uint32_t likely_leaves(const Layout& layout, uint64_t entries) {
  const uint64_t entry_bytes = 3 + 2 * layout.first_string() + 12 * layout.strings;
  return static_cast<uint32_t>(std::min<uint64_t>(entries * entry_bytes / kBodyBytes, UINT32_MAX));
}

// The three last columns of an entry.
inline std::array<Coordinate, kRowColumns> row_columns(RowId row) {
  return {Coordinate(block_of(row)), Coordinate(offset_of(row)), Coordinate(part_of(row))};
}

// Some of a leaf's entries, by their places in it.
struct Selection {
  size_t count;
  std::array<uint16_t, kMaxLeafEntries> places;

  void select_all(size_t entries);
};

class Leaf {
 public:
  Leaf(const std::byte* body, const Layout& layout)
      : body_(body),
        columns_(reinterpret_cast<const Column*>(body + columns_offset(layout))),
        layout_(layout) {}

  // Whether the other methods would stay within the page. They require it.
  bool valid() const;

  const Head& head() const { return head_of(body_); }
  size_t count() const { return head().count; }
  const Layout& layout() const { return layout_; }
  const Column& column(unsigned c) const { return columns_[c]; }
  PackedArray numbers(unsigned c) const {
    return {body_ + column(c).numbers_offset, column(c).width, count()};
  }
  PackedArray marks(unsigned c) const { return {body_ + column(c).marks_offset, 1, count()}; }

  // Unlike read(), this does not notice damage.
  Coordinate coordinate(unsigned c, size_t place) const {
    const Column& col = column(c);
    const auto mark = static_cast<Mark>(std::min<uint64_t>(
        col.marks_offset == 0 ? std::countr_zero(col.marks) : marks(c)[place], kMarkCount - 1));
    return Coordinate(has_ordinal(mark) ? col.base + numbers(c)[place] * col.stride : 0, mark);
  }

  // Without its part. None if it contradicts its Columns.
  std::optional<RowId> row(size_t place) const;

  // Of a column of strings that has any.
  ColumnStrings strings(unsigned c) const {
    return {body_, head().strings_end, column(c).prefix_offset};
  }

  // The sides on which one of the latest entries is the outermost.
  Trend trend() const;

  // Appends the selected entries, with as many slots as `entries` has and with no address. Returns
  // false if one of them contradicts its Column. A string that `entries` does not take for one
  // comes as its offset.
  [[nodiscard]] bool read(const Selection& selection, EntryArray& entries) const;

  // Describes how to add `entry`. Returns false if the leaf is full, or its widths do not allow it.
  [[nodiscard]] bool append(const Entry& entry, Patch& patch) const;

 private:
  bool read_slot(unsigned slot, const Selection& selection, EntryArray& entries,
                 size_t start) const;
  bool read_rows(const Selection& selection, EntryArray& entries, size_t start) const;
  bool read_strings(unsigned slot, EntryArray& entries, size_t start) const;
  bool append_string(unsigned c, std::string_view string, size_t& end, Patch& patch) const;
  bool append_to_column(unsigned c, const Coordinate& coordinate, Patch& patch) const;

  const std::byte* body_;
  const Column* columns_;
  Layout layout_;
};

}  // namespace ubtree
