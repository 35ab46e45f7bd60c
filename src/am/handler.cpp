// Loading the library, and describing the access method to the server.
#include "am/entry_points.h"
#include "opclass/operator_class.h"

extern "C" {
PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init() { ubtree::register_options(); }
}

UBTREE_SQL_FUNCTION(ubtree_handler) {
  using namespace ubtree;
  IndexAmRoutine* am = makeNode(IndexAmRoutine);

  am->amsupport = kClassProcedure;
  am->amcanmulticol = true;
  am->amoptionalkey = true;
  am->amsearcharray = true;
  am->amsearchnulls = true;
  am->amclusterable = true;
  am->amcaninclude = true;
  am->amparallelvacuumoptions = VACUUM_OPTION_PARALLEL_BULKDEL | VACUUM_OPTION_PARALLEL_CLEANUP;

  am->ambuild = build;
  am->ambuildempty = build_empty;
  am->ambuildphasename = build_phase_name;
  am->aminsert = insert;
  am->ambulkdelete = bulk_delete;
  am->amvacuumcleanup = vacuum_cleanup;
  am->amcanreturn = can_return;
  am->amcostestimate = estimate_cost;
  am->amoptions = parse_options;
  am->amvalidate = validate_class;
  am->ambeginscan = begin_scan;
  am->amrescan = rescan;
  am->amgettuple = get_tuple;
  am->amgetbitmap = get_bitmap;
  am->amendscan = end_scan;

  PG_RETURN_POINTER(am);
}
