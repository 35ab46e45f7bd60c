-- The options curve and weights.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TABLE cube_rows WITH (autovacuum_enabled = off) AS
SELECT dice(i, 1, 10000) AS a, nullif(dice(i, 2, 10000), 7) AS b, point(dice(i, 3, 100), dice(i, 4, 100)) AS p
FROM generate_series(1, 30000) AS i;
CREATE VIEW cube_answers AS
SELECT sum(checked('SELECT a, b FROM cube_rows WHERE ' || condition)) AS found,
       checked_order('SELECT b FROM cube_rows WHERE a < 3000 ORDER BY b DESC LIMIT 99')
FROM ubtree_check(to_regclass('cube_idx'), true), unnest(ARRAY['a BETWEEN 100 AND 900', 'a > 9000 AND b < 2000', 'b IN (1, 5000, 9999)', 'b IS NULL',
                  $$a < 5000 AND p <@ circle '(30,30),9'$$]) AS condition;

CREATE INDEX cube_idx ON cube_rows USING :method (a, b, p) WITH (curve = 'Hilbert');
TABLE cube_answers;

-- ALTER INDEX takes effect at the next build. Until then, even new generations keep to the old way.
SELECT ubtree_key('cube_idx', 1, 2, '(3,4)') AS key \gset
ALTER INDEX cube_idx SET (curve = z, weights = '{1, 4, 0.5}');
SELECT ubtree_key('cube_idx', 1, 2, '(3,4)') = :'key';
INSERT INTO cube_rows SELECT a * 100000 + 100000000, b, p FROM cube_rows;
SELECT generations > 1 FROM ubtree_stats('cube_idx');
TABLE cube_answers;
REINDEX INDEX cube_idx;
TABLE cube_answers;
DROP INDEX cube_idx;

-- Successive cells of the Hilbert curve are neighbours. Those of the Z-curve are not.
CREATE TABLE grid AS SELECT x, y FROM generate_series(0, 15) AS x, generate_series(0, 15) AS y;
CREATE INDEX along_z ON grid USING :method (x, y);
CREATE INDEX along_hilbert ON grid USING :method (x, y) WITH (curve = hilbert);
SELECT index, max(step) FROM (
    SELECT index, abs(x - lag(x) OVER w) + abs(y - lag(y) OVER w) AS step
    FROM grid, unnest('{along_z,along_hilbert}'::regclass[]) AS index
    WINDOW w AS (PARTITION BY index ORDER BY ubtree_key(index, x, y))) AS steps
GROUP BY index ORDER BY index;

-- A heavier column is cheaper to search, at the other's cost.
CREATE INDEX cube_idx ON cube_rows USING :method (a, b) WITH (weights = '1 16', fillfactor = 30);
SELECT pages_touched('cube_idx', 'SELECT count(*) FROM cube_rows WHERE a = 500')
       > 4 * pages_touched('cube_idx', 'SELECT count(*) FROM cube_rows WHERE b = 500');

SELECT error_of(format('CREATE INDEX ON grid USING %s (x, y) WITH (%s)', method(), option))
FROM unnest(ARRAY['curve = peano', $$weights = '1'$$, $$weights = '1,0'$$, $$weights = '1,x'$$,
                  $$weights = '1,nan'$$, $$weights = '1,5000'$$]) AS option;

-- ALTER INDEX refuses weights that would make the next build fail.
SELECT error_of($$ALTER INDEX along_z SET (weights = '1,2,3')$$), error_of($$ALTER INDEX along_z SET (weights = '1,2')$$);
CREATE INDEX CONCURRENTLY failed ON grid USING :method (x, y) WITH (weights = '1');
SELECT to_regclass('failed') IS NULL;
TRUNCATE grid;

-- A weight for each column builds the same index as the list, and is stored as it was given.
CREATE INDEX singly ON cube_rows USING :method (a, b) WITH (weight_2 = 16, fillfactor = 30);
CREATE INDEX halved ON cube_rows USING :method (a, b) WITH (WEIGHT_1 = 0.5, weight_2 = '8');
CREATE INDEX evenly ON cube_rows USING :method (a, b);
SELECT index, reloptions, bool_and(ubtree_key(index, a, b) = ubtree_key('cube_idx', a, b))
FROM cube_rows, unnest('{singly,halved,evenly}'::regclass[]) AS index JOIN pg_class ON oid = index
WHERE a < 100 GROUP BY 1, 2 ORDER BY 1;
CREATE TABLE wide AS SELECT 1 AS n;
SELECT error_of(format('CREATE INDEX ON wide USING %s (n%s) WITH (weight_16 = 2)', method(), repeat(', n', 15)));
SELECT error_of(format('CREATE INDEX ON grid USING %s (x, y) WITH (%s)', method(), option))
FROM unnest(ARRAY[$$weights = '1,2', weight_1 = 1$$, 'weight_3 = 1', 'weight_17 = 1', 'weight_1 = 0', 'weight_1 = -1',
                  'weight_1 = nan', 'weight_1 = 2000', 'weight_1 = 2000, weight_2 = 2']) AS option;
SELECT error_of('ALTER INDEX ' || change)
FROM unnest(ARRAY['cube_idx SET (weight_1 = 2)', $$singly SET (weights = '1,2')$$, 'singly SET (weight_3 = 2)',
                  'singly SET (weight_1 = 0.001)', 'cube_idx RESET (weights), SET (weight_1 = 2)']) AS change;

DROP VIEW cube_answers;
DROP TABLE cube_rows, grid, wide;
