// uuid and bytea, whose bytes are their keys; and included values of any such kind.
#include "opclass/scalar.h"

namespace ubtree {

std::string_view bytes_of_varlena(Datum value) {
  const varlena* whole = PG_DETOAST_DATUM_PACKED(value);
  return {VARDATA_ANY(whole), VARSIZE_ANY_EXHDR(whole)};
}

// Some types take a least length for granted, which a damaged value may not have.
Datum varlena_of(std::string_view bytes) {
  constexpr size_t kLeastBytes = 32;
  auto* value = static_cast<varlena*>(palloc(std::max(VARHDRSZ + bytes.size(), kLeastBytes)));
  SET_VARSIZE(value, VARHDRSZ + bytes.size());
  bytes.copy(VARDATA(value), bytes.size());
  return PointerGetDatum(value);
}

namespace {

std::string_view own_bytes(const ColumnType& column, Datum value, Coordinate* slots) {
  slots[0] = Coordinate(0);
  return column.length > 0 ? std::string_view(DatumGetPointer(value), column.length)
                           : bytes_of_varlena(value);
}

Datum value_of_bytes(const ColumnType& column, const Coordinate* /*slots*/,
                     std::string_view bytes) {
  if (column.length < 0) return varlena_of(bytes);
  if (bytes.size() != static_cast<size_t>(column.length)) damaged_string(column);
  return PointerGetDatum(std::memcpy(palloc(bytes.size()), bytes.data(), bytes.size()));
}

const char* show_bytes(const ColumnType& column, std::string_view bytes) {
  if (column.length < 0) return text_of(column.input, varlena_of(bytes));
  auto* value = static_cast<char*>(palloc0(column.length));
  bytes.copy(value, column.length);
  return text_of(column.input, PointerGetDatum(value));
}

template <Oid TypeOid>
struct Bytes {
  static constexpr auto kMembers = ordered_members<TypeOid>();
  static void narrow(const ColumnType& column, const Comparison& comparison, Condition& condition) {
    narrow_scalar(kClass, column, comparison, condition);
  }
  static constexpr OperatorClass kClass{.ordered = true,
                                        .members = kMembers,
                                        .narrow = narrow,
                                        .keeping = Keeping::kKey,
                                        .encode_string = own_bytes,
                                        .decode_string = value_of_bytes,
                                        .show_string = show_bytes,
                                        .narrows = scalar_narrows};
};

const OperatorClass* bytes_class(ColumnType& column) {
  if (!column.keeps_strings) return nullptr;
  if (column.input == UUIDOID) return &Bytes<UUIDOID>::kClass;
  return column.input == BYTEAOID ? &Bytes<BYTEAOID>::kClass : nullptr;
}

const ClassFinder kBytesFinder(bytes_class);

}  // namespace

const OperatorClass kVerbatim{.members = {},
                              .keeping = Keeping::kWhole,
                              .encode_string = own_bytes,
                              .decode_string = value_of_bytes};

}  // namespace ubtree
