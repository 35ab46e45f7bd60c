-- A first look: one plan, some groups, and a few queries beside a B-tree and GiST.

VACUUM ANALYZE flights;

SET ubtree.enable_aggregates = on;

\echo
\set ECHO queries
CREATE INDEX ON flights USING ubtree (departed, delay, distance);
EXPLAIN (ANALYZE, BUFFERS, COSTS OFF, TIMING OFF)
SELECT count(*) FROM flights WHERE delay BETWEEN 60 AND 90 AND distance > 2000;
SELECT date_trunc('month', departed) AS month, count(*), round(avg(delay), 1) AS delay
FROM flights WHERE distance BETWEEN 500 AND 1500 GROUP BY 1 ORDER BY 1;
\set ECHO none
DROP INDEX flights_departed_delay_distance_idx;

\echo Building three kinds of index on these columns (GiST takes a while)
CALL enter_twice('ubtree', '{"flights USING ubtree (departed, delay, distance)"}');
CALL enter('B-tree', '{"flights (departed, delay, distance)"}');
CALL enter('GiST', '{"flights USING gist (distance, delay, departed)"}');
CALL draw_boxes(5);
CALL race();

\echo
\echo Milliseconds to count the rows in a box, by the columns that it limits and its share of the table
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT * FROM builds((SELECT count(*) FROM flights));
