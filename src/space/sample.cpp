#include "space/sample.h"

namespace ubtree {

Sample::Sample(unsigned slots, size_t capacity, Allocator& allocator)
    : slots_(slots),
      capacity_(capacity),
      hashes_(allocator),
      points_(allocator),
      extremes_(allocator),
      buckets_(allocator) {
  hashes_.reserve(capacity + 1);
  points_.reserve((capacity + 1) * slots);
  for (unsigned slot = 0; slot < slots; ++slot) extremes_.push_back(kNoOrdinals);
  buckets_.resize(std::bit_ceil(2 * capacity));
  std::fill(buckets_.begin(), buckets_.end(), 0);
}

size_t Sample::capacity_within(size_t bytes, unsigned slots) {
  constexpr size_t kEnough = 16384;
  constexpr size_t kBytesBesidePoint = 64;
  return std::min(kEnough, bytes / (slots * sizeof(Coordinate) + kBytesBesidePoint));
}

uint32_t& Sample::bucket(uint64_t hash) {
  const size_t mask = buckets_.size() - 1;
  size_t i = hash & mask;
  while (buckets_[i] != 0 && hashes_[buckets_[i] - 1] != hash) i = (i + 1) & mask;
  return buckets_[i];
}

void Sample::add(const Coordinate* point) {
  uint64_t hash = 0;
  for (unsigned d = 0; d < slots_; ++d) {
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

  hashes_.push_back(hash);
  found = static_cast<uint32_t>(size());
  for (unsigned d = 0; d < slots_; ++d) points_.push_back(point[d]);
  while (size() > capacity_) halve();
}

void Sample::halve() {
  greatest_hash_ /= 2;
  std::fill(buckets_.begin(), buckets_.end(), 0);
  size_t kept = 0;
  for (size_t i = 0; i < size(); ++i) {
    if (hashes_[i] > greatest_hash_) continue;
    hashes_[kept] = hashes_[i];
    std::memmove(&points_[kept * slots_], &points_[i * slots_], slots_ * sizeof(Coordinate));
    bucket(hashes_[kept]) = static_cast<uint32_t>(kept + 1);
    ++kept;
  }
  hashes_.resize(kept);
  points_.resize(kept * slots_);
}

void Sample::collect(unsigned slot, Vector<Ordinal>& ordinals) const {
  for (size_t i = slot; i < points_.size(); i += slots_) {
    if (has_ordinal(points_[i].mark())) ordinals.push_back(points_[i].ordinal());
  }
}

void Sample::release() {
  hashes_.release();
  points_.release();
  extremes_.release();
  buckets_.release();
}

}  // namespace ubtree
