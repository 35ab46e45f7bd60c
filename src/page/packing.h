// Chooses the widths of a leaf's columns, and writes the leaf.
#pragma once

#include "page/dictionary.h"
#include "page/leaf.h"

namespace ubtree {

enum class Room : uint8_t {
  kTight,    // the narrowest columns
  kToSpare,  // columns that also take values well outside the present ones, if they fit
};

class Packing {
 public:
  explicit Packing(const Layout& layout);
  Packing(const Layout& layout, EntrySpan entries);

  // Its strings must stay where they are.
  void add(const Entry& entry);
  void clear();

  // These two require that the shorter of `entries` and those added so far begins the other.

  // Adds entries until one is too many for `percent`, or else returns true. The first never is.
  bool fill(EntrySpan entries, unsigned percent);

  // Becomes the packing of just these entries.
  void cover(EntrySpan entries);

  size_t count() const { return count_; }

  // Of a column that holds no strings.
  Span extent(unsigned c) const { return {spreads_[c].low, spreads_[c].high, spreads_[c].marks}; }

  // How many entries like those added a tight leaf holds.
  size_t capacity();

  bool fits(unsigned percent = 100) { return 100 * count_ <= percent * capacity(); }

  // Requires fits(), and that `entries` are the ones added. Bytes that the leaf does not use keep
  // their values, so starting from the page's old contents keeps the WAL record small.
  void write(Head head, EntrySpan entries, Room room, Image& image);

 private:
  // What has been seen in one column.
  struct Spread {
    Ordinal low;
    Ordinal high;
    Ordinal stride;  // divides every difference; zero while there is none
    MarkSet marks;

    bool add(const Coordinate& coordinate);  // returns whether anything changed
    template <typename Source>
    void add_all(size_t count, Source coordinate_of);
    uint64_t steps() const { return stride == 0 ? 0 : (high - low) / stride; }
    unsigned width(Room room) const;
    bool mixed() const { return std::popcount(marks) > 1; }
  };

  // Entries are added a block at a time, column by column.
  static constexpr size_t kBlock = 64;

  size_t capacity(Room room) const;
  void add_block(EntrySpan entries);
  void go_back(size_t count);
  void add_string(unsigned c, const Coordinate& slot);

  Layout layout_;
  size_t count_ = 0;
  size_t known_capacity_ = 0;  // or zero
  std::array<Spread, kMaxColumns> spreads_;
  Dictionary dictionary_;

  // The spreads as they were after each of the first blocks. A dictionary cannot go back.
  size_t saved_blocks_ = 0;
  std::array<Spread, 256> saved_;
};

// How many of the first entries fill a leaf to at most `percent`. At least one, if there are any.
size_t fitting_prefix(const Layout& layout, EntrySpan entries, unsigned percent);

// The same of the last entries.
size_t fitting_suffix(const Layout& layout, EntrySpan entries, unsigned percent);

}  // namespace ubtree
