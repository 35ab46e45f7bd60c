// What CREATE INDEX and ALTER INDEX must do for our indexes, and have no callback for. Both have
// loaded the library by the time that they call the hook.
#include "index/entry_points.h"
#include "index/schema.h"

namespace ubtree {
namespace {

object_access_hook_type next_access_hook = nullptr;

bool has_our_method(const FormData_pg_class& relation) {
  return (relation.relkind == RELKIND_INDEX || relation.relkind == RELKIND_PARTITIONED_INDEX) &&
         GetIndexAmRoutineByAmId(relation.relam, false)->ambuild == build;
}

void depend_on_default_class(Relation index, Oid type, Oid method) {
  const ObjectAddress dependent{RelationRelationId, RelationGetRelid(index), 0};
  const ObjectAddress used{OperatorClassRelationId, GetDefaultOpClass(getBaseType(type), method),
                           0};
  if (OidIsValid(used.objectId)) recordDependencyOn(&dependent, &used, DEPENDENCY_NORMAL);
}

// The server knows only of the classes of key columns. Ours also take the default class of an
// included column, that of a range's subtype, and the one that hashes an array's elements.
void depend_on_unnamed_classes(Relation index) {
  const Oid method = index->rd_rel->relam;
  for (int i = 0; i < IndexRelationGetNumberOfAttributes(index); ++i) {
    Oid type = getBaseType(TupleDescAttr(RelationGetDescr(index), i)->atttypid);
    if (i >= IndexRelationGetNumberOfKeyAttributes(index)) {
      depend_on_default_class(index, type, method);
    } else if (index->rd_opcintype[i] == ANYARRAYOID) {
      depend_on_default_class(index, get_element_type(type), HASH_AM_OID);
    }
    if (type_is_multirange(type)) type = get_multirange_range(type);
    if (type_is_range(type)) depend_on_default_class(index, get_range_subtype(type), method);
  }
}

// A partitioned index is never built. It would take a definition that no partition can follow.
void complete_creation(Relation index) {
  CommandCounterIncrement();  // as the server is about to
  if (!IsBinaryUpgrade) frame_of(index, Schema(index));
  depend_on_unnamed_classes(index);
}

void note_access(ObjectAccessType access, Oid catalog, Oid object, int column, void* detail) {
  if (next_access_hook != nullptr) next_access_hook(access, catalog, object, column, detail);
  if ((access != OAT_POST_CREATE && access != OAT_POST_ALTER) || catalog != RelationRelationId ||
      column != 0) {
    return;
  }
  Relation relation = RelationIdGetRelation(object);
  if (relation == nullptr) return;
  if (has_our_method(*relation->rd_rel)) {
    if (access == OAT_POST_CREATE) {
      complete_creation(relation);
    } else if (relation->rd_rel->relkind == RELKIND_INDEX) {
      check_altered_options(relation);
    }
  }
  RelationClose(relation);
}

}  // namespace

void install_definition_hook() {
  next_access_hook = std::exchange(object_access_hook, note_access);
}

// For the update script, which calls it on the indexes that release 1.0 made.
UBTREE_SQL_FUNCTION(ubtree_record_dependencies) {
  Relation index = try_relation_open(PG_GETARG_OID(0), AccessShareLock);
  if (index == nullptr) PG_RETURN_VOID();
  if (has_our_method(*index->rd_rel)) depend_on_unnamed_classes(index);
  relation_close(index, AccessShareLock);
  PG_RETURN_VOID();
}

}  // namespace ubtree
