// z_address, hilbert_address and their inverses: addresses that fit a bigint.
#include "curve_functions/arguments.h"

#include "curve/hilbert_curve.h"
#include "curve/z_curve.h"

namespace ubtree {
namespace {

// Setting up a curve takes longer than finding an address on it.
template <typename CurveType>
const CurveType& bigint_curve(unsigned dimensions) {
  static constinit std::array<std::optional<CurveType>, kMaxDimensions> curves{};
  std::optional<CurveType>& curve = curves[dimensions - 1];
  return curve ? *curve : curve.emplace(dimensions, kBigintBits / dimensions);
}

template <typename CurveType>
Datum address_of_array(FunctionCallInfo fcinfo) {
  const std::span<const int64> values = read_coordinates(PG_GETARG_DATUM(0), "coords");
  const auto& curve = bigint_curve<CurveType>(values.size());
  Cells cells{};
  for (unsigned d = 0; d < values.size(); ++d) cells[d] = checked_cell(values[d], d, curve.bits());
  PG_RETURN_INT64(curve.address(cells).low);
}

template <typename CurveType, unsigned Dimensions>
Datum address_of_arguments(FunctionCallInfo fcinfo) {
  constexpr unsigned kBits = kBigintBits / Dimensions;
  const auto& curve = bigint_curve<CurveType>(Dimensions);
  Cells cells;
  for (unsigned d = 0; d < Dimensions; ++d) cells[d] = checked_cell(PG_GETARG_INT64(d), d, kBits);
  PG_RETURN_INT64(curve.address(cells).low);
}

template <typename CurveType>
Datum point_of(FunctionCallInfo fcinfo) {
  const int64 address = PG_GETARG_INT64(0);
  const unsigned dimensions = checked_dimensions(PG_GETARG_INT32(1));
  const auto& curve = bigint_curve<CurveType>(dimensions);
  if (static_cast<uint64>(address) > curve.last().low) {
    ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
            errmsg("address is " INT64_FORMAT ", but must be from 0 to " UINT64_FORMAT, address,
                   curve.last().low));
  }
  return cells_datum(curve.cells(Address::of(address)), dimensions);
}

}  // namespace

UBTREE_SQL_FUNCTION(ubtree_z_address) { return address_of_array<ZCurve>(fcinfo); }
UBTREE_SQL_FUNCTION(ubtree_z_address_2) { return address_of_arguments<ZCurve, 2>(fcinfo); }
UBTREE_SQL_FUNCTION(ubtree_z_address_3) { return address_of_arguments<ZCurve, 3>(fcinfo); }
UBTREE_SQL_FUNCTION(ubtree_z_point) { return point_of<ZCurve>(fcinfo); }

UBTREE_SQL_FUNCTION(ubtree_hilbert_address) { return address_of_array<HilbertCurve>(fcinfo); }
UBTREE_SQL_FUNCTION(ubtree_hilbert_address_2) {
  return address_of_arguments<HilbertCurve, 2>(fcinfo);
}
UBTREE_SQL_FUNCTION(ubtree_hilbert_address_3) {
  return address_of_arguments<HilbertCurve, 3>(fcinfo);
}
UBTREE_SQL_FUNCTION(ubtree_hilbert_point) { return point_of<HilbertCurve>(fcinfo); }

}  // namespace ubtree
