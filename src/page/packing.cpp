#include "page/packing.h"

#include <numeric>

#include "base/division.h"

namespace ubtree {
namespace {

// Calls `visit` with a function that gives the i-th entry's coordinate in a column. It holds all
// that it needs, so that a store in the caller's loop does not make the compiler load that again.
template <typename Visitor>
void with_column(const Layout& layout, unsigned c, EntrySpan entries, size_t start, Visitor visit) {
  if (start == entries.size()) return;
  const auto entry = [first = reinterpret_cast<const std::byte*>(&entries[start]),
                      stride = entries.stride()](size_t i) -> const Entry& {
    return *reinterpret_cast<const Entry*>(first + i * stride);
  };
  if (c < layout.slots) {
    visit([entry, c](size_t i) { return entry(i).slots()[c]; });
  } else if (c == layout.slots) {
    visit([entry](size_t i) { return Coordinate(block_of(entry(i).key.row)); });
  } else if (c < part_column(layout)) {
    visit([entry](size_t i) { return Coordinate(offset_of(entry(i).key.row)); });
  } else {
    visit([entry](size_t i) { return Coordinate(part_of(entry(i).key.row)); });
  }
}

template <typename Source>
void write_column(const Column column, size_t count, std::byte* body, Source coordinate_of) {
  std::byte* out = body + column.numbers_offset;
  // Each store spills over the numbers that follow, and at the end over bytes that must stay.
  const auto after = load<uint64_t>(out + count * column.width);
  const ExactDivisor stride(column.stride);
  for (size_t i = 0; column.width > 0 && i < count; ++i, out += column.width) {
    const Coordinate coordinate = coordinate_of(i);
    const bool numbered = column.marks_offset == 0 || has_ordinal(coordinate.mark());
    store(out, numbered ? stride.quotient(coordinate.ordinal() - column.base) : 0);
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

template <typename Source>
void Packing::Spread::add_all(size_t count, Source coordinate_of) {
  Spread all = *this;
  for (size_t i = 0; i < count; ++i) {
    const Coordinate coordinate = coordinate_of(i);
    all.marks |= mark_set(coordinate.mark());
    if (!has_ordinal(coordinate.mark())) continue;
    all.low = std::min(all.low, coordinate.ordinal());
    all.high = std::max(all.high, coordinate.ordinal());
  }
  if (all.stride != 1 && all.low < all.high) {
    all.stride = std::gcd(all.stride, low <= high ? low - all.low : 0);
    ExactDivisor divisor(all.stride);
    for (size_t i = 0; i < count; ++i) {
      const Coordinate coordinate = coordinate_of(i);
      const Ordinal difference = coordinate.ordinal() - all.low;
      if (divisor.divides(difference) || !has_ordinal(coordinate.mark())) continue;
      all.stride = std::gcd(all.stride, difference);
      if (all.stride == 1) break;
      divisor = ExactDivisor(all.stride);
    }
  }
  *this = all;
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
  count_ = known_capacity_ = saved_blocks_ = 0;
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

Packing::Packing(const Layout& layout, EntrySpan entries) : Packing(layout) { cover(entries); }

// Adds the entries up to the end of the next block.
void Packing::add_block(EntrySpan entries) {
  const size_t start = count_;
  const unsigned columns = column_count(layout_);
  count_ = std::min(entries.size(), round_up(start + 1, kBlock));
  known_capacity_ = 0;
  for (unsigned c = 0; c < columns; ++c) {
    if (c >= layout_.first_string() && c < layout_.slots) {
      for (size_t i = start; i < count_; ++i) add_string(c, entries[i].slots()[c]);
    } else {
      with_column(layout_, c, entries, start,
                  [&](auto source) { spreads_[c].add_all(count_ - start, source); });
    }
  }
  if (layout_.strings == 0 && count_ == (saved_blocks_ + 1) * kBlock &&
      (saved_blocks_ + 1) * columns <= saved_.size()) {
    std::copy_n(spreads_.begin(), columns, &saved_[saved_blocks_++ * columns]);
  }
}

// To the latest state that was saved, of at most `count` entries.
void Packing::go_back(size_t count) {
  saved_blocks_ = std::min(saved_blocks_, count / kBlock);
  if (saved_blocks_ == 0) return clear();
  const unsigned columns = column_count(layout_);
  std::copy_n(&saved_[(saved_blocks_ - 1) * columns], columns, spreads_.begin());
  count_ = saved_blocks_ * kBlock;
  known_capacity_ = 0;
}

void Packing::cover(EntrySpan entries) {
  if (count_ > entries.size()) go_back(entries.size());
  while (count_ < entries.size()) add_block(entries);
}

// Without strings, what does not fit has nothing after it that would. So only the block that
// overflows is taken entry by entry.
bool Packing::fill(EntrySpan entries, unsigned percent) {
  while (layout_.strings == 0 && count_ < entries.size()) {
    const size_t fitting = count_;
    add_block(entries);
    if (fits(percent)) continue;
    cover(entries.first(fitting));
    break;
  }
  while (count_ < entries.size()) {
    add(entries[count_]);
    if (count_ > 1 && !fits(percent)) return false;
  }
  return true;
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
    if (c >= layout_.first_string() && c < layout_.slots) {
      const unsigned k = c - layout_.first_string();
      dictionary_.write(k, image.data(), strings_end, column);
      write_column(column, count_, image.data(), [&](size_t i) {
        const Coordinate& slot = entries[i].slots()[c];
        return has_ordinal(slot.mark()) ? Coordinate(dictionary_.offset_of(k, string_of(slot)))
                                        : slot;
      });
    } else {
      with_column(layout_, c, entries, 0,
                  [&](auto source) { write_column(column, count_, image.data(), source); });
    }
    store(image.data() + columns_offset(layout_) + c * sizeof(Column), column);
  }
  head.strings_end = layout_.strings > 0 ? static_cast<uint16_t>(strings_end) : 0;
  store(image.data(), head);
}

size_t fitting_prefix(const Layout& layout, EntrySpan entries, unsigned percent) {
  Packing packing(layout);
  return packing.fill(entries, percent) ? entries.size() : packing.count() - 1;
}

size_t fitting_suffix(const Layout& layout, EntrySpan entries, unsigned percent) {
  Packing packing(layout);
  for (size_t i = 0; i < entries.size(); ++i) {
    packing.add(entries[entries.size() - 1 - i]);
    if (!packing.fits(percent)) return std::max<size_t>(i, 1);
  }
  return entries.size();
}

}  // namespace ubtree
