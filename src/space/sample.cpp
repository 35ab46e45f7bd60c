#include "space/sample.h"

namespace ubtree {
namespace {

// Marks the two entries of a digest that hold the extremes, with the greatest hash as their row.
constexpr Address kExtremesAddress{0, 1};

}  // namespace

Sample::Sample(Slots slots, size_t capacity, Allocator& allocator)
    : slots_(slots),
      capacity_(capacity),
      points_(slots, allocator),
      string_extremes_(allocator),
      extremes_(allocator),
      buckets_(allocator) {
  points_.reserve(capacity + 2);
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

// Widens the extremes, and returns the hash of the point.
inline uint64_t Sample::note(const Coordinate* point) {
  uint64_t hash = slots_.strings() > 0 ? note_strings(point) : 0;
  for (unsigned d = 0; d < slots_.first_string; ++d) {
    hash = std::rotl(hash, 23) * 5 + scramble(point[d].ordinal()) +
           static_cast<uint64_t>(point[d].mark());
    if (!has_ordinal(point[d].mark())) continue;
    if (point[d].ordinal() < extremes_[d].low) extremes_[d].low = point[d].ordinal();
    if (point[d].ordinal() > extremes_[d].high) extremes_[d].high = point[d].ordinal();
  }
  return scramble(hash);
}

void Sample::add(const Coordinate* point) {
  const uint64_t hash = note(point);
  if (hash <= greatest_hash_) keep(point, hash);
}

// A point takes its hash along, because the strings that it was made from may have been cut.
const EntryArray& Sample::digest() {
  for (const bool least : {true, false}) {
    Entry& end = points_.append();
    end.key = {kExtremesAddress, greatest_hash_};
    std::fill_n(end.slots(), slots_.count, Coordinate(Mark::kNull));
    for (unsigned d = 0; d < slots_.first_string; ++d) {
      if (extremes_[d].empty()) continue;
      end.slots()[d] = Coordinate(least ? extremes_[d].low : extremes_[d].high);
    }
    for (unsigned slot = slots_.first_string; const StringExtremes& ends : string_extremes_) {
      if (ends.known) {
        end.slots()[slot] = points_.strings().add((least ? ends.least : ends.greatest).view());
      }
      ++slot;
    }
  }
  return points_;
}

// A hash that was too great among some of the points is too great among all.
void Sample::merge(const Entry& entry) {
  if (entry.key.address == kExtremesAddress) {
    note(entry.slots());
    while (greatest_hash_ > entry.key.row) halve();
  } else if (entry.key.row <= greatest_hash_) {
    keep(entry.slots(), entry.key.row);
  }
}

void Sample::keep(const Coordinate* point, uint64_t hash) {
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
