#include "parts/stored_region.h"

#include "types/stored.h"

namespace ubtree {

StoredRegion::StoredRegion(Datum datum) : elements_(datum, "polygon[]"), nulls_(elements_) {
  constexpr size_t kLengthsStart = sizeof(ArrayType) - VARHDRSZ;
  elements_.head();
  nulls_ = elements_.another();
  const int rank = elements_.field<int>(offsetof(ArrayType, ndim) - VARHDRSZ);
  if (rank < 0 || rank > MAXDIM) report_damaged("polygon[]");
  std::array<int, MAXDIM> lengths{};
  std::memcpy(lengths.data(), elements_.read(kLengthsStart, rank * sizeof(int)),
              rank * sizeof(int));
  size_ = ArrayGetNItems(rank, lengths.data());
  const auto data = elements_.field<int32>(offsetof(ArrayType, dataoffset) - VARHDRSZ);
  if (data != 0) bitmap_ = kLengthsStart + rank * (2 * sizeof(int));
  offset_ = (data != 0 ? data : ARR_OVERHEAD_NONULLS(rank)) - VARHDRSZ;
}

// Among small elements nearly every chunk on the way is needed, and one fetch is the cheapest.
void StoredRegion::read_ahead(size_t last) {
  const size_t usual = elements_.size() / size_;
  if (usual >= 4 * SlicedValue::kChunkBytes) return;
  const size_t end = std::min(offset_ + usual * (last + 1 - next_), elements_.size());
  elements_.read_ahead(0);
  if (offset_ < end) elements_.read(offset_, end - offset_);
  elements_.read_ahead(elements_.size());  // in case the elements so far are larger than usual
}

void* StoredRegion::element(size_t i) {
  while (next_ < i) step();
  const size_t start = offset_;
  const size_t length = step();
  return length == 0 ? nullptr : std::memcpy(palloc(length), elements_.read(start, length), length);
}

// Passes an element, and returns its length, or zero for NULL.
size_t StoredRegion::step() {
  CHECK_FOR_INTERRUPTS();
  const size_t i = next_++;
  if (bitmap_ != 0 && (nulls_.field<bits8>(bitmap_ + i / 8) >> i % 8 & 1) == 0) return 0;
  const auto word = elements_.field<varattrib_4b>(offset_);
  const size_t length = VARSIZE_ANY(&word);
  offset_ += DOUBLEALIGN(length);
  return length;
}

}  // namespace ubtree
