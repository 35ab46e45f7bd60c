-- The options curve and weights, on the six shapes of box.
-- Data: flights

CALL start_over();
VACUUM ANALYZE flights;
CALL draw_boxes(40);
SELECT format('CALL enter(%L, ARRAY[%L])', method || ', ' || name,
              format('flights USING %s (departed, delay, distance) WITH (%s)', method, options))
FROM (VALUES ('ubtree', 'Z', 'curve = z'), ('ubtree', 'Hilbert', 'curve = hilbert'),
             ('bubtree', 'Z', 'curve = z'), ('bubtree', 'Hilbert', 'curve = hilbert'),
             ('ubtree', 'weights 8, 1, 1', $$weights = '8, 1, 1'$$),
             ('ubtree', 'weights 1, 8, 8', $$weights = '1, 8, 8'$$)) AS v (method, name, options) \gexec
CALL race();
\echo Milliseconds and index pages a query
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT * FROM builds((SELECT count(*) FROM flights));
