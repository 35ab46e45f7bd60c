#include "space/key_order.h"

#include <algorithm>
#include <array>

namespace ubtree {
namespace {

constexpr unsigned kKeyWords = 3;
constexpr unsigned kMostDigitBits = 10;
constexpr size_t kFewItems = 16;
constexpr size_t kStepsPerCheck = 1 << 16;

uint64_t word_of(const Key& key, unsigned word) {
  if (word == 0) return key.address.high;
  return word == 1 ? key.address.low : key.row;
}

}  // namespace

void KeyOrder::sort(const EntryArray& entries, Interrupts* interrupts) {
  entries_ = &entries;
  interrupts_ = interrupts;
  items_.reserve(entries.size());
  spare_.reserve(entries.size());
  items_.resize(entries.size());
  for (size_t i = 0; i < entries.size(); ++i) {
    allow_interrupt(i);
    items_[i].index = i;
  }
  sort_from_word(items_, 0);
}

void KeyOrder::allow_interrupt(size_t step) const {
  if (step % kStepsPerCheck == 0 && interrupts_ != nullptr) interrupts_->check_interrupts();
}

void KeyOrder::sort_from_word(std::span<Item> items, unsigned word) {
  if (word == kKeyWords) return;
  for (size_t i = 0; i < items.size(); ++i) {
    allow_interrupt(i);
    items[i].word = word_of((*entries_)[items[i].index].key, word);
  }
  sort_on_word(items, word);
}

inline void KeyOrder::sort_few(std::span<Item> items) const {
  const auto before = [this](const Item& a, const Item& b) {
    return a.word != b.word ? a.word < b.word : (*entries_)[a.index].key < (*entries_)[b.index].key;
  };
  for (size_t i = 1; i < items.size(); ++i) {
    const Item item = items[i];
    size_t place = i;
    for (; place > 0 && before(item, items[place - 1]); --place) items[place] = items[place - 1];
    items[place] = item;
  }
}

void KeyOrder::sort_on_word(std::span<Item> items, unsigned word) {
  if (items.size() <= kFewItems) return sort_few(items);

  uint64_t differing = 0;
  for (const Item& item : items) differing |= item.word ^ items[0].word;
  if (differing == 0) return sort_from_word(items, word + 1);

  // About as many digits as items, if the caches allow it.
  const unsigned bits = std::min<unsigned>(std::bit_width(items.size()), kMostDigitBits);
  const unsigned shift = std::max<unsigned>(std::bit_width(differing), bits) - bits;
  const auto digit = [shift, mask = low_bits(bits)](const Item& item) {
    return item.word >> shift & mask;
  };

  // Each digit's count becomes its start, and its end once the items are placed.
  std::array<size_t, size_t{1} << kMostDigitBits> room;
  const std::span ends(room.data(), size_t{1} << bits);
  std::ranges::fill(ends, 0);
  for (const Item& item : items) ++ends[digit(item)];
  size_t start = 0;
  for (size_t& end : ends) start += std::exchange(end, start);
  Item* const spare = spare_.data();
  for (size_t i = 0; i < items.size(); ++i) {
    allow_interrupt(i + 1);
    spare[ends[digit(items[i])]++] = items[i];
  }
  std::copy_n(spare, items.size(), items.data());

  // Neighbouring digits with few items each are finished in one pass.
  size_t unsorted = 0;
  start = 0;
  for (const size_t end : ends) {
    if (end - start > kFewItems) {
      sort_few(items.subspan(unsorted, start - unsorted));
      allow_interrupt(0);
      sort_on_word(items.subspan(start, end - start), word);
      unsorted = end;
    }
    start = end;
  }
  sort_few(items.subspan(unsorted));
}

void KeyOrder::release() {
  items_.release();
  spare_.release();
}

}  // namespace ubtree
