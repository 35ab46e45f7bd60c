// Enforces a kind of scan in the way that pg_hint_plan does: after the hooks before it, it frees a
// table's paths, drops the indexes that are not wanted, and has the server make paths again under
// other settings.
#include <postgres.h>

#include <fmgr.h>
#include <optimizer/cost.h>
#include <optimizer/pathnode.h>
#include <optimizer/paths.h>
#include <utils/guc.h>
#include <utils/lsyscache.h>

PG_MODULE_MAGIC;
PGDLLEXPORT void _PG_init(void);

static set_rel_pathlist_hook_type next_hook;
static char* scans;
static char* index_name;

static void allow(bool all) {
  enable_seqscan = all || strstr(scans, "seq") != NULL;
  enable_indexscan = enable_indexonlyscan = all || strstr(scans, "index") != NULL;
  enable_bitmapscan = all || strstr(scans, "bitmap") != NULL;
}

static void remake_paths(PlannerInfo* root, RelOptInfo* rel, Index table, RangeTblEntry* entry) {
  ListCell* cell;
  if (next_hook != NULL) next_hook(root, rel, table, entry);
  if (*scans == '\0' || entry->rtekind != RTE_RELATION || entry->inh || IS_DUMMY_REL(rel)) return;

  if (strcmp(scans, "seq") == 0) {
    list_free_deep(rel->indexlist);
    rel->indexlist = NIL;
  }
  foreach (cell, rel->indexlist) {
    if (strstr(get_rel_name(lfirst_node(IndexOptInfo, cell)->indexoid), index_name) == NULL) {
      rel->indexlist = foreach_delete_current(rel->indexlist, cell);
    }
  }
  list_free_deep(rel->pathlist);
  list_free_deep(rel->partial_pathlist);
  rel->pathlist = rel->partial_pathlist = NIL;
  allow(false);
  add_path(rel, create_seqscan_path(root, rel, rel->lateral_relids, 0));
  create_index_paths(root, rel);
  allow(true);
}

void _PG_init(void) {
  DefineCustomStringVariable("remaker.scans", "The kinds of scan that are allowed", NULL, &scans,
                             "", PGC_USERSET, 0, NULL, NULL, NULL);
  DefineCustomStringVariable("remaker.index", "A part of the names of the indexes to keep", NULL,
                             &index_name, "", PGC_USERSET, 0, NULL, NULL, NULL);
  next_hook = set_rel_pathlist_hook;
  set_rel_pathlist_hook = remake_paths;
}
