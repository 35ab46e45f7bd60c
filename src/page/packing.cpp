#include "page/packing.h"

#include <numeric>

namespace ubtree {
namespace {

template <typename Source>
void write_column(const Column& column, size_t count, std::byte* body, Source coordinate_of) {
  std::byte* out = body + column.numbers_offset;
  // Each store spills over the numbers that follow, and at the end over bytes that must stay.
  const auto after = load<uint64_t>(out + count * column.width);
  for (size_t i = 0; column.width > 0 && i < count; ++i, out += column.width) {
    const Coordinate coordinate = coordinate_of(i);
    const uint64_t offset = has_ordinal(coordinate.mark()) ? coordinate.ordinal() - column.base : 0;
    store(out, column.stride == 1 ? offset : offset / column.stride);
  }
  store(out, after);

  for (size_t i = 0; column.marks_offset != 0 && i < count; ++i) {
    body[column.marks_offset + i] = static_cast<std::byte>(coordinate_of(i).mark());
  }
}

}  // namespace

inline bool Packing::Spread::add(const Coordinate& coordinate) {
  bool changed = (marks & mark_set(coordinate.mark())) == 0;
  marks |= mark_set(coordinate.mark());
  if (!has_ordinal(coordinate.mark())) return changed;

  const Ordinal ordinal = coordinate.ordinal();
  if (stride != 1 && low <= high) {
    const Ordinal difference = ordinal < low ? low - ordinal : ordinal - low;
    if (stride == 0 ? difference != 0 : difference % stride != 0) {
      stride = std::gcd(stride, difference);
      changed = true;
    }
  }
  if (ordinal < low || ordinal > high) {
    low = std::min(low, ordinal);
    high = std::max(high, ordinal);
    changed = true;
  }
  return changed;
}

// Without a spare bit, a column that keeps growing would repack its page ever more often as it
// neared the limit of its width.
unsigned Packing::Spread::width(Room room) const {
  const unsigned bits = std::bit_width(steps());
  const unsigned spare = room == Room::kToSpare && bits > 0 ? 1 : 0;
  return std::min<unsigned>((bits + spare + 7) / 8, sizeof(Ordinal));
}

Packing::Packing(const Layout& layout) : layout_(layout), dictionary_(0) { clear(); }

void Packing::clear() {
  count_ = known_capacity_ = 0;
  std::fill_n(spreads_.begin(), column_count(layout_), Spread{kLastOrdinal, 0, 0, 0});
  new (&dictionary_) Dictionary(layout_.strings);
}

// The offsets are not known yet, but how far they will spread is.
void Packing::add_string(unsigned c, const Coordinate& slot) {
  spreads_[c].marks |= mark_set(slot.mark());
  const unsigned column = c - layout_.first_string();
  if (has_ordinal(slot.mark()) && dictionary_.add(column, string_of(slot))) {
    spreads_[c] = {0, dictionary_.reach(column), 1, spreads_[c].marks};
  }
}

Packing::Packing(const Layout& layout, EntrySpan entries) : Packing(layout) {
  for (size_t i = 0; i < entries.size(); ++i) add(entries[i]);
}

void Packing::add(const Entry& entry) {
  bool changed = layout_.strings > 0;  // their share of each entry does
  unsigned c = 0;
  for (; c < layout_.first_string(); ++c) changed |= spreads_[c].add(entry.slots()[c]);
  for (; c < layout_.slots; ++c) add_string(c, entry.slots()[c]);
  for (const Coordinate& coordinate : row_columns(entry.key.row)) {
    changed |= spreads_[c++].add(coordinate);
  }
  if (changed) known_capacity_ = 0;
  ++count_;
}

size_t Packing::capacity() {
  if (known_capacity_ == 0) known_capacity_ = capacity(Room::kTight);
  return known_capacity_;
}

size_t Packing::capacity(Room room) const {
  size_t entry_bytes = 0;
  for (unsigned c = 0; c < column_count(layout_); ++c) {
    entry_bytes += spreads_[c].width(room) + (spreads_[c].mixed() ? 1 : 0);
  }
  const size_t space = kArraysEnd - arrays_offset(layout_);

  // Entries to come are taken to need as many bytes of strings as those so far.
  const size_t entries = std::max<size_t>(count_, 1);
  const size_t bytes = entries * entry_bytes + dictionary_.bytes();
  return std::min(kMaxLeafEntries, space * entries / std::max(bytes, entries));
}

void Packing::write(Head head, EntrySpan entries, Room room, Image& image) {
  if (capacity(room) < count_) room = Room::kTight;
  head.count = static_cast<uint16_t>(count_);
  head.capacity = static_cast<uint16_t>(capacity(room));
  image.used = kBodyBytes;

  size_t end = arrays_offset(layout_);
  const auto take_array = [&](size_t width) {
    return static_cast<uint16_t>(std::exchange(end, end + width * head.capacity));
  };
  size_t strings_end = end;
  for (const Spread& spread : std::span(spreads_.data(), column_count(layout_))) {
    strings_end += (spread.width(room) + (spread.mixed() ? 1 : 0)) * head.capacity;
  }

  for (unsigned c = 0; c < column_count(layout_); ++c) {
    const Spread& spread = spreads_[c];
    Column column{};
    column.stride = std::max<Ordinal>(spread.stride, 1);
    column.low = spread.low;
    column.high = spread.high;
    column.marks = spread.marks;
    column.width = static_cast<uint8_t>(spread.width(room));
    column.numbers_offset = take_array(column.width);
    if (spread.mixed()) column.marks_offset = take_array(1);

    // Half of the numbers that are left over go below the least value.
    const uint64_t left_over = low_bits(8 * column.width) - spread.steps();
    column.base = spread.low - std::min(left_over / 2, spread.low / column.stride) * column.stride;
    if (c < layout_.first_string()) {
      write_column(column, count_, image.data(), [&](size_t i) { return entries[i].slots()[c]; });
    } else if (c < layout_.slots) {
      const unsigned k = c - layout_.first_string();
      dictionary_.write(k, image.data(), strings_end, column);
      write_column(column, count_, image.data(), [&](size_t i) {
        const Coordinate& slot = entries[i].slots()[c];
        return has_ordinal(slot.mark()) ? Coordinate(dictionary_.offset_of(k, string_of(slot)))
                                        : slot;
      });
    } else {
      write_column(column, count_, image.data(),
                   [&](size_t i) { return row_columns(entries[i].key.row)[c - layout_.slots]; });
    }
    store(image.data() + columns_offset(layout_) + c * sizeof(Column), column);
  }
  head.strings_end = layout_.strings > 0 ? static_cast<uint16_t>(strings_end) : 0;
  store(image.data(), head);
}

size_t fitting_prefix(const Layout& layout, EntrySpan entries, unsigned percent) {
  Packing packing(layout);
  for (size_t i = 0; i < entries.size(); ++i) {
    packing.add(entries[i]);
    if (!packing.fits(percent)) return std::max<size_t>(i, 1);
  }
  return entries.size();
}

}  // namespace ubtree
