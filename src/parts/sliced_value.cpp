#include "parts/sliced_value.h"

#include "types/stored.h"

namespace ubtree {
namespace {

// Enough to make the cost of starting a fetch small, and little for a reader that stops early.
constexpr size_t kReadAheadBytes = 32 * SlicedValue::kChunkBytes;

}  // namespace

bool can_be_sliced(Datum datum) {
  const auto* value = reinterpret_cast<varlena*>(DatumGetPointer(datum));
  if (!VARATT_IS_EXTERNAL_ONDISK(value)) return false;
  varatt_external pointer;
  std::memcpy(&pointer, VARDATA_EXTERNAL(value), sizeof pointer);
  return VARATT_EXTERNAL_GET_EXTSIZE(pointer) + VARHDRSZ == static_cast<uint32>(pointer.va_rawsize);
}

SlicedValue::SlicedValue(Datum datum, const char* type)
    : datum_(datum), type_(type), size_(toast_raw_datum_size(datum) - VARHDRSZ) {
  if (can_be_sliced(datum)) return;
  auto* value = reinterpret_cast<varlena*>(DatumGetPointer(datum));
  varlena* whole = pg_detoast_datum_packed(value);
  head_ = {whole == value ? nullptr : whole, 0, bytes_of(whole)};
}

void SlicedValue::Slice::release() {
  if (copy != nullptr) pfree(copy);
  *this = {};
}

void SlicedValue::close() {
  head_.release();
  recent_.release();
}

// Whole chunks cost no more than parts of them.
SlicedValue::Slice SlicedValue::fetch(size_t start, size_t end) const {
  start -= start % kChunkBytes;
  end = std::min(round_up(end, kChunkBytes), size_);
  varlena* copy = PG_DETOAST_DATUM_SLICE(datum_, start, end - start);
  return {copy, start, bytes_of(copy)};
}

std::span<const std::byte> SlicedValue::head() {
  if (head_.bytes.empty()) head_ = fetch(0, kChunkBytes);
  return head_.bytes;
}

const std::byte* SlicedValue::read(size_t offset, size_t length) {
  const size_t end = offset + length;
  if (head_.holds(offset, end)) return head_.bytes.data() + offset;
  if (!recent_.holds(offset, end)) {
    if (end > size_ || end < offset) report_damaged(type_);
    recent_.release();
    recent_ = fetch(offset, std::max(end, std::min(wanted_end_, offset + kReadAheadBytes)));
  }
  return recent_.bytes.data() + (offset - recent_.offset);
}

}  // namespace ubtree
