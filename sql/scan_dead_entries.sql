-- Scans and inserts remove the entries of dead rows, and only those. The tables are temporary, so
-- that no other session's snapshot keeps a row.
SET enable_seqscan = off;
CREATE TEMP TABLE t (a int, b int, c int, label text COLLATE "C", r int4multirange, other int DEFAULT 0);
CREATE INDEX t_idx ON t (a);
CREATE FUNCTION pg_temp.entries() RETURNS bigint LANGUAGE plpgsql
AS $$ BEGIN RETURN entries FROM ubtree_stats(to_regclass('t_idx')); END $$;
CREATE PROCEDURE pg_temp.fill(columns text) LANGUAGE plpgsql AS $$
BEGIN
    TRUNCATE t;
    INSERT INTO t
    SELECT i, dice(i, 1, 100), nullif(dice(i, 2, 9), 0), 'label ' || dice(i, 3, 50),
           int4multirange(int4range(i, i + 2), int4range(i + 50000, i + 50002))
    FROM generate_series(1, 6000) AS i;
    DROP INDEX t_idx;
    EXECUTE format('CREATE INDEX t_idx ON t USING %s %s', method(), columns);
END
$$;

-- Each kind of scan, with a few dead rows in a leaf and with many.
CREATE TEMP TABLE kinds (kind text, scans text[], shows text, query text);
INSERT INTO kinds VALUES
    ('plain', '{index}', 'Index Scan', 'SELECT * FROM t WHERE a > 0'),
    ('index-only', '{index,indexonly}', 'Index Only', 'SELECT a, c, label FROM t WHERE a > 0'),
    ('ordered', '{index}', 'Order By', 'SELECT * FROM t WHERE a > 0 ORDER BY b'),
    ('both', '{index,indexonly}', 'Index Only.*Order By', 'SELECT b FROM t WHERE a > 0 ORDER BY b'),
    ('aggregate', '{index,indexonly,aggregate}', 'Custom Scan', 'SELECT count(*), sum(b) FROM t WHERE a > 0'),
    ('in doubt', '{index}', 'Index Cond', $$SELECT * FROM t WHERE label >= 'label 0'$$);
DO $$
DECLARE
    k kinds;
    every int;
BEGIN
    FOR k IN TABLE kinds LOOP
        FOREACH every IN ARRAY '{500, 2}'::int[] LOOP
            CALL pg_temp.fill('(a, b, c, label)');
            DELETE FROM t WHERE a % every = 0;
            COMMIT;
            SET LOCAL enable_sort = off;
            PERFORM rows_by(k.query, k.scans, k.shows);
            RAISE NOTICE '%: % entries, % rows', k.kind, pg_temp.entries(), checked(k.query);
            PERFORM ubtree_check(to_regclass('t_idx'), true), checked('SELECT a, c FROM t WHERE c IS NULL');
        END LOOP;
    END LOOP;
END
$$;

-- A bitmap scan probes, and so gets rid of most in a few runs.
CALL pg_temp.fill('(a, b)');
DELETE FROM t WHERE a + 0 <= 3000;
SELECT DISTINCT cardinality(rows_by('SELECT * FROM t WHERE a <= 3010 + 0 * ' || run, '{bitmap}', 'Bitmap'))
FROM generate_series(1, 5) AS run;
SELECT pg_temp.entries() < 3300 AS mostly_gone, ubtree_check('t_idx', true);

-- Rows that are deleted but not dead stay: by this transaction, and by one that rolled back. So
-- does the entry of a HOT chain whose first version is dead. Rows that never came to be go.
CALL pg_temp.fill('(a, b)');
BEGIN;
DELETE FROM t WHERE a <= 1000;
SELECT checked('SELECT a FROM t WHERE a > 0');
SELECT pg_temp.entries();
INSERT INTO t SELECT i, 0 FROM generate_series(1, 500) AS i;
ROLLBACK;
UPDATE t SET other = 1 WHERE a > 5990;
BEGIN READ ONLY;
SELECT checked('SELECT a FROM t WHERE a > 0');
COMMIT;
SELECT pg_temp.entries(), ubtree_check('t_idx', true);

-- A dead row may keep some of its entries, which VACUUM finds.
CALL pg_temp.fill('(r)');
SELECT pg_temp.entries();
DELETE FROM t WHERE a % 2 = 0;
SELECT checked($$SELECT a FROM t WHERE r && int4range(0, 10000)$$);
SELECT pg_temp.entries(), ubtree_check('t_idx', true);
SELECT checked($$SELECT a FROM t WHERE r && int4range(50000, 50100)$$);
VACUUM t;
SELECT pg_temp.entries(), ubtree_check('t_idx', true);

-- Emptied leaves draw no scan, and take rows again.
CALL pg_temp.fill('(a, b, c) WITH (fillfactor = 10)');
DELETE FROM t WHERE a + 0 <= 5990;
SET enable_sort = off;
SELECT pages_touched('t_idx', 'SELECT * FROM t ORDER BY a LIMIT 1') < 8 AS few, leaves > 30 AS of_many
FROM (SELECT count(*) FROM ubtree_regions('t_idx')) AS r (leaves);
RESET enable_sort;
INSERT INTO t SELECT i, dice(i, 1, 100), 1 FROM generate_series(1, 3000) AS i;
SELECT checked('SELECT a FROM t WHERE a < 2000 AND b < 50'), ubtree_check('t_idx', true);

-- Old versions go before a leaf splits, though no scan reads this index.
CALL pg_temp.fill('(b, c)');
CREATE INDEX ON t (a, other);
SELECT pg_relation_size('t_idx') AS built \gset
DO $$
BEGIN
    FOR i IN 1..200 LOOP
        UPDATE t SET other = i WHERE a BETWEEN 1 AND 150;
        COMMIT;
    END LOOP;
END
$$;
SELECT pg_relation_size('t_idx') <= 2 * :built AS small, pg_temp.entries() < 15000 AS of_36000;
SELECT checked('SELECT a FROM t WHERE b < 50 AND c > 3'), ubtree_check('t_idx', true);

-- An index-only scan visits new rows in the order of the table, in memory and beyond it.
TRUNCATE t;
DROP INDEX t_idx, t_a_other_idx;
INSERT INTO t SELECT i, dice(i, 1, 500), NULL, 'label ' || dice(i, 3, 50) FROM generate_series(1, 5000) AS i;
VACUUM t;
INSERT INTO t SELECT i, dice(i, 1, 500), NULL, 'label ' || dice(i, 3, 50) FROM generate_series(5001, 30000) AS i;
DO $$ BEGIN EXECUTE format('CREATE INDEX t_idx ON t USING %s (a, b) INCLUDE (label)', method()); END $$;
SET enable_bitmapscan = off;
SELECT pages_touched('t', 'SELECT a, b FROM t WHERE b < 400') < 2 * pg_relation_size('t') / 8192 AS few,
       pages_touched('t_idx', 'SELECT a, b FROM t WHERE b < 400 LIMIT 20') < 6 AS limited;
SELECT checked('SELECT a, b, label FROM t WHERE b < 400');
SET work_mem = '64kB';
SELECT checked('SELECT a, b, label FROM t WHERE b < 400');
SELECT checked('SELECT n, (SELECT sum(a) FROM t WHERE b < n) FROM generate_series(0, 400, 100) AS n');
