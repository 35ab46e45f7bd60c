#include "space/key_order.h"

#include <algorithm>
#include <array>

namespace ubtree {
namespace {

constexpr unsigned kKeyWords = 3;
constexpr unsigned kDigitBits = 8;
constexpr size_t kFewItems = 24;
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

void KeyOrder::sort_on_word(std::span<Item> items, unsigned word) {
  if (items.size() <= kFewItems) {
    std::sort(items.begin(), items.end(), [this](const Item& a, const Item& b) {
      return a.word != b.word ? a.word < b.word
                              : (*entries_)[a.index].key < (*entries_)[b.index].key;
    });
    return;
  }

  uint64_t differing = 0;
  for (const Item& item : items) differing |= item.word ^ items[0].word;
  if (differing == 0) {
    sort_from_word(items, word + 1);
    return;
  }
  const unsigned shift = std::max<unsigned>(std::bit_width(differing), kDigitBits) - kDigitBits;
  const auto digit = [shift](const Item& item) {
    return item.word >> shift & low_bits(kDigitBits);
  };

  // Each digit's count becomes its start, and its end once the items are placed.
  std::array<size_t, size_t{1} << kDigitBits> ends{};
  for (const Item& item : items) ++ends[digit(item)];
  size_t start = 0;
  for (size_t& end : ends) start += std::exchange(end, start);
  for (size_t i = 0; i < items.size(); ++i) {
    allow_interrupt(i);
    spare_[ends[digit(items[i])]++] = items[i];
  }
  std::copy_n(spare_.data(), items.size(), items.data());

  start = 0;
  for (const size_t end : ends) {
    if (end - start > 1) sort_on_word(items.subspan(start, end - start), word);
    start = end;
  }
}

void KeyOrder::release() {
  items_.release();
  spare_.release();
}

}  // namespace ubtree
