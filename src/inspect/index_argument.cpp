#include "inspect/index_argument.h"

#include "index/entry_points.h"
#include "server/compat.h"
#include "server/relations.h"

namespace ubtree {
namespace {

[[noreturn]] void not_ours(Oid relation) {
  ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
          errmsg("\"%s\" is not a ubtree or bubtree index", relation_name(relation)));
}

// An index shows the values of all rows, whatever a policy hides.
void check_may_read(Oid table) {
  const AclResult result = pg_class_aclcheck(table, GetUserId(), ACL_SELECT);
  if (result != ACLCHECK_OK) aclcheck_error(result, OBJECT_TABLE, relation_name(table));
  if (check_enable_rls(table, InvalidOid, true) == RLS_ENABLED) {
    ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errmsg("cannot read an index of table \"%s\" under row-level security",
                   relation_name(table)));
  }
}

void check_usable(Relation index) {
  const char* name = RelationGetRelationName(index);
  if (index->rd_rel->relkind == RELKIND_PARTITIONED_INDEX) {
    ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
            errmsg("\"%s\" is a partitioned index", name),
            errhint("Name the index of one partition."));
  }
  if (index->rd_indam->ambuild != build) not_ours(RelationGetRelid(index));
  if (RELATION_IS_OTHER_TEMP(index)) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("cannot access temporary indexes of other sessions"));
  }
  if (!index->rd_index->indisvalid) {
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("index \"%s\" is not valid", name));
  }
  if (!RelationIsPermanent(index) && RecoveryInProgress()) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("cannot access unlogged index \"%s\" during recovery", name));
  }
}

}  // namespace

// The table is locked first, as everywhere in the server.
IndexArgument::IndexArgument(Oid index_oid, Purpose purpose)
    : allocator_(new_context("ubtree function")) {
  const Oid table_oid = IndexGetRelation(index_oid, true);
  if (!OidIsValid(table_oid)) not_ours(index_oid);
  if (purpose == Purpose::kRead) {
    check_may_read(table_oid);
  } else if (!compat::may_maintain(table_oid, GetUserId())) {
    aclcheck_error(ACLCHECK_NOT_OWNER, OBJECT_INDEX, relation_name(index_oid));
  }
  const LOCKMODE mode = purpose == Purpose::kRead ? AccessShareLock : RowExclusiveLock;
  table_ = table_open(table_oid, mode);
  Relation index = index_open(index_oid, mode);
  if (index->rd_index->indrelid != table_oid) not_ours(index_oid);  // dropped, and its OID reused
  check_usable(index);
  index_ = allocator_.make<OpenIndex>(index, allocator_);
}

void IndexArgument::close() {
  index_close(index_->relation(), NoLock);
  table_close(table_, NoLock);
  MemoryContextDelete(allocator_.context());
}

}  // namespace ubtree
