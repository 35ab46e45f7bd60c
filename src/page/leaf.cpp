#include "page/leaf.h"

#include <numeric>

namespace ubtree {
namespace {

// Turns a column's numbers back into ordinals, and remembers if one lay outside its extent.
class Decoder {
 public:
  Decoder(const Column& column, const PackedArray& numbers)
      : data_(numbers.data),
        width_(numbers.width),
        mask_(numbers.greatest()),
        stride_(column.stride),
        low_(column.low),
        from_low_(column.base - column.low),
        length_(column.high - column.low) {}

  Ordinal operator()(size_t place) {
    const Ordinal above = from_low_ + (load<uint64_t>(data_ + place * width_) & mask_) * stride_;
    furthest_ = std::max(furthest_, above);
    return low_ + above;
  }

  bool sound() const { return furthest_ <= length_; }

 private:
  const std::byte* data_;
  size_t width_;
  uint64_t mask_;
  Ordinal stride_;
  Ordinal low_;
  Ordinal from_low_;
  Ordinal length_;
  Ordinal furthest_ = 0;
};

// A row that the server could not be asked for without harm must never leave the page.
bool possible_rows(const Column& block, const Column& offset, const Column& part) {
  return block.low <= block.high && block.high < kNoPage && offset.low >= 1 &&
         offset.low <= offset.high && offset.high <= UINT16_MAX && part.low <= part.high &&
         part.high <= UINT16_MAX;
}

}  // namespace

void Selection::select_all(size_t entries) {
  count = entries;
  std::iota(places.data(), places.data() + entries, uint16_t{0});
}

bool Leaf::valid() const {
  const size_t capacity = head().capacity;
  if (count() > capacity || capacity > kMaxLeafEntries) return false;
  const auto inside = [&](size_t offset, size_t width) {
    return offset >= arrays_offset(layout_) && offset + capacity * width <= kArraysEnd;
  };
  for (unsigned c = 0; c < column_count(layout_); ++c) {
    const Column& col = column(c);
    if (col.width > sizeof(Ordinal) || col.stride == 0 || col.marks > kAllMarks) return false;
    if (!inside(col.numbers_offset, col.width)) return false;
    if (col.marks_offset != 0 ? !inside(col.marks_offset, 1)
                              : count() > 0 && !std::has_single_bit(col.marks)) {
      return false;
    }
  }
  if (layout_.strings > 0 && !inside(head().strings_end, 0)) return false;
  const unsigned rows = layout_.slots;
  return count() == 0 || possible_rows(column(rows), column(rows + 1), column(rows + 2));
}

bool Leaf::read(const Selection& selection, EntryArray& entries) const {
  if (selection.count == 0) return true;
  const size_t start = entries.size();
  entries.resize(start + selection.count);
  bool sound = read_rows(selection, entries, start);
  for (unsigned slot = 0; slot < entries.slots(); ++slot) {
    sound = read_slot(slot, selection, entries, start) && sound;
  }
  for (unsigned slot = entries.shape().first_string; slot < entries.slots(); ++slot) {
    sound = sound && read_strings(slot, entries, start);
  }
  return sound;
}

std::optional<RowId> Leaf::row(size_t place) const {
  Decoder block(column(layout_.slots), numbers(layout_.slots));
  Decoder offset(column(layout_.slots + 1), numbers(layout_.slots + 1));
  const RowId found = row_id(block(place), offset(place));
  return block.sound() && offset.sound() ? std::optional(found) : std::nullopt;
}

bool Leaf::read_rows(const Selection& selection, EntryArray& entries, size_t start) const {
  const std::span places(selection.places.data(), selection.count);
  const size_t stride = entries.stride();
  auto* const first = reinterpret_cast<std::byte*>(&entries[start].key.row);
  const unsigned c = layout_.slots;

  Decoder block(column(c), numbers(c));
  Decoder offset(column(c + 1), numbers(c + 1));
  std::byte* out = first;
  for (const size_t place : places) {
    store(out, row_id(block(place), offset(place)));
    out += stride;
  }
  if (column(c + 2).high == 0) return block.sound() && offset.sound();

  Decoder part(column(c + 2), numbers(c + 2));
  out = first;
  for (const size_t place : places) {
    store(out, load<RowId>(out) | row_id(0, 0, part(place)));
    out += stride;
  }
  return block.sound() && offset.sound() && part.sound();
}

bool Leaf::read_slot(unsigned slot, const Selection& selection, EntryArray& entries,
                     size_t start) const {
  const Column col = column(slot);
  Decoder ordinal(col, numbers(slot));
  const std::span places(selection.places.data(), selection.count);
  const size_t stride = entries.stride();
  auto* out = reinterpret_cast<std::byte*>(&entries[start].slots()[slot]);

  if (col.marks_offset == 0) {
    const auto mark = static_cast<Mark>(std::countr_zero(col.marks));
    for (const size_t place : places) {
      new (out) Coordinate(has_ordinal(mark) ? ordinal(place) : 0, mark);
      out += stride;
    }
    return ordinal.sound();
  }
  for (const size_t place : places) {
    const auto mark = static_cast<Mark>(body_[col.marks_offset + place]);
    if (mark > Mark::kNull || (col.marks & mark_set(mark)) == 0) return false;
    new (out) Coordinate(has_ordinal(mark) ? ordinal(place) : 0, mark);
    out += stride;
  }
  return ordinal.sound();
}

// Replaces offsets by strings. Entries mostly share the copy of a string that they all have.
bool Leaf::read_strings(unsigned slot, EntryArray& entries, size_t start) const {
  struct Copy {
    Ordinal offset;
    Coordinate string;
  };
  std::array<Copy, 31> copies{};
  const ColumnStrings records = strings(slot);
  for (size_t i = start; i < entries.size(); ++i) {
    Coordinate& coordinate = entries[i].slots()[slot];
    if (!has_ordinal(coordinate.mark())) continue;
    Copy& copy = copies[coordinate.ordinal() % copies.size()];
    if (copy.offset != coordinate.ordinal() || copy.offset == 0) {
      const std::optional<std::string_view> rest = records.rest(coordinate.ordinal());
      if (!rest || !records.valid()) return false;
      copy = {coordinate.ordinal(), entries.strings().add(records.prefix(), *rest)};
    }
    coordinate = copy.string;
  }
  return true;
}

Trend Leaf::trend() const {
  constexpr size_t kLatest = 4;
  Trend trend;
  if (count() < 8 * kLatest) return trend;
  for (unsigned d = 0; d < layout_.dimensions; ++d) {
    for (size_t place = count() - kLatest; place < count(); ++place) {
      const Ordinal ordinal = coordinate(d, place).ordinal();
      if (ordinal == column(d).high) trend.up |= 1U << d;
      if (ordinal == column(d).low) trend.down |= 1U << d;
    }
  }
  return trend;
}

bool Leaf::append(const Entry& entry, Patch& patch) const {
  if (count() == head().capacity) return false;
  patch.put(offsetof(Head, count), sizeof(Head::count), count() + 1);
  unsigned c = 0;
  size_t strings_end = head().strings_end;
  for (; c < layout_.slots; ++c) {
    const Coordinate& slot = entry.slots()[c];
    if (c >= layout_.first_string() && has_ordinal(slot.mark())
            ? !append_string(c, string_of(slot), strings_end, patch)
            : !append_to_column(c, slot, patch)) {
      return false;
    }
  }
  if (strings_end != head().strings_end) {
    patch.put(offsetof(Head, strings_end), sizeof(Head::strings_end), strings_end);
  }
  for (const Coordinate& coordinate : row_columns(entry.key.row)) {
    if (!append_to_column(c++, coordinate, patch)) return false;
  }
  return true;
}

// All of a record must lie within the reach of the column's numbers. Then any part of the leaf's
// entries can be packed again with numbers that are no wider.
bool Leaf::append_string(unsigned c, std::string_view string, size_t& end, Patch& patch) const {
  const Column& col = column(c);
  const ColumnStrings records = strings(c);
  if (col.low > col.high || !records.valid() || !string.starts_with(records.prefix())) return false;
  const std::string_view rest = string.substr(records.prefix().size());
  const PackedArray offsets = numbers(c);
  for (size_t place = count(); place-- > 0;) {
    const Ordinal offset = col.base + offsets[place];
    if (records.rest(offset) == rest && has_ordinal(coordinate(c, place).mark())) {
      return append_to_column(c, Coordinate(offset), patch);
    }
  }
  const RecordHeader header(string.size());
  const size_t start = std::exchange(end, end + header.size() + rest.size());
  if (end > kArraysEnd || end - col.base > offsets.greatest()) return false;
  patch.put(start, header.size(), header.value());
  patch.put(start + header.size(), rest);
  return append_to_column(c, Coordinate(start), patch);
}

bool Leaf::append_to_column(unsigned c, const Coordinate& coordinate, Patch& patch) const {
  const Column& col = column(c);
  const size_t at = columns_offset(layout_) + c * sizeof(Column);

  const MarkSet marks = col.marks | mark_set(coordinate.mark());
  if (col.marks_offset != 0) {
    patch.put(col.marks_offset + count(), 1, static_cast<uint8_t>(coordinate.mark()));
    if (marks != col.marks) patch.put(at + offsetof(Column, marks), sizeof marks, marks);
  } else if (marks != col.marks) {
    return false;
  }
  if (!has_ordinal(coordinate.mark())) return true;

  const Ordinal ordinal = coordinate.ordinal();
  const uint64_t number = (ordinal - col.base) / col.stride;
  if (ordinal < col.base || col.base + number * col.stride != ordinal) return false;
  if (number > numbers(c).greatest()) return false;
  patch.put(col.numbers_offset + count() * col.width, col.width, number);

  // Only the bytes that change are logged: in a time-ordered load, one end moves with every row.
  const auto move_end = [&](size_t offset, Ordinal from) {
    patch.put(at + offset, (std::bit_width(from ^ ordinal) + 7) / 8, ordinal);
  };
  if (ordinal < col.low) move_end(offsetof(Column, low), col.low);
  if (ordinal > col.high) move_end(offsetof(Column, high), col.high);
  return true;
}

}  // namespace ubtree
