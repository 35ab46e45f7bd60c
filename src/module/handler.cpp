// Loading the library, and describing the access methods to the server.
#include "aggregate/entry_points.h"
#include "index/entry_points.h"
#include "opclass/operator_class.h"
#include "planner/entry_points.h"
#include "scan/entry_points.h"
#include "server/compat.h"

extern "C" {
PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init() {
  ubtree::register_options();
  ubtree::install_definition_hook();
  ubtree::install_explain_hook();
  ubtree::install_planner_hook();
  ubtree::install_family_hook();
  ubtree::install_aggregate_scan();
}
}

namespace ubtree {
namespace {

IndexAmRoutine* describe_method(bool bounded) {
  IndexAmRoutine* am = makeNode(IndexAmRoutine);

  am->amsupport = kOptionsProcedure;
  am->amoptsprocnum = kOptionsProcedure;
  am->amcanorderbyop = true;
  am->amcanparallel = true;
  am->amcanmulticol = true;
  am->amoptionalkey = true;
  am->amsearcharray = true;
  am->amsearchnulls = true;
  am->amclusterable = true;
  am->ampredlocks = true;
  am->amcaninclude = true;
  am->amparallelvacuumoptions = VACUUM_OPTION_PARALLEL_BULKDEL | VACUUM_OPTION_PARALLEL_CLEANUP;

  compat::allow_parallel_build(am);
  am->ambuild = build;
  am->ambuildempty = build_empty;
  am->ambuildphasename = build_phase_name;
  am->aminsert = insert;
  am->ambulkdelete = bulk_delete;
  am->amvacuumcleanup = vacuum_cleanup;
  am->amcanreturn = can_return;
  am->amcostestimate = estimate_cost;
  am->amoptions = parse_options;
  am->amproperty = property_function(bounded);
  am->amvalidate = validate_class;
  am->ambeginscan = begin_scan;
  am->amrescan = rescan;
  am->amgettuple = get_tuple;
  am->amgetbitmap = get_bitmap;
  am->amendscan = end_scan;
  am->amestimateparallelscan = [](auto... /*unused*/) { return estimate_parallel_scan(); };
  am->aminitparallelscan = init_parallel_scan;
  am->amparallelrescan = restart_parallel_scan;
  return am;
}

}  // namespace

}  // namespace ubtree

UBTREE_SQL_FUNCTION(ubtree_handler) { PG_RETURN_POINTER(ubtree::describe_method(false)); }
UBTREE_SQL_FUNCTION(bubtree_handler) { PG_RETURN_POINTER(ubtree::describe_method(true)); }
