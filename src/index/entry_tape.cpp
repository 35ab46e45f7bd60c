#include "index/entry_tape.h"

namespace ubtree {
namespace {

// Calls `visit` with a zero of the field's type, and the field's offset in an entry.
template <typename Visitor>
void for_each_field(unsigned slots, Visitor visit) {
  for (size_t offset = 0; offset < sizeof(Key); offset += sizeof(uint64_t)) {
    visit(uint64_t{}, offset);
  }
  for (size_t slot = 0; slot < slots; ++slot) {
    const size_t offset = sizeof(Key) + slot * sizeof(Coordinate);
    visit(Ordinal{}, offset);
    visit(uint8_t{}, offset + sizeof(Ordinal));
  }
}

template <typename Field>
std::byte* pack(const std::byte* first, size_t stride, size_t count, std::byte* out) {
  const std::byte* end = first + count * stride;
  Field low = load<Field>(first);
  Field high = low;
  for (const std::byte* at = first; at < end; at += stride) {
    low = std::min(low, load<Field>(at));
    high = std::max(high, load<Field>(at));
  }
  const uint8_t width = (std::bit_width<uint64_t>(high - low) + 7) / 8;
  store(out, low);
  store(out + sizeof low, width);
  out += sizeof low + sizeof width;
  for (const std::byte* at = first; width > 0 && at < end; at += stride, out += width) {
    store<Field>(out, load<Field>(at) - low);
  }
  return out;
}

template <typename Field>
const std::byte* unpack(const std::byte* in, std::byte* first, size_t stride, size_t count) {
  const auto low = load<Field>(in);
  const auto width = load<uint8_t>(in + sizeof low);
  const uint64_t mask = low_bits(8 * width);
  in += sizeof low + sizeof width;
  for (std::byte* at = first; at < first + count * stride; at += stride, in += width) {
    store<Field>(at, low + (load<Field>(in) & mask));
  }
  return in;
}

}  // namespace

void EntryTape::write_chunk(const EntryArray& entries, size_t start) {
  const size_t count = std::min(chunk_entries(entries), entries.size() - start);
  const auto* first = reinterpret_cast<const std::byte*>(&entries[start]);
  Packed packed;
  std::byte* out = packed.data();
  for_each_field(entries.slots(), [&]<typename Field>(Field, size_t offset) {
    out = pack<Field>(first + offset, entries.stride(), count, out);
  });
  Header header{static_cast<uint32>(count), static_cast<uint32>(out - packed.data())};
  LogicalTapeWrite(tape_, &header, sizeof header);
  LogicalTapeWrite(tape_, packed.data(), header.bytes);
}

bool EntryTape::read_chunk(EntryArray& entries) {
  Header header{};
  if (LogicalTapeRead(tape_, &header, sizeof header) == 0) {
    LogicalTapeClose(tape_);
    return false;
  }
  Packed packed;
  if (header.bytes > packed.size() ||
      LogicalTapeRead(tape_, packed.data(), header.bytes) != header.bytes) {
    elog(ERROR, "unexpected end of tape");
  }
  const size_t start = entries.size();
  entries.resize(start + header.entries);
  auto* first = reinterpret_cast<std::byte*>(&entries[start]);
  const std::byte* in = packed.data();
  for_each_field(entries.slots(), [&]<typename Field>(Field, size_t offset) {
    in = unpack<Field>(in, first + offset, entries.stride(), header.entries);
  });
  return true;
}

}  // namespace ubtree
