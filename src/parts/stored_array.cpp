#include "parts/stored_array.h"

#include "types/stored.h"

namespace ubtree {

StoredArray::StoredArray(Datum datum, Oid element_type)
    : value_(datum, "array"), alignment_(lookup_type_cache(element_type, 0)->typalign) {
  constexpr size_t kLengthsStart = sizeof(ArrayType) - VARHDRSZ;
  const int rank = value_.field<int>(offsetof(ArrayType, ndim) - VARHDRSZ);
  if (rank < 0 || rank > MAXDIM) report_damaged("array");
  std::array<int, MAXDIM> lengths{};
  std::memcpy(lengths.data(), value_.read(kLengthsStart, rank * sizeof(int)), rank * sizeof(int));
  size_ = ArrayGetNItems(rank, lengths.data());
  const auto data = value_.field<int32>(offsetof(ArrayType, dataoffset) - VARHDRSZ);
  if (data != 0) bitmap_ = value_.read(kLengthsStart + rank * (2 * sizeof(int)), (size_ + 7) / 8);
  offset_ = (data != 0 ? data : ARR_OVERHEAD_NONULLS(rank)) - VARHDRSZ;
}

// How far a fetch should go, if the elements to come are all alike. Only large ones are worth
// skipping. Each guess has a margin, because falling short costs another fetch.
size_t StoredArray::worth_fetching(size_t i, size_t last) const {
  const size_t usual = (value_.size() - std::min(offset_, value_.size())) / (size_ - next_);
  const size_t elements = usual < SparseValue::kFetchBytes ? last + 1 - next_ : next_ == i ? 1 : 0;
  return offset_ + usual * elements + usual * elements / 16;
}

void* StoredArray::element(size_t i, size_t last) {
  while (next_ < i) step(worth_fetching(i, last));
  const size_t start = offset_;
  const size_t ahead = worth_fetching(i, last);
  const size_t length = step(ahead);
  if (length == 0) return nullptr;
  const std::byte* bytes = value_.read(start, length, ahead);
  return std::memcpy(palloc(length), bytes, length);
}

// Passes an element, and returns its length, or zero for NULL.
size_t StoredArray::step(size_t ahead) {
  CHECK_FOR_INTERRUPTS();
  const size_t i = next_++;
  if (bitmap_ != nullptr && (std::to_integer<int>(bitmap_[i / 8]) >> i % 8 & 1) == 0) return 0;
  const auto word = value_.field<varattrib_4b>(offset_, ahead);
  const size_t length = VARSIZE_ANY(&word);
  offset_ = att_align_nominal(VARHDRSZ + offset_ + length, alignment_) - VARHDRSZ;
  return length;
}

}  // namespace ubtree
