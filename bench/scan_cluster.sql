-- Box queries that need a column outside the index, before and after CLUSTER.
-- Data: flights

CALL start_over();
CREATE TABLE wide AS TABLE flights;
VACUUM ANALYZE wide;
CALL draw_boxes(10, 'SELECT count(origin) FROM wide');
CALL enter('ubtree', '{"wide USING ubtree (departed, delay, distance)"}');
CALL enter('three one-column B-trees', '{wide (departed), wide (delay), wide (distance)}');
CALL enter('BRIN', '{"wide USING brin (departed, delay, distance) WITH (pages_per_range = 8)"}');
UPDATE contenders SET plans = '{bitmap}' WHERE name <> 'ubtree';

CALL race();
\echo Milliseconds a query, with the table in time order
SELECT contender, shape, ms FROM by_shape \crosstabview

UPDATE pg_index SET indisvalid = true WHERE indrelid = 'wide'::regclass;
SELECT format('CLUSTER wide USING %s', indexes[1]) FROM contenders WHERE name = 'ubtree' \gexec
VACUUM ANALYZE wide;
TRUNCATE results;
CALL race();
\echo The same after CLUSTER on the ubtree index
SELECT contender, shape, ms FROM by_shape \crosstabview

DROP TABLE wide;
