// Also the functions that index expressions and hand-written queries call: ri_fork, ri_lower,
// ri_upper, ri_left_nodes and ri_right_nodes.
#include "ri_tree/interval.h"

#include "server/context_allocator.h"
#include "server/functions.h"

namespace ubtree {
namespace {

constexpr SignedWide kBeyondAllTicks = SignedWide{1} << 64;

const BoundType& type_of_first_argument(FunctionCallInfo fcinfo) {
  FmgrInfo* call = fcinfo->flinfo;
  if (call->fn_extra == nullptr) {
    const BoundType type = BoundType::of(argument_type(fcinfo, 0));
    call->fn_extra = ContextAllocator(call->fn_mcxt).make<BoundType>(type);
  }
  return *static_cast<const BoundType*>(call->fn_extra);
}

Datum bound_tick(FunctionCallInfo fcinfo, bool upper) {
  const BoundType& type = type_of_first_argument(fcinfo);
  const NullableDatum argument = fcinfo->args[0];
  const std::optional<RiInterval> interval =
      type.is_range() ? type.of_range(argument) : type.between(argument, argument);
  if (!interval) PG_RETURN_NULL();
  PG_RETURN_INT64(upper ? interval->upper_tick() : interval->lower_tick());
}

Datum path_datum(const RiPath& path) {
  ArrayBuildState* nodes = initArrayResult(INT8OID, CurrentMemoryContext, false);
  for (const RiNode node : path.nodes()) {
    accumArrayResult(nodes, Int64GetDatum(node), false, INT8OID, CurrentMemoryContext);
  }
  return makeArrayResult(nodes, CurrentMemoryContext);
}

}  // namespace

RiNode RiInterval::fork() const {
  if (endless) return kEndlessNode;
  return fork_node(std::min(lower_tick(), upper_tick()), std::max(lower_tick(), upper_tick()));
}

std::optional<BoundType> BoundType::find(Oid type) {
  switch (const Oid base = getBaseType(type)) {
    case INT2OID:
    case INT4OID:
    case INT8OID:
    case DATEOID:
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
      return BoundType(base, nullptr);
    case INT4RANGEOID:
    case INT8RANGEOID:
    case DATERANGEOID:
    case TSRANGEOID:
    case TSTZRANGEOID:
      return BoundType(get_range_subtype(base), lookup_type_cache(base, TYPECACHE_RANGE_INFO));
    default:
      return std::nullopt;
  }
}

BoundType BoundType::of(Oid type) {
  if (const std::optional<BoundType> found = find(type)) return *found;
  ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
          errmsg("an RI-tree cannot hold bounds of type %s", format_type_be(type)),
          errhint("Use integers, dates, timestamps, or their built-in range types."));
}

int64 BoundType::tick(Datum value) const {
  switch (element_) {
    case INT2OID:
      return DatumGetInt16(value);
    case INT4OID:
      return DatumGetInt32(value);
    case DATEOID: {
      const DateADT day = DatumGetDateADT(value);
      if (DATE_NOT_FINITE(day)) return DATE_IS_NOEND(day) ? kGreatestNode : kLeastNode;
      return day;
    }
    default:
      return DatumGetInt64(value);
  }
}

SignedWide BoundType::lower(NullableDatum bound) const {
  return bound.isnull ? -kBeyondAllTicks : tick(bound.value);
}

SignedWide BoundType::upper(NullableDatum bound) const {
  return bound.isnull ? kBeyondAllTicks : tick(bound.value);
}

bool BoundType::is_endless(NullableDatum upper) const {
  return upper.isnull || (family() != INT8OID && tick(upper.value) == kGreatestNode);
}

RiInterval BoundType::between(NullableDatum lower, NullableDatum upper) const {
  const RiInterval interval{this->lower(lower), this->upper(upper), is_endless(upper)};
  if (interval.lower > interval.upper) {
    ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
            errmsg("lower bound of an interval must be less than or equal to its upper bound"));
  }
  return interval;
}

std::optional<RiInterval> BoundType::of_range(NullableDatum range) const {
  if (range.isnull) return std::nullopt;
  RangeBound start;
  RangeBound end;
  bool empty = false;
  range_deserialize(range_, DatumGetRangeTypeP(range.value), &start, &end, &empty);
  if (empty) return std::nullopt;
  RiInterval interval = between({start.val, start.infinite}, {end.val, end.infinite});
  if (!start.inclusive) ++interval.lower;
  if (!end.inclusive) --interval.upper;
  return interval;
}

UBTREE_SQL_FUNCTION(ubtree_ri_fork) {
  PG_RETURN_INT64(type_of_first_argument(fcinfo).between(fcinfo->args[0], fcinfo->args[1]).fork());
}

UBTREE_SQL_FUNCTION(ubtree_ri_fork_range) {
  const std::optional<RiInterval> interval =
      type_of_first_argument(fcinfo).of_range(fcinfo->args[0]);
  if (!interval) PG_RETURN_NULL();
  PG_RETURN_INT64(interval->fork());
}

UBTREE_SQL_FUNCTION(ubtree_ri_lower) { return bound_tick(fcinfo, false); }
UBTREE_SQL_FUNCTION(ubtree_ri_upper) { return bound_tick(fcinfo, true); }

UBTREE_SQL_FUNCTION(ubtree_ri_left_nodes) {
  return path_datum(RiPath::left_of(PG_GETARG_INT64(0), PG_GETARG_INT64(1)));
}

UBTREE_SQL_FUNCTION(ubtree_ri_right_nodes) {
  return path_datum(RiPath::right_of(PG_GETARG_INT64(0), PG_GETARG_INT64(1)));
}

}  // namespace ubtree
