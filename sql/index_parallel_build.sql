-- A build with workers makes the index that one process would.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TABLE stock WITH (parallel_workers = 2, fillfactor = 90, autovacuum_enabled = off) AS
SELECT i, dice(i, 1, 1000) AS a, nullif(dice(i, 2, 50), 0) * 60 AS b,
       CASE WHEN i % 100 = 0 THEN repeat('x', 600) || i WHEN i % 7 > 0 THEN 'item ' || dice(i, 3, 9000) END AS label,
       md5(i::text)::uuid AS id, dice(i, 4, 100000) / 8.0 AS price,
       int4multirange(int4range(i, i + 2), int4range(i + 50, i + 50 + i % 3)) AS spans
FROM generate_series(1, 20000) AS i;
VACUUM ANALYZE stock;

-- As an index's predicate, this keeps the leader from passing a third of the table until a worker
-- has read the rest. So no build here can succeed without one. Late in its scan, a worker
-- runs tests.in_worker.
SELECT set_config('tests.leader', pg_backend_pid()::text, false) AS unused \gset
CREATE FUNCTION shared(i int) RETURNS boolean LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
    leader CONSTANT int := current_setting('tests.leader');
BEGIN
    IF pg_backend_pid() <> leader THEN
        IF i >= 15000 AND current_setting('tests.in_worker', true) <> '' THEN
            EXECUTE current_setting('tests.in_worker');
        END IF;
    ELSIF i > 7000 AND current_setting('max_parallel_maintenance_workers') <> '0' THEN
        FOR attempt IN 1..18000 LOOP
            PERFORM pg_stat_clear_snapshot();
            IF EXISTS (SELECT FROM pg_stat_activity WHERE leader_pid = leader AND wait_event ~ 'MessageQueue') THEN
                RETURN true;
            END IF;
            PERFORM pg_sleep(0.01);
        END LOOP;
        RAISE 'no worker has finished its scan';
    END IF;
    RETURN true;
END
$$;

-- Fences and bounds of all pages. Addresses depend on the map.
CREATE FUNCTION pages_of(index regclass) RETURNS text LANGUAGE sql
RETURN (SELECT md5(string_agg(r::text, '' ORDER BY page)) FROM ubtree_regions(index) AS r);

CREATE FUNCTION same_with_workers(definition text, memory text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    seen text[];
BEGIN
    PERFORM set_config('maintenance_work_mem', memory, true);
    FOR workers IN 0..2 LOOP
        PERFORM set_config('max_parallel_maintenance_workers', workers::text, true);
        EXECUTE format('CREATE INDEX twin ON stock USING %s %s WHERE i %% 50 > 0 OR shared(i)', method(), definition);
        seen := seen || (SELECT concat_ws(' ', pages_of(x.oid), x.reltuples, t.reltuples) FROM pg_class AS x, pg_class AS t
                         WHERE x.oid = to_regclass('twin') AND t.oid = 'stock'::regclass);
        IF workers = 2 THEN
            PERFORM set_config('max_parallel_maintenance_workers', '0', true);
            PERFORM ubtree_check(to_regclass('twin'), true);
        END IF;
        DROP INDEX twin;
    END LOOP;
    RETURN seen[1] = ALL (seen);
END
$$;

-- In 1MB every process spills, and its sample overflows.
SELECT definition, memory, same_with_workers(definition, memory)
FROM (VALUES ('(i, a, b)', '1MB'), ('(i, a, b)', '64MB'), ('(b)', '1MB'), ('(label, id) INCLUDE (price)', '1MB'),
             ('(price, label)', '64MB'), ('(spans, a) INCLUDE (label)', '1MB')) AS v (definition, memory);

SET maintenance_work_mem = '1MB';
SET max_parallel_maintenance_workers = 0;
CREATE INDEX stock_idx ON stock USING :method (a, b, label) WHERE i % 50 > 0 OR shared(i);
SELECT pages_of('stock_idx') AS serial \gset
-- A concurrent build ends with a sweep, which refills thin leaves.
REINDEX INDEX CONCURRENTLY stock_idx;
SELECT pages_of('stock_idx') AS swept \gset
SET max_parallel_maintenance_workers = 2;
REINDEX INDEX stock_idx;
SELECT pages_of('stock_idx') = :'serial';
REINDEX INDEX CONCURRENTLY stock_idx;
SELECT pages_of('stock_idx') = :'swept';
CREATE INDEX CONCURRENTLY second_idx ON stock USING :method (a, b, label) WHERE i % 50 > 0 OR shared(i);
SELECT pages_of('second_idx') = :'swept';
DROP INDEX second_idx;
SELECT checked('SELECT i FROM stock WHERE a < 100 AND b > 600 AND i % 50 > 0');

-- A worker's error or cancel is that of the build.
CREATE FUNCTION failure_of(in_worker text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('tests.in_worker', in_worker, true);
    RETURN error_of('REINDEX INDEX stock_idx');
EXCEPTION WHEN query_canceled THEN
    RETURN SQLSTATE;
END
$$;
SET max_parallel_maintenance_workers = 1;
SELECT failure_of('SELECT 1 / 0');
SELECT failure_of('SELECT pg_cancel_backend(pg_backend_pid())');
SELECT left(failure_of('SELECT pg_terminate_backend(pg_backend_pid())'), 5);
SELECT failure_of($$SELECT pg_cancel_backend(current_setting('tests.leader')::int), pg_sleep(180)$$);
SELECT count(*) FROM pg_ls_tmpdir();
SELECT count(*) FROM pg_stat_activity WHERE leader_pid = pg_backend_pid();
SELECT pages_of('stock_idx') = :'swept';
DROP INDEX stock_idx;

-- A worker finds rows that were updated within their page. Older snapshots must not use the index.
BEGIN;
UPDATE stock SET a = a + 1 WHERE i IN (12001, 15001, 18001);
CREATE INDEX stock_idx ON stock USING :method (a, b) WHERE i % 50 > 0 OR shared(i);
SELECT indcheckxmin FROM pg_index WHERE indexrelid = 'stock_idx'::regclass;
ROLLBACK;

-- No worker is to be had.
SET max_parallel_workers = 0;
CREATE INDEX stock_idx ON stock USING :method (a, b);
SELECT checked('SELECT i FROM stock WHERE a < 100') FROM ubtree_check('stock_idx', true);
RESET max_parallel_workers;

-- None may be used. This fails in any process of a parallel operation, the leader too.
CREATE FUNCTION alone(i int) RETURNS int LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
    IF i % 1000 = 0 THEN
        PERFORM set_config('tests.alone', 'on', true);
    END IF;
    RETURN i;
END
$$;
CREATE FUNCTION attempt(tab text) RETURNS text LANGUAGE sql
RETURN left(error_of(format('CREATE INDEX ON %s USING %s (alone(i), a)', tab, method())), 8);
SELECT 'parallel', left(attempt('stock'), 5);
CREATE TEMP TABLE passing WITH (parallel_workers = 2) AS SELECT i, a FROM stock;
SELECT 'temporary', attempt('passing');
ALTER TABLE stock SET (parallel_workers = 0);
SELECT 'parallel_workers', attempt('stock');
ALTER TABLE stock SET (parallel_workers = 2);
BEGIN;
ALTER FUNCTION ubtree_class(internal) PARALLEL UNSAFE;
SELECT 'unsafe class', attempt('stock');
ROLLBACK;
ALTER FUNCTION alone PARALLEL UNSAFE;
SELECT 'unsafe expression', attempt('stock');

DROP TABLE stock, passing;
DROP FUNCTION shared, same_with_workers, pages_of, failure_of, alone, attempt;
