// parts_of: some components of a value, without reading the others where that can be avoided.
#include "types/ranges.h"
#include "types/shapes.h"
#include "types/stored.h"
#include "types/stored_multirange.h"
#include "types/trajectory.h"

namespace ubtree {
namespace {

// Calls `use` with the first and the last number of each range in the second argument, counted from
// 0. As in a slice of an array, numbers that do not exist are ignored.
template <typename Use>
void each_run(FunctionCallInfo fcinfo, size_t components, Use use) {
  const RangeReader runs(PG_GETARG_DATUM(1), true);
  const auto count = static_cast<int64>(components);
  for (size_t i = 0; i < runs.size(); ++i) {
    CHECK_FOR_INTERRUPTS();
    // A range of integers includes its lower bound and not its upper one.
    const auto [lower, upper] = runs[i];
    const int64 first = lower.infinite ? 1 : std::max(DatumGetInt32(lower.val), 1);
    const int64 last =
        upper.infinite ? count : std::min(int64{DatumGetInt32(upper.val)} - 1, count);
    if (first <= last) use(static_cast<size_t>(first - 1), static_cast<size_t>(last - 1));
  }
}

// The array that a function returns.
class ResultArray {
 public:
  explicit ResultArray(FunctionCallInfo fcinfo)
      : type_(get_element_type(get_func_rettype(fcinfo->flinfo->fn_oid))),
        state_(initArrayResult(type_, CurrentMemoryContext, false)) {}

  // Frees the element. A null pointer stands for NULL.
  void add(void* element) {
    accumArrayResult(state_, PointerGetDatum(element), element == nullptr, type_,
                     CurrentMemoryContext);
    if (element != nullptr) pfree(element);
  }

  Datum finish() { return makeArrayResult(state_, CurrentMemoryContext); }

 private:
  Oid type_;
  ArrayBuildState* state_;
};

constexpr size_t kPointsStart = offsetof(PATH, p) - VARHDRSZ;

// An open path through `count` of the stored one's points, from `first` on and round to its start.
PATH* copy_points(SlicedValue& stored, size_t points, size_t first, size_t count) {
  const size_t bytes = offsetof(PATH, p) + count * sizeof(Point);
  auto* path = static_cast<PATH*>(palloc0(bytes));
  SET_VARSIZE(path, bytes);
  path->npts = static_cast<int32>(count);
  stored.read_ahead(kPointsStart + std::min(first + count, points) * sizeof(Point));
  for (size_t i = 0; i < count; ++i) {
    CHECK_FOR_INTERRUPTS();
    path->p[i] = stored.field<Point>(kPointsStart + (first + i) % points * sizeof(Point));
  }
  return path;
}

// Walks along a stored polygon[]. An array has no directory, so the way to an element leads over
// the length words of all before it.
class StoredRegion {
 public:
  explicit StoredRegion(Datum datum) : elements_(datum, "polygon[]"), nulls_(elements_) {
    elements_.head();
    nulls_ = elements_.another();
    const int rank = elements_.field<int>(offsetof(ArrayType, ndim) - VARHDRSZ);
    if (rank < 0 || rank > MAXDIM) report_damaged("polygon[]");
    std::array<int, MAXDIM> lengths{};
    std::memcpy(lengths.data(), elements_.read(kLengthsStart, rank * sizeof(int)),
                rank * sizeof(int));
    size_ = ArrayGetNItems(rank, lengths.data());
    const auto data = elements_.field<int32>(offsetof(ArrayType, dataoffset) - VARHDRSZ);
    if (data != 0) bitmap_ = kLengthsStart + rank * (2 * sizeof(int));
    offset_ = (data != 0 ? data : ARR_OVERHEAD_NONULLS(rank)) - VARHDRSZ;
  }

  size_t size() const { return size_; }

  // Among small elements nearly every chunk on the way is needed, and is cheaper fetched with
  // others.
  void read_ahead(size_t last) {
    const size_t usual = elements_.size() / size_;
    if (usual < 4 * SlicedValue::kChunkBytes) elements_.read_ahead(usual * (last + 1));
  }

  // A copy, or null for NULL. Requires that `i` ascends from call to call.
  void* element(size_t i) {
    while (next_ < i) step();
    const size_t start = offset_;
    const size_t length = step();
    return length == 0 ? nullptr
                       : std::memcpy(palloc(length), elements_.read(start, length), length);
  }

 private:
  static constexpr size_t kLengthsStart = sizeof(ArrayType) - VARHDRSZ;

  // Passes an element, and returns its length, or zero for NULL.
  size_t step() {
    CHECK_FOR_INTERRUPTS();
    const size_t i = next_++;
    if (bitmap_ != 0 && (nulls_.field<bits8>(bitmap_ + i / 8) >> i % 8 & 1) == 0) return 0;
    const auto word = elements_.field<varattrib_4b>(offset_);
    const size_t length = VARSIZE_ANY(&word);
    offset_ += DOUBLEALIGN(length);
    return length;
  }

  SlicedValue elements_;
  SlicedValue nulls_;
  size_t size_;
  size_t bitmap_ = 0;  // where it starts, if there is one
  size_t next_ = 0;
  size_t offset_;  // of the next element
};

}  // namespace

UBTREE_SQL_FUNCTION(multirange_parts) {
  const Oid type = getBaseType(get_fn_expr_argtype(fcinfo->flinfo, 0));
  TypeCacheEntry* range_type = multirange_get_typcache(fcinfo, type)->rngtype;
  StoredMultirange stored(PG_GETARG_DATUM(0), *range_type);
  ContextAllocator allocator;
  Vector<RangeType*> ranges(allocator);
  ranges.reserve(1);  // the server sorts even an empty array
  each_run(fcinfo, stored.size(), [&](size_t first, size_t last) {
    stored.read_ahead(last);
    for (size_t i = first; i <= last; ++i) {
      CHECK_FOR_INTERRUPTS();
      ranges.push_back(stored.range(i));
    }
  });
  PG_RETURN_MULTIRANGE_P(
      make_multirange(type, range_type, static_cast<int32>(ranges.size()), ranges.data()));
}

// The size tells the number of points, so only the closing segment needs the header.
UBTREE_SQL_FUNCTION(path_parts) {
  SlicedValue stored(PG_GETARG_DATUM(0), "path");
  const size_t points = (stored.size() - kPointsStart) / sizeof(Point);
  ResultArray result(fcinfo);
  each_run(fcinfo, points, [&](size_t first, size_t last) {
    const bool open_end =
        last + 1 == points && stored.field<int32>(offsetof(PATH, closed) - VARHDRSZ) == 0;
    if (open_end && first >= Chain::segments(points, false)) return;
    result.add(copy_points(stored, points, first, last - first + (open_end ? 1 : 2)));
  });
  return result.finish();
}

UBTREE_SQL_FUNCTION(region_parts) {
  StoredRegion stored(PG_GETARG_DATUM(0));
  ResultArray result(fcinfo);
  each_run(fcinfo, stored.size(), [&](size_t first, size_t last) {
    stored.read_ahead(last);
    for (size_t i = first; i <= last; ++i) result.add(stored.element(i));
  });
  return result.finish();
}

UBTREE_SQL_FUNCTION(trajectory_parts) {
  motion::StoredTrajectory stored(PG_GETARG_DATUM(0));
  ResultArray result(fcinfo);
  each_run(fcinfo, stored.outline().segments(), [&](size_t first, size_t last) {
    motion::TrajectoryBuilder builder;
    copy_segments(stored, first, last, builder);
    result.add(DatumGetPointer(builder.finish()));
  });
  return result.finish();
}

}  // namespace ubtree
