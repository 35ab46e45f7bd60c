-- A count over a tenth of the flights, with and without a parallel worker. Beside it: all of them,
-- a tenth from a B-tree, and next to nothing. What the server itself takes to start and stop a
-- worker shows in a query of no table.
-- Data: flights

CALL start_over();
VACUUM ANALYZE flights;
CALL draw_windows(10, ARRAY[('a tenth', 0.1, '{departed,delay,distance}')]::box_shape[], 'SELECT count(*) FROM flights');
INSERT INTO queries (shape, query)
SELECT shape, 'SELECT count(*) FROM flights WHERE ' || condition
FROM (VALUES ('all', 'distance > 0'), ('next to nothing', 'delay = 1000'),
             ('a tenth, B-tree', 'departed >= ''2001-03-01'' AND departed < ''2001-03-19''')) AS v (shape, condition),
     generate_series(1, 3);
INSERT INTO queries (shape, query) SELECT 'no table', 'SELECT 1' FROM generate_series(1, 3);
CALL enter('ubtree', '{"flights USING ubtree (departed, delay, distance)"}');
CALL enter('B-tree', '{"flights (departed, delay, distance)"}');

CREATE PROCEDURE count_with(workers int) LANGUAGE plpgsql AS $$
DECLARE
    batch record;
BEGIN
    PERFORM set_config('max_parallel_workers_per_gather', workers::text, true);
    FOR batch IN SELECT shape, min(place) AS place, array_agg(query ORDER BY place) AS statements FROM queries GROUP BY 1 LOOP
        CALL take_turn(CASE WHEN batch.shape ~ 'B-tree' THEN 'B-tree' ELSE 'ubtree' END, 'index');
        PERFORM set_config('force_parallel_mode', (workers > 0 AND batch.shape IN ('next to nothing', 'no table'))::text, true);
        CALL time_shape(workers || ' workers', batch.shape, batch.place, batch.statements);
    END LOOP;
END
$$;
SELECT format('CALL count_with(%s)', i % 2) FROM generate_series(1, 10) AS i \gexec

\echo Milliseconds a query
SELECT contender, shape, rounded(ms, 1) FROM best ORDER BY contender, shape_place \crosstabview
SELECT bool_and(same) AS "same answers" FROM (SELECT count(DISTINCT answers) = 1 AS same FROM results GROUP BY shape) AS s;
SELECT target.* FROM ratios('0 workers', '1 workers'), target('1.5x faster with one worker', ms, 1.5) WHERE shape = 'a tenth';
DROP PROCEDURE count_with;
