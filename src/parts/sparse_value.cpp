#include "parts/sparse_value.h"

#include "parts/sliced_value.h"
#include "types/stored.h"

namespace ubtree {
namespace {

constexpr size_t kChunkBytes = SlicedValue::kChunkBytes;

size_t chunks_in(size_t bytes) { return (bytes + kChunkBytes - 1) / kChunkBytes; }

}  // namespace

SparseValue::SparseValue(Datum datum, const char* type)
    : datum_(datum), type_(type), size_(toast_raw_datum_size(datum) - VARHDRSZ) {
  if (can_be_sliced(datum)) {
    bytes_ = static_cast<std::byte*>(palloc(size_));
    chunks_ = static_cast<Chunk*>(palloc0(chunks_in(size_)));
  } else {
    varlena* whole = PG_DETOAST_DATUM_PACKED(datum);
    bytes_ = reinterpret_cast<std::byte*>(VARDATA_ANY(whole));
  }
}

void SparseValue::want(size_t start, size_t end) {
  end = std::min(end, size_);
  if (chunks_ == nullptr || start >= end) return;
  for (size_t i = start / kChunkBytes; i < chunks_in(end); ++i) {
    if (chunks_[i] != Chunk::kAbsent) continue;
    chunks_[i] = Chunk::kWanted;
    first_wanted_ = std::min(first_wanted_, i);
    end_wanted_ = std::max(end_wanted_, i + 1);
  }
}

template <typename Use>
void SparseValue::each_stretch(Use use) const {
  size_t first = first_wanted_;
  size_t end = first;
  for (size_t i = first; i < end_wanted_; ++i) {
    if (chunks_[i] != Chunk::kWanted) continue;
    if ((i - end) * kChunkBytes >= kFetchBytes) {
      use(std::exchange(first, i) * kChunkBytes, end * kChunkBytes);
    }
    end = i + 1;
  }
  if (first < end) use(first * kChunkBytes, std::min(end * kChunkBytes, size_));
}

// If a later round could not afford to fetch all the rest, this one takes it along.
void SparseValue::fetch() {
  if (end_wanted_ == 0) return;
  const size_t rest = std::min(end_wanted_ * kChunkBytes, size_);
  size_t worst = spent_ + kFetchBytes + size_ - rest;
  each_stretch([&](size_t start, size_t end) { worst += kFetchBytes + end - start; });
  if (worst > kFetchBytes + size_ + size_ / 5) want(rest, size_);
  fetch_last();
}

void SparseValue::fetch_last() {
  each_stretch([&](size_t start, size_t end) {
    CHECK_FOR_INTERRUPTS();
    varlena* slice = PG_DETOAST_DATUM_SLICE(datum_, start, end - start);
    std::ranges::copy(bytes_of(slice), bytes_ + start);
    pfree(slice);
    std::fill(chunks_ + start / kChunkBytes, chunks_ + chunks_in(end), Chunk::kHeld);
    spent_ += kFetchBytes + end - start;
  });
  first_wanted_ = SIZE_MAX;
  end_wanted_ = 0;
}

const std::byte* SparseValue::read(size_t offset, size_t length, size_t ahead) {
  const size_t end = offset + length;
  if (end > size_ || end < offset) report_damaged(type_);
  if (chunks_ != nullptr && std::any_of(chunks_ + offset / kChunkBytes, chunks_ + chunks_in(end),
                                        [](Chunk chunk) { return chunk != Chunk::kHeld; })) {
    want(offset, std::max(end, ahead));
    fetch();
  }
  return bytes_ + offset;
}

}  // namespace ubtree
