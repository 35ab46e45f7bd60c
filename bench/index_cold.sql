-- An index of which nothing is cached: a scan, VACUUM and the check, with and without reading ahead.
-- The index has grown by inserts, so its leaves lie in no order. Needs GNU dd.

SET allow_in_place_tablespaces = on;
CREATE TABLESPACE elsewhere LOCATION '';
CREATE TABLE timings (task text, contender text, ms float8);
SELECT FROM setseed(0.5) \gset
CREATE UNLOGGED TABLE points AS
SELECT (random() * 1e6)::int AS a, (random() * 1e6)::int AS b, (random() * 1e6)::int AS c
FROM generate_series(1, 1000000);
SELECT format('CREATE UNLOGGED TABLE %I (LIKE points)', name), format('CREATE INDEX %s_idx ON %1$I USING %s (a, b, c)', name, method),
       format('INSERT INTO %I TABLE points', name), format('VACUUM ANALYZE %I', name)
FROM unnest('{btree,ubtree}'::text[]) AS method, concat('cold_', method) AS name \gexec

-- A move leaves nothing of the index in shared buffers, and dd then drops it from the kernel's cache.
CREATE PROCEDURE evict(index regclass) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('ALTER INDEX %s SET TABLESPACE %s', index,
                   (SELECT CASE reltablespace WHEN 0 THEN 'elsewhere' ELSE 'pg_default' END FROM pg_class WHERE oid = index));
    COMMIT;
    EXECUTE format('COPY (SELECT WHERE false) TO PROGRAM %L',
                   format('sync %s && dd if=%1$s iflag=nocache count=0 status=none', pg_relation_filepath(index)));
END
$$;

SET enable_seqscan = off;
SET enable_bitmapscan = off;
\o /dev/null
SELECT format('SET effective_io_concurrency = %s', CASE WHEN ahead THEN 'DEFAULT' ELSE '0' END),
       format('SET maintenance_io_concurrency = %s', CASE WHEN ahead THEN 'DEFAULT' ELSE '0' END),
       format($$DELETE FROM cold_%s WHERE ctid = (SELECT ctid FROM cold_%1$s WHERE a > 0 LIMIT 1)$$, method),
       format($$CALL evict('cold_%s_idx')$$, method),
       $$SELECT set_config('cold.start', clock_timestamp()::text, false)$$,
       replace(statement, 'TABLE', 'cold_' || method),
       format($$INSERT INTO timings VALUES (%L, %L, 1000 * seconds_since(current_setting('cold.start')::timestamptz))$$,
              task, contender)
FROM generate_series(1, 3) AS round,
     (VALUES ('box of 9%', 'SELECT count(*) FROM TABLE WHERE a < 300000 AND b < 300000'),
             ('first column, 10%', 'SELECT count(*) FROM TABLE WHERE a BETWEEN 450000 AND 550000'),
             ('VACUUM', 'VACUUM (INDEX_CLEANUP on) TABLE'),
             ('check', $$SELECT ubtree_check('TABLE_idx', false)$$)) AS tasks (task, statement),
     (VALUES ('btree', 'btree', true), ('ubtree', 'ubtree', true),
             ('ubtree, not ahead', 'ubtree', false)) AS contenders (contender, method, ahead)
WHERE task <> 'check' OR method <> 'btree'
ORDER BY round, task \gexec
\o
RESET ALL;

\echo Milliseconds, the median of three
CREATE VIEW medians AS
SELECT task, contender, percentile_disc(0.5) WITHIN GROUP (ORDER BY ms) AS ms FROM timings GROUP BY 1, 2;
SELECT task, contender, rounded(ms, 1) FROM medians ORDER BY 1, 2 \crosstabview
SELECT target.*
FROM medians AS ahead JOIN medians AS plain USING (task),
     target(task || ': reading ahead is no slower', ahead.ms / plain.ms, high => 1)
WHERE ahead.contender = 'ubtree' AND plain.contender = 'ubtree, not ahead';

DROP VIEW medians;
DROP TABLE timings, points, cold_btree, cold_ubtree;
DROP PROCEDURE evict;
CHECKPOINT;
DROP TABLESPACE elsewhere;
