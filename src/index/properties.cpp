// pg_index_has_property()
#include "index/entry_points.h"

namespace ubtree {
namespace {

template <bool Bounded>
bool tell_property(Oid /*index*/, int /*column*/, IndexAMProperty /*property*/, const char* name,
                   bool* result, bool* /*null*/) {
  if (pg_strcasecmp(name, "bounded") != 0) return false;
  *result = Bounded;
  return true;
}

}  // namespace

amproperty_function property_function(bool bounded) {
  return bounded ? tell_property<true> : tell_property<false>;
}

bool is_bounded(Relation index) { return index->rd_indam->amproperty == tell_property<true>; }

}  // namespace ubtree
