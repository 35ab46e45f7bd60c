#include "planner/planned_index.h"

#include "planner/entry_points.h"

namespace ubtree {

bool is_ours(const IndexOptInfo& info) {
  return reinterpret_cast<amcostestimate_function>(info.amcostestimate) == estimate_cost &&
         !info.hypothetical;
}

Schema schema_of(const IndexOptInfo& info) {
  Relation index = index_open(info.indexoid, NoLock);
  const Schema schema = cached_schema(index);
  index_close(index, NoLock);
  return schema;
}

Profile profile_of(const IndexOptInfo& info) {
  Relation index = index_open(info.indexoid, NoLock);
  const Profile profile = cached_profile(index);
  index_close(index, NoLock);
  return profile;
}

}  // namespace ubtree
