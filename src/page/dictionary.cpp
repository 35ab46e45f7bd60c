#include "page/dictionary.h"

namespace ubtree {

Dictionary::Dictionary(unsigned columns) : column_count_(columns) {
  std::fill_n(columns_.begin(), columns, Tally{});
  if (columns > 0) buckets_.fill(0);
}

// The bucket that holds the string, or the free one where it belongs.
size_t Dictionary::find(unsigned column, std::string_view string) const {
  size_t i = (hash_string(string) + column) % kBuckets;
  for (; buckets_[i] != 0; i = (i + 1) % kBuckets) {
    const Word& word = words_[buckets_[i] - 1];
    if (word.column == column && word.view() == string) break;
  }
  return i;
}

bool Dictionary::add(unsigned column, std::string_view string) {
  uint16_t& bucket = buckets_[find(column, string)];
  if (bucket != 0) return false;
  overflowed_ = word_count_ == kMaxWords;
  if (overflowed_) return true;
  words_[word_count_++] = {string.data(), static_cast<uint16_t>(string.size()),
                           static_cast<uint16_t>(column), 0};
  bucket = static_cast<uint16_t>(word_count_);

  Tally& tally = columns_[column];
  if (tally.count++ == 0) tally = {string.data(), string.size(), 1, 0};
  tally.prefix_length = common_prefix({tally.prefix, tally.prefix_length}, string);
  tally.whole_bytes += RecordHeader(string.size()).size() + string.size();
  return true;
}

// A prefix counts with a long header, or a longer one could need more room than a shorter.
size_t Dictionary::bytes() const {
  size_t total = overflowed_ ? kBodyBytes : 0;
  for (unsigned c = 0; c < column_count_; ++c) {
    if (columns_[c].count > 0) {
      total += sizeof(uint16_t) + columns_[c].prefix_length + record_bytes(c);
    }
  }
  return total;
}

void Dictionary::write(unsigned column, std::byte* body, size_t& end, Column& stored) {
  const Tally& tally = columns_[column];
  if (tally.count == 0) return;
  const auto put = [&](std::string_view string, size_t shared) {
    const RecordHeader header(string.size());
    const uint64_t value = header.value();
    std::memcpy(body + end, &value, header.size());
    string.copy(reinterpret_cast<char*>(body) + end + header.size(), string.size(), shared);
    return static_cast<uint16_t>(std::exchange(end, end + header.size() + string.size() - shared));
  };
  stored.prefix_offset = put({tally.prefix, tally.prefix_length}, 0);
  end = stored.prefix_offset + sizeof(uint16_t) + tally.prefix_length;
  stored.base = stored.low = end;
  for (Word& word : std::span(words_.data(), word_count_)) {
    if (word.column == column) stored.high = word.offset = put(word.view(), tally.prefix_length);
  }
}

}  // namespace ubtree
