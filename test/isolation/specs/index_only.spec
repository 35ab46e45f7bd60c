# An index-only cursor has copied the entries of dead rows. VACUUM then removes those, and marks
# their heap pages all-visible. It must not wait for the cursor, and the answer is 20 rows.

setup
{
    CREATE TABLE t (a int, b int, filler char(350) DEFAULT '') WITH (autovacuum_enabled = off);
    INSERT INTO t SELECT i, i FROM generate_series(1, 200) AS i;
    DO $$ BEGIN EXECUTE format('CREATE INDEX t_idx ON t USING %s (a, b)', method()); END $$;
}

teardown { DROP TABLE t; }

session reader
setup
{
    SET enable_seqscan = off;
    SET enable_bitmapscan = off;
    SET enable_sort = off;
}
step plain
{
    BEGIN;
    SELECT plan_of('SELECT a FROM t WHERE a > 0') ~ 'Index Only Scan' AS index_only;
    DECLARE rows NO SCROLL CURSOR FOR SELECT a FROM t WHERE a > 0;
    MOVE 1 IN rows;
}
step ordered
{
    BEGIN;
    SELECT plan_of('SELECT a FROM t ORDER BY a') ~ 'Index Only Scan.*Order By' AS index_only;
    DECLARE rows NO SCROLL CURSOR FOR SELECT a FROM t ORDER BY a;
    MOVE 1 IN rows;
}
step the_rest
{
    DO $$
    DECLARE
        rows refcursor := 'rows';
        count bigint;
    BEGIN
        MOVE FORWARD ALL IN rows;
        GET DIAGNOSTICS count = ROW_COUNT;
        RAISE NOTICE '% rows in all', 1 + count;
    END
    $$;
}
teardown { COMMIT; }

session writer
step delete { DELETE FROM t WHERE a % 10 <> 1; }
step prune { VACUUM (INDEX_CLEANUP off) t; }
step vacuum { VACUUM (INDEX_CLEANUP on) t; }
step state
{
    SELECT entries, relpages, relallvisible > relpages / 2 AS mostly_all_visible
    FROM ubtree_stats('t_idx'), pg_class WHERE oid = 't'::regclass;
}

permutation vacuum delete prune state plain vacuum state the_rest
permutation vacuum delete prune state ordered vacuum state the_rest

# Rows that are deleted after the cursor has opened are still its own: 200.
permutation vacuum plain delete vacuum state the_rest
