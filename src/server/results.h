// How a function returns a row, or a set of them.
#pragma once

#include "server/server.h"

namespace ubtree {

// The result of a function with OUT parameters.
inline Datum result_row(FunctionCallInfo fcinfo, Datum* values, bool* nulls) {
  TupleDesc description = nullptr;
  if (get_call_result_type(fcinfo, nullptr, &description) != TYPEFUNC_COMPOSITE) {
    elog(ERROR, "return type must be a row type");
  }
  return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(description), values, nulls));
}

// The result of a set-returning function. What the function itself returns is then ignored.
class ResultSet {
 public:
  // The flags are those of InitMaterializedSRF.
  explicit ResultSet(FunctionCallInfo fcinfo, bits32 flags = 0)
      : result_(reinterpret_cast<ReturnSetInfo*>(fcinfo->resultinfo)) {
    InitMaterializedSRF(fcinfo, flags);
  }

  Tuplestorestate* store() const { return result_->setResult; }

  void add(Datum* values, bool* nulls) {
    CHECK_FOR_INTERRUPTS();
    tuplestore_putvalues(store(), result_->setDesc, values, nulls);
  }

  // A row without NULLs. Values beyond the last column are ignored.
  template <size_t kCount>
  void add(std::array<Datum, kCount> values) {
    std::array<bool, kCount> nulls{};
    add(values.data(), nulls.data());
  }

 private:
  ReturnSetInfo* result_;
};

}  // namespace ubtree
