-- Builds beside a B-tree's on the same columns, alone and with one worker. The flights lie in the
-- order of their first column, which suits a B-tree's sort, so they are also taken shuffled.
-- Data: flights
-- Settings: maintenance_work_mem=64MB

CALL start_over();
SELECT setseed(0.5) AS unused \gset
CREATE TABLE shuffled AS SELECT * FROM flights ORDER BY random();
VACUUM ANALYZE flights, shuffled;
CHECKPOINT;

CREATE PROCEDURE time_build(method text, tab text, workers int) LANGUAGE plpgsql AS $$
DECLARE
    start CONSTANT timestamptz := clock_timestamp();
BEGIN
    PERFORM set_config('max_parallel_maintenance_workers', workers::text, true);
    EXECUTE format('CREATE INDEX built ON %I USING %I (departed, delay, distance)', tab, method);
    INSERT INTO loads VALUES (method, format('%s, %s workers', tab, workers), seconds_since(start));
    DROP INDEX built;
END
$$;
SELECT format('CALL time_build(%L, %L, %s)', method, tab, workers)
FROM generate_series(1, 4) AS round, unnest('{flights,shuffled}'::text[]) AS tab, generate_series(0, 1) AS workers,
     unnest('{btree,ubtree,bubtree}'::text[]) AS method
ORDER BY round, tab, workers, method \gexec

\echo Seconds a build
SELECT contender, load, rounded(seconds, 2) FROM best_loads ORDER BY contender, load \crosstabview
SELECT target.*
FROM best_loads AS ours JOIN best_loads AS peer USING (load),
     LATERAL (SELECT CASE WHEN load ~ '0 workers' THEN 0.9 ELSE 0.7 END) AS goal (share),
     target(format('%s, %s: at most %sx the time of a B-tree', ours.contender, load, share),
            ours.seconds / peer.seconds, high => share)
WHERE peer.contender = 'btree' AND ours.contender <> 'btree' ORDER BY 1;
DROP TABLE shuffled;
DROP PROCEDURE time_build;
