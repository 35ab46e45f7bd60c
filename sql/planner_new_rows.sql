-- Estimates of rows that came after the last ANALYZE.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
SET max_parallel_workers_per_gather = 0;
CREATE FUNCTION events(low int, high int) RETURNS TABLE (n int, at timestamp, amount numeric, name text, sensor int)
LANGUAGE sql AS $$
    SELECT i, timestamp '2025-01-01' + i * interval '1 minute', i / 7.0, 'e' || (500000 + i), dice(i, 1, 100)
    FROM generate_series(low, high) AS i
$$;

-- The same rows under our index, under B-trees, and in partitions.
CREATE TABLE ours WITH (autovacuum_enabled = off) AS SELECT * FROM events(1, 20000);
ALTER TABLE ours ALTER name TYPE text COLLATE "C";
CREATE TABLE theirs (LIKE ours) WITH (autovacuum_enabled = off);
CREATE TABLE split (LIKE ours) PARTITION BY HASH (sensor);
CREATE TABLE split_0 PARTITION OF split FOR VALUES WITH (MODULUS 2, REMAINDER 0) WITH (autovacuum_enabled = off);
CREATE TABLE split_1 PARTITION OF split FOR VALUES WITH (MODULUS 2, REMAINDER 1) WITH (autovacuum_enabled = off);
INSERT INTO theirs TABLE ours;
INSERT INTO split TABLE ours;
CREATE INDEX ours_idx ON ours USING :method (sensor, n, at, amount, name);
CREATE INDEX ON split USING :method (sensor, n, at, amount, name);
SELECT format('CREATE INDEX ON theirs (%s)', c) FROM unnest('{n,at,amount,name}'::text[]) AS c \gexec
ANALYZE ours, theirs, split;
SELECT format('INSERT INTO %s SELECT * FROM events(20001, 21500) UNION ALL SELECT * FROM events(-999, 0)', t)
FROM unnest('{ours,theirs,split}'::text[]) AS t \gexec

-- Also in a backend's first query.
\c
SET max_parallel_workers_per_gather = 0;
SELECT rows_expected('SELECT * FROM split WHERE n > 20500') BETWEEN 900 AND 1100;

-- The rows; whether each estimate is within a fifth of that, and no worse than with B-trees.
CREATE FUNCTION judged(condition text, OUT truth bigint, OUT near boolean, OUT no_worse boolean) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE 'SELECT count(*) FROM ours WHERE ' || condition INTO truth;
    SELECT bool_and(error <= truth / 5.0 + 3), bool_and(error <= peer + 3) INTO near, no_worse
    FROM unnest('{ours,split}'::text[]) AS source,
         abs(rows_expected(format('SELECT * FROM %s WHERE %s', source, condition)) - truth) AS error,
         abs(rows_expected('SELECT * FROM theirs WHERE ' || condition) - truth) AS peer;
END
$$;
SELECT condition, judged.* FROM unnest(ARRAY[
    'n > 20500', '20500 < n', 'n > 20500::bigint', 'n BETWEEN 20200 AND 20900', 'n >= 19900', 'n > 20100 AND n > 21000',
    'n < -100', 'n BETWEEN -700 AND -300', 'n > 30000', 'n < -5000', $$at > '2025-01-15 06:00'$$,
    $$at < date '2025-01-01'$$, 'amount > 2900', $$name >= 'e520500'$$, $$name < 'e499950'$$]) AS condition, judged(condition);

-- Planning reads a bounded number of pages, and none for a range that the statistics cover.
CREATE TABLE grown WITH (autovacuum_enabled = off) AS SELECT n, sensor FROM events(1, 1000);
ANALYZE grown;
INSERT INTO grown SELECT n, sensor FROM events(1001, 40000);
VACUUM grown;
CREATE INDEX grown_idx ON grown USING :method (n, sensor) WITH (fillfactor = 10);
SELECT pg_relation_size('grown_idx') / 8192 > 100,
       pages_touched('grown_idx', 'EXPLAIN SELECT * FROM grown WHERE n > 2000 ORDER BY sensor') < 40,
       rows_expected('SELECT * FROM grown WHERE n > 2000') BETWEEN 30000 AND 40000,
       pages_touched('grown_idx', 'EXPLAIN SELECT * FROM grown WHERE n BETWEEN 500 AND 502 AND sensor > 50');

-- Nor, the next time, for an end at which it has found no new rows.
SELECT (SELECT min(pages_touched('grown_idx', 'EXPLAIN SELECT * FROM grown WHERE n < -' || i)) FROM generate_series(1, 5) AS i);

-- Who may not see all rows learns only where a column ends, as from a B-tree, and not even that
-- through an operator that may leak.
CREATE ROLE regress_new_rows_reader;
GRANT SELECT ON ours, theirs, split TO regress_new_rows_reader;
SELECT format('ALTER TABLE %1$s ENABLE ROW LEVEL SECURITY; CREATE POLICY odd ON %1$s USING (sensor < 50)', t)
FROM unnest('{ours,theirs,split}'::text[]) AS t \gexec
CREATE VIEW told AS
SELECT source, ARRAY(SELECT rows_expected(format('SELECT * FROM %s WHERE %s', source, condition))
                     FROM unnest(ARRAY['n BETWEEN 20100 AND 20600', 'n BETWEEN 20700 AND 21200', 'n < -500']) AS condition) AS estimates,
       rows_expected(format('SELECT * FROM %s WHERE amount > 2900', source))
       = rows_expected(format('SELECT * FROM %s WHERE amount > 9900', source)) AS blind
FROM unnest('{ours,split,theirs}'::text[]) AS source;
GRANT SELECT ON told TO regress_new_rows_reader;
SELECT format('INSERT INTO %s SELECT 20300, at, amount, name, 99 FROM events(1, 500)', t) FROM unnest('{ours,theirs,split}'::text[]) AS t \gexec
SET ROLE regress_new_rows_reader;
SELECT source, abs(estimates[1] - estimates[2]) <= 2 AS crowd_unseen, estimates[1] BETWEEN 20 AND 50,
       estimates[3] BETWEEN 30 AND 60, blind FROM told;
RESET ROLE;

DROP VIEW told;
DROP TABLE ours, theirs, split, grown;
DROP FUNCTION events, judged;
DROP ROLE regress_new_rows_reader;
