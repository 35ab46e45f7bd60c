// A function's planner support may derive an index condition only for the access methods that it
// knows, as PostGIS's does. It tells them by the column's operator family. So the planner is shown
// a family of GiST that has the same operators, and the executor goes on using the index's own.
#include "planner/entry_points.h"
#include "planner/planned_index.h"
#include "server/lists.h"

namespace ubtree {
namespace {

get_relation_info_hook_type next_info_hook = nullptr;

// Only a superuser can create a family, so a name is safe to go by.
Oid gist_family_beside(Oid family, const char* name) {
  const Oid schema =
      GetSysCacheOid1(OPFAMILYOID, Anum_pg_opfamily_opfnamespace, ObjectIdGetDatum(family));
  return GetSysCacheOid3(OPFAMILYAMNAMENSP, Anum_pg_opfamily_oid, ObjectIdGetDatum(GIST_AM_OID),
                         CStringGetDatum(name), ObjectIdGetDatum(schema));
}

void show_stand_ins(IndexOptInfo& info) {
  Relation index = index_open(info.indexoid, NoLock);
  for (int column = 0; column < info.nkeycolumns; ++column) {
    const char* name = cached_schema(index).attributes()[column].operator_class->stand_in_family;
    if (name == nullptr) continue;
    const Oid stand_in = gist_family_beside(info.opfamily[column], name);
    if (OidIsValid(stand_in)) info.opfamily[column] = stand_in;
  }
  index_close(index, NoLock);
}

// The server has just opened the table's indexes, which loads this library in time.
void complete_info(PlannerInfo* root, Oid table, bool is_parent, RelOptInfo* rel) {
  if (next_info_hook != nullptr) next_info_hook(root, table, is_parent, rel);
  for (IndexOptInfo* index : items<IndexOptInfo>(rel->indexlist)) {
    if (is_ours(*index)) show_stand_ins(*index);
  }
}

}  // namespace

void install_family_hook() {
  next_info_hook = std::exchange(get_relation_info_hook, complete_info);
}

}  // namespace ubtree
