#include "index/entry_tape.h"

namespace ubtree {
namespace {

// Calls `visit` with a zero of the field's type, and the field's offset in an entry.
template <typename Visitor>
void for_each_field(Slots slots, Visitor visit) {
  for (size_t offset = 0; offset < sizeof(Key); offset += sizeof(uint64_t)) {
    visit(uint64_t{}, offset);
  }
  for (size_t slot = 0; slot < slots.count; ++slot) {
    const size_t offset = sizeof(Key) + slot * sizeof(Coordinate);
    if (slot < slots.first_string) visit(Ordinal{}, offset);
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

// Calls `visit` with each slot of an entry that holds a string.
template <typename Visitor>
void for_each_string(const Entry& entry, Slots slots, Visitor visit) {
  for (const Coordinate& slot : std::span(entry.slots() + slots.first_string, slots.strings())) {
    if (has_ordinal(slot.mark())) visit(slot);
  }
}

void read_exactly(LogicalTape* tape, void* to, size_t bytes, size_t room) {
  if (bytes > room || LogicalTapeRead(tape, to, bytes) != bytes)
    elog(ERROR, "unexpected end of tape");
}

}  // namespace

// The strings follow the fields, each with its length as it lies in memory.
size_t EntryTape::write_chunk(const EntryArray& entries, size_t start) {
  const Slots slots = entries.shape();
  size_t count = std::min(chunk_entries(entries), entries.size() - start);
  for (size_t i = 0, bytes = 0; slots.strings() > 0 && i < count; ++i) {
    for_each_string(entries[start + i], slots,
                    [&](const Coordinate& slot) { bytes += string_of(slot).size(); });
    if (bytes >= kChunkBytes) count = i + 1;
  }
  const auto* first = reinterpret_cast<const std::byte*>(&entries[start]);
  Packed packed;
  std::byte* out = packed.data();
  for_each_field(entries.shape(), [&]<typename Field>(Field, size_t offset) {
    out = pack<Field>(first + offset, entries.stride(), count, out);
  });
  Header header{static_cast<uint32>(count), static_cast<uint32>(out - packed.data())};
  LogicalTapeWrite(tape_, &header, sizeof header);
  LogicalTapeWrite(tape_, packed.data(), header.bytes);
  for (size_t i = 0; slots.strings() > 0 && i < count; ++i) {
    for_each_string(entries[start + i], slots, [&](const Coordinate& slot) {
      LogicalTapeWrite(tape_, reinterpret_cast<void*>(slot.ordinal()),
                       sizeof(uint16) + string_of(slot).size());
    });
  }
  return count;
}

bool EntryTape::read_chunk(EntryArray& entries) {
  Header header{};
  if (LogicalTapeRead(tape_, &header, sizeof header) == 0) {
    LogicalTapeClose(tape_);
    return false;
  }
  Packed packed;
  read_exactly(tape_, packed.data(), header.bytes, packed.size());

  const size_t start = entries.size();
  entries.resize(start + header.entries);
  auto* first = reinterpret_cast<std::byte*>(&entries[start]);
  const std::byte* in = packed.data();
  for_each_field(entries.shape(), [&]<typename Field>(Field, size_t offset) {
    in = unpack<Field>(in, first + offset, entries.stride(), header.entries);
  });
  for (size_t i = start; entries.shape().strings() > 0 && i < entries.size(); ++i) {
    Entry& entry = entries[i];
    for (Coordinate& slot :
         std::span(entry.slots(), entries.slots()).subspan(entries.shape().first_string)) {
      uint16 length = 0;
      if (has_ordinal(slot.mark())) {
        read_exactly(tape_, &length, sizeof length, sizeof length);
        read_exactly(tape_, packed.data(), length, packed.size());
      }
      slot = has_ordinal(slot.mark())
                 ? entries.strings().add({reinterpret_cast<char*>(packed.data()), length})
                 : Coordinate(slot.mark());
    }
  }
  return true;
}

}  // namespace ubtree
