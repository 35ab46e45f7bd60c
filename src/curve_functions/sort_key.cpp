#include "curve_functions/sort_key.h"

#include "curve/index_curve.h"
#include "curve_functions/arguments.h"
#include "server/context_allocator.h"
#include "server/functions.h"

namespace ubtree {
namespace {

Cell cell_of_double(double value) {
  if (std::isnan(value)) return ~Cell{0};
  const auto bits = std::bit_cast<int64>(value == 0 ? 0.0 : value);
  return bits < 0 ? ~bits : ordinal_of_signed(bits);
}

Cell cell_of_numeric(Datum value) {
  return cell_of_double(DatumGetFloat8(DirectFunctionCall1(numeric_float8_no_overflow, value)));
}

Cell cell_of_interval(Datum value) {
  const Interval& span = *DatumGetIntervalP(value);
  const SignedWide microseconds =
      (SignedWide{span.month} * DAYS_PER_MONTH + span.day) * USECS_PER_DAY + span.time;
  return ordinal_of_signed(std::clamp<SignedWide>(microseconds, PG_INT64_MIN, PG_INT64_MAX));
}

// A timetz sorts by its time in UTC, which is not wrapped into one day.
Cell cell_of_timetz(Datum value) {
  const TimeTzADT& time = *DatumGetTimeTzADTP(value);
  return ordinal_of_signed(time.time + time.zone * USECS_PER_SEC);
}

Datum key_datum(unsigned dimensions, unsigned nulls, const LongAddress& address) {
  const size_t size = VARHDRSZ + (dimensions + 7) / 8 + sizeof(Cell) * dimensions;
  auto* key = static_cast<bytea*>(palloc(size));
  SET_VARSIZE(key, size);
  auto* to = reinterpret_cast<std::byte*>(VARDATA(key));
  if (dimensions > 8) *to++ = static_cast<std::byte>(nulls >> 8);
  *to++ = static_cast<std::byte>(nulls);
  for (unsigned i = dimensions; i-- > 0; to += sizeof(Cell)) store(to, pg_hton64(address.word(i)));
  return PointerGetDatum(key);
}

// What one call site keeps between rows.
class KeyMaker {
 public:
  KeyMaker(CurveKind kind, std::span<const Oid> types)
      : curve_(kind, Curve::Bytes(kFullWidths.data(), types.size())), pair_(kind, 2) {
    for (size_t d = 0; d < types.size(); ++d) {
      types_[d] = types[d];
      cell_of_[d] = key_cell_function(types[d]);
      // An untyped NULL is fine, but no other literal is.
      if (cell_of_[d] == nullptr && types[d] != UNKNOWNOID) refuse(d);
    }
  }

  unsigned dimensions() const { return curve_.dimensions(); }

  Datum key(const NullableDatum* values) const {
    Cells cells{};
    unsigned nulls = 0;
    for (unsigned d = 0; d < dimensions(); ++d) {
      if (values[d].isnull) {
        nulls |= 1U << d;
        continue;
      }
      if (cell_of_[d] == nullptr) refuse(d);
      cells[d] = cell_of_[d](values[d].value);
    }
    return key_datum(dimensions(), nulls, address(cells));
  }

 private:
  static constexpr std::array<uint8_t, kMaxDimensions> kFullWidths{64, 64, 64, 64, 64, 64, 64, 64,
                                                                   64, 64, 64, 64, 64, 64, 64, 64};

  LongAddress address(const Cells& cells) const {
    return dimensions() == 2 ? LongAddress(pair_.address(cells)) : curve_.address(cells);
  }

  [[noreturn]] void refuse(unsigned d) const {
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("argument %u has type %s, which a key cannot hold", d + 1,
                   format_type_be(types_[d])),
            errhint("Cast it to a numeric, date/time or boolean type."));
  }

  Curve curve_;
  IndexCurve pair_;  // the same for two values, and quicker
  std::array<Oid, kMaxDimensions> types_;
  std::array<CellOfValue, kMaxDimensions> cell_of_;
};

// With VARIADIC in the call, the values are the elements of one array, whose length may vary.
Datum key_of_array(FunctionCallInfo fcinfo, CurveKind kind) {
  Datum* values = nullptr;
  Oid* types = nullptr;
  bool* nulls = nullptr;
  const int count = extract_variadic_args(fcinfo, 0, false, &values, &types, &nulls);
  if (count < 0) PG_RETURN_NULL();
  const KeyMaker maker(kind, std::span(types, checked_dimensions(count)));
  std::array<NullableDatum, kMaxDimensions> elements;
  for (int d = 0; d < count; ++d) elements[d] = {values[d], nulls[d]};
  return maker.key(elements.data());
}

Datum key_of_arguments(FunctionCallInfo fcinfo, CurveKind kind) {
  FmgrInfo* call = fcinfo->flinfo;
  if (call->fn_extra == nullptr) {
    if (get_fn_expr_variadic(call)) return key_of_array(fcinfo, kind);
    std::array<Oid, kMaxDimensions> types;
    const unsigned count = checked_dimensions(PG_NARGS());
    for (unsigned d = 0; d < count; ++d) types[d] = argument_type(fcinfo, d);
    call->fn_extra =
        ContextAllocator(call->fn_mcxt).make<KeyMaker>(kind, std::span(types.data(), count));
  }
  return static_cast<const KeyMaker*>(call->fn_extra)->key(fcinfo->args);
}

}  // namespace

CellOfValue key_cell_function(Oid type) {
  switch (getBaseType(type)) {
    case BOOLOID:
      return [](Datum value) { return ordinal_of_signed(DatumGetBool(value) ? 1 : 0); };
    case INT2OID:
      return [](Datum value) { return ordinal_of_signed(DatumGetInt16(value)); };
    case INT4OID:
    case DATEOID:
      return [](Datum value) { return ordinal_of_signed(DatumGetInt32(value)); };
    case INT8OID:
    case TIMEOID:
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
      return [](Datum value) { return ordinal_of_signed(DatumGetInt64(value)); };
    case FLOAT4OID:
      return [](Datum value) { return cell_of_double(DatumGetFloat4(value)); };
    case FLOAT8OID:
      return [](Datum value) { return cell_of_double(DatumGetFloat8(value)); };
    case NUMERICOID:
      return cell_of_numeric;
    case INTERVALOID:
      return cell_of_interval;
    case TIMETZOID:
      return cell_of_timetz;
    default:
      return nullptr;
  }
}

PairKey PairKey::of(Datum key) {
  const bytea* packed = DatumGetByteaPP(key);
  if (VARSIZE_ANY_EXHDR(packed) != 1 + sizeof(Address)) {
    ereport(ERROR, errcode(ERRCODE_INDEX_CORRUPTED),
            errmsg("index entry is not a key of two values"));
  }
  const auto* bytes = reinterpret_cast<const std::byte*>(VARDATA_ANY(packed));
  return {
      static_cast<unsigned>(bytes[0]),
      {pg_ntoh64(load<uint64>(bytes + 1)), pg_ntoh64(load<uint64>(bytes + 1 + sizeof(uint64)))}};
}

Datum PairKey::datum() const { return key_datum(2, nulls, LongAddress(address)); }

UBTREE_SQL_FUNCTION(ubtree_z_key) { return key_of_arguments(fcinfo, CurveKind::kZ); }
UBTREE_SQL_FUNCTION(ubtree_hilbert_key) { return key_of_arguments(fcinfo, CurveKind::kHilbert); }

}  // namespace ubtree
