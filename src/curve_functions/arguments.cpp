#include "curve_functions/arguments.h"

namespace ubtree {
namespace {

constexpr std::array<std::pair<const char*, CurveKind>, 6> kCurveNames{{
    {"z", CurveKind::kZ},
    {"hilbert", CurveKind::kHilbert},
    {"gray", CurveKind::kGray},
    {"compound", CurveKind::kCompound},
    {"snake", CurveKind::kSnake},
    {"zigzag", CurveKind::kZigzag},
}};

template <typename Element>
std::span<const Element> read_list(Datum datum, const char* name) {
  ArrayType* array = DatumGetArrayTypeP(datum);
  if (ARR_NDIM(array) > 1) {
    ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
            errmsg("%s must be a one-dimensional array", name));
  }
  const unsigned count = checked_dimensions(ARR_NDIM(array) == 0 ? 0 : ARR_DIMS(array)[0]);
  if (array_contains_nulls(array)) {
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
            errmsg("%s must not contain nulls", name));
  }
  return {reinterpret_cast<const Element*>(ARR_DATA_PTR(array)), count};
}

[[noreturn]] void bad_pattern(const char* pattern, const char* detail) {
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("invalid pattern of interleaving \"%s\"", pattern),
          errdetail_internal("%s", detail));
}

Curve read_pattern(const char* text, Curve::Bytes bits) {
  std::array<uint8_t, kLongAddressBits> pattern;
  std::array<unsigned, kMaxDimensions> uses{};
  size_t length = 0;
  for (const char* at = text;; ++at) {
    char* end = nullptr;
    const long number = strtol(at, &end, 10);
    const bool found = end != at;
    for (at = end; scanner_isspace(*at);) ++at;
    if (!found || (*at != ',' && *at != '\0')) {
      bad_pattern(text, "A pattern is a list of dimension numbers, separated by commas.");
    }
    if (number < 1 || number > std::ssize(bits)) {
      bad_pattern(text, psprintf("Dimensions are numbered from 1 to %zu.", bits.size()));
    }
    if (++uses[number - 1] > bits[number - 1]) {
      bad_pattern(text, psprintf("Dimension %ld is named more often than it has bits.", number));
    }
    pattern[length++] = number - 1;
    if (*at == '\0') break;
  }
  for (size_t d = 0; d < bits.size(); ++d) {
    if (uses[d] == 0) bad_pattern(text, psprintf("Dimension %zu is missing.", d + 1));
  }
  return {Curve::Bytes(pattern.data(), length), bits};
}

LongAddress parse_address(const Curve& curve, const char* text) {
  const std::optional<LongAddress> address = LongAddress::parse(text);
  if (address && address->width() <= curve.address_bits()) return *address;
  LongAddress::Digits digits;
  ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
          errmsg("address %s is not a whole number from 0 to %s", text,
                 LongAddress().with_low_bits_set(curve.address_bits()).print(digits)));
}

}  // namespace

unsigned checked_dimensions(int64 count) {
  if (count < 1 || count > kMaxDimensions) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("number of dimensions must be from 1 to %u, not " INT64_FORMAT, kMaxDimensions,
                   count));
  }
  return count;
}

void coordinate_out_of_range(int64 value, unsigned dimension, unsigned bits) {
  ereport(
      ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
      errmsg("coordinate %u is " INT64_FORMAT ", but must be from 0 to " UINT64_FORMAT " (%u bits)",
             dimension + 1, value, low_bits(bits), bits));
}

std::span<const int64> read_coordinates(Datum array, const char* name) {
  return read_list<int64>(array, name);
}

Curve read_curve(Datum name, Datum bits) {
  std::array<uint8_t, kMaxDimensions> widths;
  size_t dimensions = 0;
  for (const int32 width : read_list<int32>(bits, "bits")) {
    if (width < 1 || width > static_cast<int32>(kBigintBits)) {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("dimension %zu must have from 1 to %u bits, not %d", dimensions + 1,
                     kBigintBits, width));
    }
    widths[dimensions++] = width;
  }

  const Curve::Bytes used(widths.data(), dimensions);
  const char* spelling = TextDatumGetCString(name);
  if (pg_strcasecmp(spelling, "hilbert_scaled") == 0) return Curve::scaled_hilbert(used);
  for (const auto& [known, kind] : kCurveNames) {
    if (pg_strcasecmp(spelling, known) != 0) continue;
    if (kind == CurveKind::kZigzag && dimensions != 2) {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("the zigzag curve has two dimensions, not %zu", dimensions));
    }
    return {kind, used};
  }
  if (strpbrk(spelling, "0123456789") == nullptr) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unrecognized curve \"%s\"", spelling),
            errhint("Use z, hilbert, hilbert_scaled, gray, compound, snake, zigzag, or a pattern "
                    "such as 2,2,1."));
  }
  return read_pattern(spelling, used);
}

Cells read_cells(const Curve& curve, Datum array, const char* name) {
  const std::span<const int64> values = read_coordinates(array, name);
  if (values.size() != curve.dimensions()) {
    ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
            errmsg("%s and bits must have the same length, not %zu and %u", name, values.size(),
                   curve.dimensions()));
  }
  Cells cells{};
  for (unsigned d = 0; d < values.size(); ++d) cells[d] = checked_cell(values[d], d, curve.bits(d));
  return cells;
}

CellBox read_box(const Curve& curve, Datum low, Datum high) {
  const CellBox box{read_cells(curve, low, "low"), read_cells(curve, high, "high")};
  for (unsigned d = 0; d < curve.dimensions(); ++d) {
    if (box.low[d] <= box.high[d]) continue;
    ereport(
        ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
        errmsg("in dimension %u, low (" UINT64_FORMAT ") is greater than high (" UINT64_FORMAT ")",
               d + 1, box.low[d], box.high[d]));
  }
  return box;
}

LongAddress read_address(const Curve& curve, Datum numeric) {
  return parse_address(curve, numeric_normalize(DatumGetNumeric(numeric)));
}

LongAddress read_successor(const Curve& curve, Datum numeric) {
  const char* text = numeric_normalize(DatumGetNumeric(numeric));
  return strcmp(text, "-1") == 0 ? LongAddress() : parse_address(curve, text).successor();
}

size_t read_max_segments(int32 count, size_t most) {
  if (count < 1) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("max_segments must be at least 1, not %d", count));
  }
  return std::min<size_t>(count, most);
}

Datum address_datum(const LongAddress& address) {
  if (address.width() <= kBigintBits) return NumericGetDatum(int64_to_numeric(address.word(0)));
  LongAddress::Digits digits;
  return DirectFunctionCall3(numeric_in, CStringGetDatum(address.print(digits)),
                             ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
}

Datum cells_datum(const Cells& cells, unsigned dimensions) {
  std::array<Datum, kMaxDimensions> elements;
  for (unsigned d = 0; d < dimensions; ++d) elements[d] = Int64GetDatum(cells[d]);
  return PointerGetDatum(
      construct_array(elements.data(), dimensions, INT8OID, sizeof(int64), true, TYPALIGN_DOUBLE));
}

}  // namespace ubtree
