// curve_address, curve_point, curve_next_in, curve_next_out and curve_segments.
#include "curve_functions/arguments.h"
#include "server/query_cancel.h"

#include "curve_functions/pure/runs.h"
#include "server/context_allocator.h"
#include "server/results.h"

namespace ubtree {
namespace {

constexpr size_t kMaxSegments = 1'000'000;

class SegmentRows final : public RunSink {
 public:
  explicit SegmentRows(FunctionCallInfo fcinfo)
      : result_(fcinfo), row_context_(new_context("curve_segments row")) {}

  void add(const LongAddress& first, const LongAddress& last) override {
    in_scratch(row_context_, [&] {
      result_.add(std::array{address_datum(first), address_datum(last)});
    });
  }

  void close() { MemoryContextDelete(row_context_); }

 private:
  ResultSet result_;
  MemoryContext row_context_;
};

Datum next_address(FunctionCallInfo fcinfo, bool inside) {
  const Curve curve = read_curve(PG_GETARG_DATUM(0), PG_GETARG_DATUM(4));
  const LongAddress from = read_successor(curve, PG_GETARG_DATUM(1));
  const CellBox box = read_box(curve, PG_GETARG_DATUM(2), PG_GETARG_DATUM(3));
  const std::optional<LongAddress> next = walk_box(curve, box, [&](Walk& walk) {
    QueryCancel interrupts;
    Runs runs(walk, interrupts);
    return inside ? runs.next_in(from) : runs.next_out(from);
  });
  if (!next) PG_RETURN_NULL();
  return address_datum(*next);
}

}  // namespace

UBTREE_SQL_FUNCTION(ubtree_curve_address) {
  const Curve curve = read_curve(PG_GETARG_DATUM(0), PG_GETARG_DATUM(2));
  return address_datum(curve.address(read_cells(curve, PG_GETARG_DATUM(1), "coords")));
}

UBTREE_SQL_FUNCTION(ubtree_curve_point) {
  const Curve curve = read_curve(PG_GETARG_DATUM(0), PG_GETARG_DATUM(2));
  const LongAddress address = read_address(curve, PG_GETARG_DATUM(1));
  const Cells cells = curve.cells(address);
  for (unsigned d = 0; d < curve.dimensions(); ++d) {
    if (cells[d] <= low_bits(curve.bits(d))) continue;
    LongAddress::Digits digits;
    ereport(
        ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
        errmsg("address %s is outside the grid", address.print(digits)),
        errdetail("Its coordinate %u would be " UINT64_FORMAT ", which needs more than %u bits.",
                  d + 1, cells[d], curve.bits(d)));
  }
  return cells_datum(cells, curve.dimensions());
}

UBTREE_SQL_FUNCTION(ubtree_curve_next_in) { return next_address(fcinfo, true); }
UBTREE_SQL_FUNCTION(ubtree_curve_next_out) { return next_address(fcinfo, false); }

UBTREE_SQL_FUNCTION(ubtree_curve_segments) {
  if (PG_ARGISNULL(0) || PG_ARGISNULL(1) || PG_ARGISNULL(2) || PG_ARGISNULL(3)) {
    InitMaterializedSRF(fcinfo, 0);
    PG_RETURN_VOID();
  }
  const Curve curve = read_curve(PG_GETARG_DATUM(0), PG_GETARG_DATUM(3));
  const CellBox box = read_box(curve, PG_GETARG_DATUM(1), PG_GETARG_DATUM(2));
  const bool exact = PG_ARGISNULL(4);
  const size_t max_segments = exact ? 0 : read_max_segments(PG_GETARG_INT32(4), kMaxSegments);

  SegmentRows rows(fcinfo);
  walk_box(curve, box, [&](Walk& walk) {
    QueryCancel interrupts;
    Runs runs(walk, interrupts);
    if (!exact) {
      ContextAllocator allocator;
      runs.cover(max_segments, allocator, rows);
    } else if (curve.fewest_runs(box) <= kMaxSegments &&
               runs.count(kMaxSegments + 1) <= kMaxSegments) {
      runs.list(rows);
    } else {
      ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
              errmsg("the box has more than %zu segments", kMaxSegments),
              errhint("Pass max_segments to get a cover of fewer, longer segments."));
    }
  });
  rows.close();
  PG_RETURN_VOID();
}

}  // namespace ubtree
