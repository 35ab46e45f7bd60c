# A cursor returns each of its rows once, whatever becomes of the pages that it has yet to read.

setup
{
    CREATE TABLE t (a int, b int, gone boolean) WITH (autovacuum_enabled = off);
    INSERT INTO t SELECT i, dice(i, 1, 100000), i % 4 <> 0 FROM generate_series(1, 12000) AS i;
    DO $$ BEGIN EXECUTE format('CREATE INDEX t_idx ON t USING %s (a, b)', method()); END $$;
    DELETE FROM t WHERE gone;
    CREATE TABLE built AS SELECT * FROM ubtree_stats('t_idx');

    CREATE FUNCTION open_cursor(query text, shows text) RETURNS boolean LANGUAGE plpgsql AS $$
    DECLARE
        rows refcursor := 'rows';
    BEGIN
        OPEN rows NO SCROLL FOR EXECUTE query;
        RETURN plan_of(query) ~ shows;
    END
    $$;
    CREATE FUNCTION fetch_some(how_many int) RETURNS SETOF int LANGUAGE plpgsql AS $$
    BEGIN
        RETURN QUERY EXECUTE format('FETCH %s FROM rows', how_many);
    END
    $$;
}

teardown
{
    DROP TABLE t, built;
    DROP FUNCTION open_cursor, fetch_some;
}

session reader
setup
{
    BEGIN;
    SET LOCAL enable_seqscan = off;
    SET LOCAL enable_bitmapscan = off;
    SET LOCAL enable_sort = off;
    CREATE TEMP TABLE fetched (place serial, a int) ON COMMIT DROP;
}
step plain { SELECT open_cursor('SELECT a FROM t WHERE b >= 0 AND NOT gone', 'Index Scan'); }
step index_only { SELECT open_cursor('SELECT a FROM t WHERE b >= 0', 'Index Only Scan'); }
step ordered { SELECT open_cursor('SELECT a FROM t ORDER BY a', 'Order By'); }
step fetch { INSERT INTO fetched (a) SELECT fetch_some(700); }
step finish
{
    INSERT INTO fetched (a) SELECT fetch_some(100000);
    SELECT count(*), array_agg(a ORDER BY a) = ARRAY(SELECT generate_series(4, 12000, 4)) AS each_once
    FROM fetched;
}
step in_order { SELECT bool_and(a = 4 * place) AS in_order FROM fetched; }
teardown { COMMIT; }

session writer
step merge { VACUUM t; }
step merged { SELECT s.leaves < built.leaves * 0.6 AS merged FROM ubtree_stats('t_idx') AS s, built; }
step split { INSERT INTO t SELECT i % 12000, dice(i, 2, 100000), false FROM generate_series(1, 15000) AS i; }
step outgrow { INSERT INTO t SELECT i, dice(i, 3, 100000), false FROM generate_series(100000, 115000) AS i; }
step grown
{
    SELECT s.leaves > built.leaves AS split, s.free_pages = 0 AS reused, s.generations > 1 AS outgrown
    FROM ubtree_stats('t_idx') AS s, built, ubtree_check('t_idx', true);
}

permutation plain fetch merge merged fetch split fetch outgrow grown finish
permutation index_only fetch merge merged fetch split fetch outgrow grown finish
permutation ordered fetch merge merged fetch split fetch outgrow grown finish in_order
