#include "parts/stored_multirange.h"

namespace ubtree {
namespace {

constexpr size_t kItemsStart = sizeof(MultirangeType) - VARHDRSZ;
constexpr uint32 kFromFirst = 0x80000000;
constexpr size_t kItemStride = 4;

// Of the items that tell where the ranges up to this one end.
size_t items_end(size_t i) { return kItemsStart + (i + 1) * sizeof(uint32); }

size_t fixed_bytes(const TypeCacheEntry& element) {
  const size_t length = std::max<int>(element.typlen, 0);
  return att_align_nominal(length, element.typalign) == length ? length : 0;
}

}  // namespace

StoredMultirange::StoredMultirange(Datum datum, const TypeCacheEntry& range_type, size_t last)
    : range_type_(&range_type),
      bound_bytes_(fixed_bytes(*range_type.rngelemtype)),
      value_(datum, "multirange") {
  // Items that are near come with the header: a short value can afford only two rounds.
  const size_t ahead = items_end(last) <= 2 * SparseValue::kFetchBytes ? items_end(last) : 0;
  const std::optional<size_t> count = count_by_size();
  count_ =
      count ? *count : value_.field<uint32>(offsetof(MultirangeType, rangeCount) - VARHDRSZ, ahead);
  if (value_.size() != bounds_start(count_) + 2 * count_ * bound_bytes_) bound_bytes_ = 0;
}

size_t StoredMultirange::flags_start(size_t count) const {
  return kItemsStart + (std::max<size_t>(count, 1) - 1) * sizeof(uint32);
}

size_t StoredMultirange::bounds_start(size_t count) const {
  const size_t end = VARHDRSZ + flags_start(count) + count;
  return att_align_nominal(end, range_type_->rngelemtype->typalign) - VARHDRSZ;
}

// Only the two outermost bounds can be missing. So with bounds of one length, the size mostly
// leaves a single possible count, which saves fetching the header.
std::optional<size_t> StoredMultirange::count_by_size() const {
  if (bound_bytes_ == 0) return std::nullopt;
  const size_t estimate = value_.size() / (sizeof(uint32) + 1 + 2 * bound_bytes_);
  std::optional<size_t> found;
  for (size_t count = std::max<size_t>(estimate, 2) - 2; count <= estimate + 2; ++count) {
    const size_t full = bounds_start(count) + 2 * count * bound_bytes_;
    if (full < value_.size() || full > value_.size() + 2 * bound_bytes_) continue;
    if (found) return std::nullopt;
    found = count;
  }
  return found;
}

// Of a range's bounds, or for the one past the last, the end of the value.
size_t StoredMultirange::start_of(size_t i) {
  if (i == count_) return value_.size();
  size_t offset = bounds_start(count_);
  if (bound_bytes_ != 0) return offset + 2 * i * bound_bytes_;
  for (uint32 item = 0; i > 0 && (item & kFromFirst) == 0; --i) {
    item = value_.field<uint32>(kItemsStart + (i - 1) * sizeof(uint32));
    offset += item & ~kFromFirst;
  }
  return offset;
}

void StoredMultirange::fetch(PartRuns runs) {
  if (bound_bytes_ == 0) {
    for (const auto [first, last] : runs) {
      value_.want(items_end(first - std::min(first, kItemStride + 1)) - sizeof(uint32),
                  items_end(last));
    }
    value_.fetch();
  }
  for (const auto [first, last] : runs) {
    value_.want(flags_start(count_) + first, flags_start(count_) + last + 1);
    value_.want(start_of(first), start_of(last + 1));
  }
  value_.fetch_last();
}

// A range is its bounds, which may end in padding, and then its flags.
RangeType* StoredMultirange::range(size_t i) {
  const size_t start = start_of(i);
  const size_t length = start_of(i + 1) - start;
  auto* range = static_cast<RangeType*>(palloc(sizeof(RangeType) + length + 1));
  SET_VARSIZE(range, sizeof(RangeType) + length + 1);
  range->rangetypid = range_type_->type_id;
  auto* data = reinterpret_cast<std::byte*>(range + 1);
  if (length > 0) std::memcpy(data, value_.read(start, length), length);
  data[length] = value_.field<std::byte>(flags_start(count_) + i);
  return range;
}

}  // namespace ubtree
