// bit and varbit. They sort by their bytes, and then by their length. So does a key:
//
//   | the bytes, with 0xFF after each zero | 0 | how many bits of the last byte count |
#include "opclass/scalar.h"

namespace ubtree {
namespace {

struct BitString {
  static constexpr char kAfterZero = '\xFF';

  static std::string_view encode_string(const ColumnType& /*column*/, Datum value,
                                        Coordinate* /*slots*/) {
    VarBit* bits = DatumGetVarBitP(value);
    auto* key = static_cast<char*>(palloc(2 * VARBITBYTES(bits) + 2));
    size_t length = 0;
    for (const bits8 byte : std::span(VARBITS(bits), VARBITBYTES(bits))) {
      key[length++] = static_cast<char>(byte);
      if (byte == 0) key[length++] = kAfterZero;
    }
    key[length++] = 0;
    key[length++] = static_cast<char>(BITS_PER_BYTE - VARBITPAD(bits));
    return {key, length};
  }

  static Datum decode_string(const ColumnType& /*column*/, const Coordinate* /*slots*/,
                             std::string_view key) {
    auto* bits = static_cast<VarBit*>(palloc(VARBITTOTALLEN(BITS_PER_BYTE * key.size())));
    int bytes = 0;
    int unused = 0;
    for (size_t at = 0; at < key.size(); ++at) {
      const char byte = key[at];
      if (byte == 0 && ++at < key.size() && key[at] != kAfterZero) {
        unused = BITS_PER_BYTE - std::clamp<int>(key[at], 1, BITS_PER_BYTE);
        break;
      }
      VARBITS(bits)[bytes++] = byte;
    }
    if (bytes > 0) VARBITS(bits)[bytes - 1] &= BITMASK << unused;
    VARBITLEN(bits) = std::max(0, BITS_PER_BYTE * bytes - unused);
    SET_VARSIZE(bits, VARBITTOTALLEN(VARBITLEN(bits)));
    return PointerGetDatum(bits);
  }
};

const OperatorClass* bit_string_class(ColumnType& column) {
  if (!column.keeps_strings) return nullptr;
  if (column.input == BITOID) return &KeyClass<BitString, BITOID>::kClass;
  return column.input == VARBITOID ? &KeyClass<BitString, VARBITOID>::kClass : nullptr;
}

const ClassFinder kBitStringFinder(bit_string_class);

}  // namespace
}  // namespace ubtree
