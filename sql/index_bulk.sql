-- Bulk loads and deletions, CLUSTER, and the other commands that rebuild or copy an index.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TABLE stock (a int, b bigint, note text) WITH (autovacuum_enabled = off);
CREATE VIEW supply AS
SELECT i, dice(i, 1, 100000) AS a, dice(i, 2, 100000)::bigint AS b, 'item ' || i AS note
FROM generate_series(1, 100000) AS i;
INSERT INTO stock SELECT a, b, note FROM supply WHERE i <= 20000;
CREATE INDEX stock_idx ON stock USING :method (a, b);

-- ubtree_key takes what an INSERT would.
SELECT length(ubtree_key('stock_idx', 1, 2)),
       ubtree_key('stock_idx', 1::int2, '2') = ubtree_key('stock_idx', 1.2, 2::bigint),
       ubtree_key('stock_idx', 50000, 50000) < ubtree_key('stock_idx', NULL, NULL),
       ubtree_key(NULL, 1, 2) IS NULL;
SELECT error_of('SELECT ubtree_key(''stock_idx'', ' || arguments || ')')
FROM unnest(ARRAY['1', '1, 2, 3', '1, now()', $$1, 'two'$$, 'VARIADIC ARRAY[1, 2]']) AS arguments;

-- In the order of their keys, rows find their leaf without a descent, and leave it full.
BEGIN;
SELECT pg_stat_get_xact_blocks_fetched('stock_idx'::regclass) AS before \gset
INSERT INTO stock SELECT a, b, note FROM supply WHERE i > 20000 ORDER BY ubtree_key('stock_idx', a, b);
SELECT pg_stat_get_xact_blocks_fetched('stock_idx'::regclass) - :before < 1.2 * 80000;
COMMIT;
SELECT leaf_fill BETWEEN 0.8 AND 0.95, generations, entries FROM ubtree_stats('stock_idx');
SELECT checked('SELECT a, b FROM stock WHERE a < 9000 AND b > 50000'), ubtree_check('stock_idx', true);

-- Nine tenths go: by box, and then at random.
DELETE FROM stock WHERE a > 31000 OR b > 32000;
VACUUM stock;
SELECT leaf_fill >= 0.5, free_pages > 4 * leaves, entries FROM ubtree_stats('stock_idx');
SELECT pg_relation_size('stock_idx') AS size \gset
INSERT INTO stock SELECT a, b, note FROM supply WHERE i <= 40000;
SELECT pg_relation_size('stock_idx') = :size;
DELETE FROM stock WHERE dice(a + b, 3, 10) > 0;
VACUUM stock;
SELECT leaf_fill >= 0.5, entries FROM ubtree_stats('stock_idx');
SELECT checked('SELECT a, b FROM stock WHERE a < 9000 AND b > 50000'), ubtree_check('stock_idx', true);

-- CLUSTER keeps every row, and says when it cannot put them in one order.
TRUNCATE stock;
INSERT INTO stock SELECT a, b, note FROM supply WHERE i <= 50000;
INSERT INTO stock VALUES (NULL, NULL, 'nothing'), (NULL, 1, 'half'), (1, NULL, 'half');
CLUSTER stock USING stock_idx;
SELECT count(*), count(*) FILTER (WHERE a IS NULL OR b IS NULL) FROM stock;
CLUSTER stock;
SELECT count(*) FILTER (WHERE key < previous), count(*)
FROM (SELECT key, lag(key) OVER (ORDER BY ctid) AS previous
      FROM stock, ubtree_key('stock_idx', a, b) AS key) AS keys;

-- The planner knows that heap fetches are cheap now.
ANALYZE stock;
SELECT 'SELECT note FROM stock WHERE a < 40000 AND b < 40000' AS query \gset
SELECT plan_of(:'query') ~ '^Index Scan';
CREATE TABLE scattered AS SELECT * FROM stock ORDER BY note;
CREATE INDEX CONCURRENTLY scattered_idx ON scattered USING :method (a, b);
ANALYZE scattered;
SELECT plan_of(replace(:'query', 'stock', 'scattered')) ~ '^Index Scan';

REINDEX INDEX CONCURRENTLY scattered_idx;
SELECT checked('SELECT a FROM scattered WHERE b < 500'), ubtree_check('scattered_idx', true);

SET min_parallel_index_scan_size = 0;
CREATE INDEX scattered_too ON scattered USING :method (b, a);
DELETE FROM scattered WHERE a % 2 = 0;
VACUUM (PARALLEL 2) scattered;
SELECT entries = (SELECT count(*) FROM scattered), ubtree_check(index, true)
FROM unnest('{scattered_idx,scattered_too}'::regclass[]) AS index, ubtree_stats(index);
RESET min_parallel_index_scan_size;

-- A temporary table, emptied in place at each commit
CREATE TEMP TABLE scratch (a int, b bigint) ON COMMIT DELETE ROWS;
CREATE INDEX scratch_idx ON scratch USING :method (a, b);
BEGIN;
INSERT INTO scratch SELECT a, b FROM supply WHERE i <= 9000;
SELECT checked('SELECT * FROM scratch WHERE b < 5000'), ubtree_check('scratch_idx', true);
COMMIT;
BEGIN;
INSERT INTO scratch SELECT -a, -b FROM supply WHERE i <= 9000;
SELECT checked('SELECT * FROM scratch WHERE b > -5000'), ubtree_check('scratch_idx', true);
COMMIT;

DROP TABLE stock, scattered, scratch;
DROP VIEW supply;
