#include "index/entry_chunk.h"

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
std::byte* pack_field(const std::byte* first, size_t stride, size_t count, std::byte* out) {
  const std::byte* end = first + count * stride;
  Field low = load<Field>(first);
  Field high = low;
#pragma GCC unroll 4
  for (const std::byte* at = first; at < end; at += stride) {
    low = std::min(low, load<Field>(at));
    high = std::max(high, load<Field>(at));
  }
  const uint8_t width = (std::bit_width<uint64_t>(high - low) + 7) / 8;
  store(out, low);
  store(out + sizeof low, width);
  out += sizeof low + sizeof width;
  if (width == 0) return out;
  for (const std::byte* at = first; at < end; at += stride, out += width) {
    store<Field>(out, load<Field>(at) - low);
  }
  return out;
}

template <typename Field>
const std::byte* unpack_field(const std::byte* in, std::byte* first, size_t stride, size_t count) {
  const auto low = load<Field>(in);
  const auto width = load<uint8_t>(in + sizeof low);
  const uint64_t mask = low_bits(8 * width);
  in += sizeof low + sizeof width;
  if (width == 0) {
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) store(first + i * stride, low);
    return in;
  }
#pragma GCC unroll 4
  for (size_t i = 0; i < count; ++i, in += width) {
    store<Field>(first + i * stride, low + (load<Field>(in) & mask));
  }
  return in;
}

// Calls `visit` with each string of an entry as it lies in memory, with its length before it.
template <typename Visitor>
void for_each_string(const Entry& entry, Slots slots, Visitor visit) {
  for (const Coordinate& slot : std::span(entry.slots() + slots.first_string, slots.strings())) {
    if (!has_ordinal(slot.mark())) continue;
    visit(std::span(reinterpret_cast<const std::byte*>(slot.ordinal()),
                    sizeof(uint16_t) + string_of(slot).size()));
  }
}

}  // namespace

//   | count | fields | strings | a word that the last load may reach into |
size_t EntryChunk::pack(const EntryArray& entries, size_t start) {
  const Slots slots = entries.shape();
  size_t count = std::min(most_entries(entries), entries.size() - start);
  for (size_t i = 0, bytes = 0; slots.strings() > 0 && i < count; ++i) {
    for_each_string(entries[start + i], slots, [&](auto string) { bytes += string.size(); });
    if (bytes >= kBytes) count = i + 1;
  }
  const auto* first = reinterpret_cast<const std::byte*>(&entries[start]);
  store(bytes_.data(), static_cast<uint32_t>(count));
  std::byte* out = bytes_.data() + sizeof(uint32_t);
  for_each_field(slots, [&]<typename Field>(Field, size_t offset) {
    out = pack_field<Field>(first + offset, entries.stride(), count, out);
  });
  for (size_t i = 0; slots.strings() > 0 && i < count; ++i) {
    for_each_string(entries[start + i], slots,
                    [&](auto string) { out = std::ranges::copy(string, out).out; });
  }
  store(out, uint64_t{0});
  size_ = out + sizeof(uint64_t) - bytes_.data();
  return count;
}

void EntryChunk::unpack(const std::byte* bytes, EntryArray& entries) {
  const Slots slots = entries.shape();
  const size_t start = entries.size();
  const size_t count = load<uint32_t>(bytes);
  entries.resize(start + count);
  auto* first = reinterpret_cast<std::byte*>(&entries[start]);
  const std::byte* in = bytes + sizeof(uint32_t);
  for_each_field(slots, [&]<typename Field>(Field, size_t offset) {
    in = unpack_field<Field>(in, first + offset, entries.stride(), count);
  });
  for (size_t i = start; slots.strings() > 0 && i < entries.size(); ++i) {
    for (Coordinate& slot : std::span(entries[i].slots() + slots.first_string, slots.strings())) {
      if (has_ordinal(slot.mark())) {
        const std::string_view string = string_of(Coordinate(reinterpret_cast<Ordinal>(in)));
        slot = entries.strings().add(string);
        in += sizeof(uint16_t) + string.size();
      } else {
        slot = Coordinate(slot.mark());
      }
    }
  }
}

}  // namespace ubtree
