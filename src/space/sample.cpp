#include "space/sample.h"

namespace ubtree {

Sample::Sample(Slots slots, size_t capacity, Allocator& allocator)
    : slots_(slots),
      capacity_(capacity),
      points_(slots, allocator),
      string_extremes_(allocator),
      extremes_(allocator),
      buckets_(allocator) {
  points_.reserve(capacity + 1);
  for (unsigned slot = 0; slot < slots.count; ++slot) extremes_.push_back(kNoOrdinals);
  for (unsigned i = 0; i < slots.strings(); ++i) string_extremes_.push_back({});
  buckets_.resize(std::bit_ceil(2 * capacity));
  std::fill(buckets_.begin(), buckets_.end(), 0);
}

size_t Sample::capacity_within(size_t bytes, Slots slots) {
  constexpr size_t kEnough = 16384;
  constexpr size_t kBytesBesidePoint = 64;
  return std::min(kEnough,
                  bytes / (slots.count * sizeof(Coordinate) +
                           slots.strings() * StringScale::kTellingBytes + kBytesBesidePoint));
}

uint32_t& Sample::bucket(uint64_t hash) {
  const size_t mask = buckets_.size() - 1;
  size_t i = hash & mask;
  while (buckets_[i] != 0 && points_[buckets_[i] - 1].key.row != hash) i = (i + 1) & mask;
  return buckets_[i];
}

// Returns a hash of them.
uint64_t Sample::note_strings(const Coordinate* point) {
  uint64_t hash = 0;
  for (unsigned i = 0; i < slots_.strings(); ++i) {
    const Coordinate& slot = point[slots_.first_string + i];
    if (!has_ordinal(slot.mark())) continue;
    const std::string_view string = string_of(slot);
    auto& [least, greatest, known] = string_extremes_[i];
    if (!known || string < least.view()) least.assign(string);
    if (!known || string > greatest.view()) greatest.assign(string);
    known = true;
    hash = std::rotl(hash, 23) * 5 + hash_string(string);
  }
  return hash;
}

void Sample::add(const Coordinate* point) {
  uint64_t hash = note_strings(point);
  for (unsigned d = 0; d < slots_.first_string; ++d) {
    hash = std::rotl(hash, 23) * 5 + scramble(point[d].ordinal()) +
           static_cast<uint64_t>(point[d].mark());
    if (!has_ordinal(point[d].mark())) continue;
    extremes_[d] = {std::min(extremes_[d].low, point[d].ordinal()),
                    std::max(extremes_[d].high, point[d].ordinal())};
  }
  hash = scramble(hash);
  if (hash > greatest_hash_) return;
  uint32_t& found = bucket(hash);
  if (found != 0) return;

  Entry& kept = points_.append();
  kept.key = {{0, 0}, hash};
  std::copy_n(point, slots_.count, kept.slots());
  for (Coordinate& slot : std::span(kept.slots() + slots_.first_string, slots_.strings())) {
    if (!has_ordinal(slot.mark())) continue;
    slot = points_.strings().add(string_of(slot).substr(0, StringScale::kTellingBytes));
  }
  found = static_cast<uint32_t>(size());
  while (size() > capacity_) halve();
}

void Sample::halve() {
  greatest_hash_ /= 2;
  std::fill(buckets_.begin(), buckets_.end(), 0);
  points_.erase_if([&](const Entry& point) { return point.key.row > greatest_hash_; });
  for (size_t i = 0; i < size(); ++i) bucket(points_[i].key.row) = static_cast<uint32_t>(i + 1);
}

void Sample::collect(unsigned slot, Vector<Ordinal>& ordinals) const {
  for (size_t i = 0; i < size(); ++i) {
    if (has_ordinal((*this)[i][slot].mark())) ordinals.push_back((*this)[i][slot].ordinal());
  }
}

void Sample::collect(unsigned slot, Vector<std::string_view>& strings) const {
  const auto& [least, greatest, known] = string_extremes_[slot - slots_.first_string];
  if (!known) return;
  strings.push_back(least.view());
  strings.push_back(greatest.view());
  for (size_t i = 0; i < size(); ++i) {
    if (has_ordinal((*this)[i][slot].mark())) strings.push_back(string_of((*this)[i][slot]));
  }
}

void Sample::release() {
  points_.release();
  string_extremes_.release();
  extremes_.release();
  buckets_.release();
}

}  // namespace ubtree
