#include "opclass/distances.h"

#include "opclass/builtin.h"
#include "server/context_allocator.h"

namespace ubtree {
namespace {

// What the operator |-| needs for one type.
struct Gauge {
  ColumnType column;
  const OperatorClass* scalar;
  double unit;
};

const Gauge& gauge_of(FmgrInfo& function) {
  if (function.fn_extra == nullptr) {
    Oid* types = nullptr;
    int count = 0;
    get_func_signature(function.fn_oid, &types, &count);
    ColumnType column{};
    column.input = column.type = types[0];
    column.keeps_strings = true;
    const OperatorClass* scalar = ClassFinder::find(column);
    if (scalar == nullptr || scalar->distance == nullptr) {
      elog(ERROR, "type %s has no distance", format_type_be(types[0]));
    }
    const bool in_seconds = types[0] == TIMEOID || types[0] == TIMESTAMPOID ||
                            types[0] == TIMESTAMPTZOID || types[0] == INTERVALOID;
    function.fn_extra = ContextAllocator(function.fn_mcxt)
                            .make<Gauge>(Gauge{column, scalar, in_seconds ? USECS_PER_SEC : 1.0});
  }
  return *static_cast<const Gauge*>(function.fn_extra);
}

}  // namespace

Distance distance_between(const Steps& a, const Steps& b) {
  if (!a || !b) return {HUGE_VAL, 0};
  const SignedWide apart = *a < *b ? *b - *a : *a - *b;
  const auto rounded = static_cast<double>(apart);
  return {rounded, static_cast<int64>(apart - static_cast<SignedWide>(rounded))};
}

// The operator asks the class, so the two cannot disagree.
UBTREE_SQL_FUNCTION(ubtree_distance) {
  const auto& [column, scalar, unit] = gauge_of(*fcinfo->flinfo);
  Coordinate slot;
  std::string_view string;
  if (scalar->encode_string != nullptr) {
    string = scalar->encode_string(column, PG_GETARG_DATUM(0), &slot);
  } else {
    scalar->encode(column, PG_GETARG_DATUM(0), &slot);
  }
  PG_RETURN_FLOAT8(scalar->distance(&slot, string, PG_GETARG_DATUM(1)).rounded / unit);
}

}  // namespace ubtree
