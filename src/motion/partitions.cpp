// The rows of an FP-index and of a quadtree, for a table with a B-tree.
#include "motion/conversions.h"
#include "motion/stored_moving_value.h"
#include "motion/stored_window.h"

#include "motion/pure/partition.h"
#include "server/query_cancel.h"
#include "server/results.h"

namespace ubtree::motion {
namespace {

class Rows final : public VisitSink, public RunSink {
 public:
  explicit Rows(FunctionCallInfo fcinfo) : result_(fcinfo, MAT_SRF_USE_EXPECTED_DESC) {}

  void add(uint32_t bucket, const Period& stay) override {
    result_.add(std::array{UInt32GetDatum(bucket), TimestampTzGetDatum(stay.first.floor()),
                           TimestampTzGetDatum(stay.last.ceiling())});
  }

  // A result of one column takes only the first cell.
  void add(const LongAddress& first, const LongAddress& last) override {
    result_.add(std::array{UInt64GetDatum(first.word(0)), UInt64GetDatum(last.word(0))});
  }

 private:
  ResultSet result_;
};

// All of these functions take (what, low, high, how finely [, session]).

Band extent_arguments(FunctionCallInfo fcinfo) {
  const Band extent{PG_GETARG_FLOAT8(1), PG_GETARG_FLOAT8(2)};
  if (!std::isfinite(extent.low) || !std::isfinite(extent.high) || extent.low >= extent.high) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("low and high must be finite, and low must be less than high"));
  }
  return extent;
}

uint32_t fineness_argument(FunctionCallInfo fcinfo, const char* name, uint32_t most) {
  const int32 value = PG_GETARG_INT32(3);
  if (value < 1 || static_cast<uint32_t>(value) > most) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must be between 1 and %u", name, most));
  }
  return value;
}

Buckets buckets_arguments(FunctionCallInfo fcinfo) {
  return {extent_arguments(fcinfo), fineness_argument(fcinfo, "number of buckets", kMaxBuckets)};
}

Quadtree quadtree_arguments(FunctionCallInfo fcinfo) {
  const Period session = period_argument(fcinfo, 4);
  if (session.empty() || !is_finite(session.first.floor()) || !is_finite(session.last.ceiling())) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("session of a quadtree must be finite and not empty"));
  }
  return {extent_arguments(fcinfo), session, fineness_argument(fcinfo, "depth", kMaxDepth)};
}

}  // namespace

UBTREE_SQL_FUNCTION(fp_bucket) {
  PG_RETURN_UINT32(buckets_arguments(fcinfo).of(PG_GETARG_FLOAT8(0)));
}

UBTREE_SQL_FUNCTION(fp_entries) {
  Rows rows(fcinfo);
  list_visits(moving_value_of(PG_GETARG_DATUM(0)), buckets_arguments(fcinfo),
              period_argument(fcinfo, 4), rows);
  PG_RETURN_VOID();
}

UBTREE_SQL_FUNCTION(quadtree_cells) {
  Rows rows(fcinfo);
  quadtree_arguments(fcinfo).trace(moving_value_of(PG_GETARG_DATUM(0)), rows);
  PG_RETURN_VOID();
}

UBTREE_SQL_FUNCTION(quadtree_cover) {
  Rows rows(fcinfo);
  QueryCancel interrupts;
  quadtree_arguments(fcinfo).cover(window_of<1>(PG_GETARG_DATUM(0)), interrupts, rows);
  PG_RETURN_VOID();
}

}  // namespace ubtree::motion
