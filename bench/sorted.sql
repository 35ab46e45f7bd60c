-- The first 50 flights in the order of one column, from a box that takes 5% on the other two; and
-- a count over a tenth of the flights, with and without a parallel worker.
-- Data: flights

CALL start_over();
VACUUM ANALYZE flights;
CALL draw_windows(20, ARRAY[('delay DESC', 0.05, '{departed,distance}'), ('distance', 0.05, '{departed,delay}')]::box_shape[], '');
UPDATE queries SET query = format('SELECT sum(key) FROM (SELECT %s AS key FROM flights %s ORDER BY %s LIMIT 50) AS first',
                                  split_part(shape, ' ', 1), query, shape);
CALL enter('ubtree', '{"flights USING ubtree (departed, delay, distance)"}');
CALL enter('bubtree', '{"flights USING bubtree (departed, delay, distance)"}');
CALL enter('B-tree and sort', '{"flights (departed, delay, distance)"}');
CALL race();
\echo Milliseconds and index pages a query
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT target.* FROM unnest('{ubtree,bubtree}'::text[]) AS method, ratios('B-tree and sort', method),
     target(format('%s by %s: 20x faster', method, shape), ms, 20);

TRUNCATE queries, results;
CALL draw_windows(10, ARRAY[('a tenth', 0.1, '{departed,delay,distance}')]::box_shape[], 'SELECT count(*) FROM flights');
CREATE PROCEDURE count_with(workers int) LANGUAGE plpgsql AS $$
DECLARE
    statements CONSTANT text[] := ARRAY(SELECT query FROM queries);
BEGIN
    CALL take_turn('ubtree', 'any');
    PERFORM set_config('max_parallel_workers_per_gather', workers::text, true);
    CALL time_shape(workers || ' workers', 'a tenth', 1, statements);
END
$$;
SELECT format('CALL count_with(%s)', i % 2) FROM generate_series(1, 10) AS i \gexec
SELECT contender, rounded(ms, 2) AS ms, (SELECT count(DISTINCT answers) = 1 FROM results) AS "same answers" FROM best;
SELECT target.* FROM ratios('0 workers', '1 workers'), target('1.5x faster with one worker', ms, 1.5);
DROP PROCEDURE count_with;
