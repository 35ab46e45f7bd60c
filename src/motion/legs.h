// An array of trajectories is one trip, which is absent between its legs. They may come in any
// order, and overlap.
#pragma once

#include "server/server.h"

namespace ubtree::motion {

// The legs lie in the array. One that is NULL is a null pointer.
inline std::span<const Datum> legs_of(ArrayType* trip) {
  const TypeCacheEntry* type = lookup_type_cache(ARR_ELEMTYPE(trip), 0);
  Datum* legs = nullptr;
  bool* nulls = nullptr;
  int count = 0;
  deconstruct_array(trip, type->type_id, type->typlen, type->typbyval, type->typalign, &legs,
                    &nulls, &count);
  pfree(nulls);
  return {legs, static_cast<size_t>(count)};
}

}  // namespace ubtree::motion
