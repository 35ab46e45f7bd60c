// What the parts_of functions of all types share.
#pragma once

#include "server/server.h"

namespace ubtree {

// Components from the first to the last, counted from 0.
struct PartRun {
  size_t first;
  size_t last;
};
using PartRuns = std::span<const PartRun>;

// The ranges of the second argument, which ascend. As in a slice of an array, numbers that do not
// exist are ignored.
PartRuns runs_argument(FunctionCallInfo fcinfo, size_t components);

// The array that a function returns.
class ResultArray {
 public:
  explicit ResultArray(FunctionCallInfo fcinfo)
      : type_(get_element_type(get_func_rettype(fcinfo->flinfo->fn_oid))),
        state_(initArrayResult(type_, CurrentMemoryContext, false)) {}

  Oid element_type() const { return type_; }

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
