-- The first 50 flights in the order of one column, from a box that takes 5% on the other two.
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
