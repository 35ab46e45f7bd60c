// What the parts_of functions of all types share.
#pragma once

#include "server/server.h"

#include "types/ranges.h"

namespace ubtree {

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

}  // namespace ubtree
