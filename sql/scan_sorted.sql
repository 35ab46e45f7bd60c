-- Reading a box in the order of any one column, and parallel scans.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE DOMAIN grade AS smallint;
CREATE TABLE readings (at timestamp, level int, ratio float8, few grade, label numeric) WITH (autovacuum_enabled = off);
CREATE INDEX readings_idx ON readings USING :method (at, level, ratio, few, label);
INSERT INTO readings
SELECT timestamp '2020-01-01' + i * interval '1 minute', nullif(dice(i, 1, 1000), 500),
       CASE i % 1000 WHEN 0 THEN 'NaN' WHEN 1 THEN '-Infinity' WHEN 2 THEN NULL ELSE dice(i, 2, 100000) / 3.0 - 100 END::float8,
       dice(i, 3, 3), i % 7
FROM generate_series(1, 20000) AS i;
DELETE FROM readings WHERE level % 10 = 3;
VACUUM ANALYZE readings;
UPDATE readings SET level = level + 1 WHERE level % 100 = 7;
SELECT generations > 2 FROM ubtree_stats('readings_idx');

CREATE VIEW all_orders AS
SELECT count(*), sum(checked_order(format('SELECT %s FROM readings WHERE %s ORDER BY 1 %s', name, box, ending)))
FROM unnest('{at,level,ratio,few}'::text[]) AS name,
     (VALUES ('true', 'ASC LIMIT 30'), ('few > 0', 'DESC'), ('level < 300 AND ratio > 5000', 'ASC NULLS FIRST'),
             ('level IN (1, 400, 999) AND label = 3', 'DESC NULLS LAST')) AS v (box, ending);
TABLE all_orders;

-- The same when the queue outgrows work_mem. Only a long read then needs the disk.
BEGIN;
SET LOCAL work_mem = '64kB';
TABLE all_orders;
SET LOCAL temp_file_limit = 0;
SET LOCAL enable_sort = off;
SELECT count(*) FROM (SELECT level FROM readings ORDER BY level LIMIT 100) AS first_few;
SELECT error_of('SELECT count(*) FROM (SELECT level FROM readings ORDER BY level OFFSET 0) AS all_rows');
COMMIT;

-- Wherever the queue overflows, also while most of it is the value being returned just then.
BEGIN;
CREATE TABLE skewed (i int, v int, p point);
CREATE FUNCTION try_skew(zeros int, weights text) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    DROP INDEX IF EXISTS skewed_idx;
    TRUNCATE skewed;
    INSERT INTO skewed
    SELECT i, v, point(v, 0)
    FROM generate_series(1, 8000) AS i,
         LATERAL (SELECT CASE WHEN dice(i, 1, 100) < zeros THEN 0 ELSE nullif(dice(i, 2, 50), 1) END) AS drawn (v);
    EXECUTE format('CREATE INDEX skewed_idx ON skewed USING %s (i, v, p) WITH (weights = %L)', method(), weights);
    RETURN (SELECT sum(checked_order(format('SELECT %s FROM skewed ORDER BY 1', key)))
            FROM generate_series(0, 6) AS step, unnest(ARRAY['v', 'p <-> point(0, 0)']) AS key
            WHERE set_config('work_mem', (64 + 80 * step + dice(zeros, step, 80))::text, true) <> key);
END
$$;
SET LOCAL client_min_messages = warning;
SELECT try_skew(zeros, weights) FROM unnest('{0,70,90}'::int[]) AS zeros, unnest(ARRAY['1024,1,1', '1,1,1']) AS weights;
ROLLBACK;

-- A condition on a column with parts narrows an ordered scan, which returns each row once: also
-- among many ties, and when the rows that it remembers outgrow work_mem.
BEGIN;
CREATE TABLE rooms AS
SELECT i AS price, nullif(i % 5, 4) AS stars, point(i % 100, i / 100) AS place,
       int4multirange(int4range(10 * i, 10 * i + 3), int4range(10 * i + 5, 10 * i + 8), int4range(-i, 1 - i)) AS busy
FROM generate_series(1, 12000) AS i ORDER BY dice(i, 1, 100000);
CREATE INDEX rooms_idx ON rooms USING :method (busy, price, stars, place);
ANALYZE rooms;
SELECT memory, sum(checked_order(format('SELECT %s FROM rooms WHERE %s ORDER BY 1 %s', key, condition, ending)))
FROM unnest('{64kB,4MB}'::text[]) AS memory,
     (VALUES ('price', 'DESC'), ('stars', 'NULLS FIRST'), ('stars', 'DESC LIMIT 3000'), ('place <-> point(5, 5)', '')) AS v (key, ending),
     unnest(ARRAY['busy && int4range(-9000, 100000)', 'busy @> 500 AND busy @> -50', 'busy && int4range(0, 9000) AND stars < 2']) AS condition
WHERE set_config('work_mem', memory, true) <> key GROUP BY memory ORDER BY memory;
SET LOCAL enable_sort = off;
SELECT pg_stat_get_xact_tuples_returned('rooms_idx'::regclass) AS before \gset
SELECT price FROM rooms WHERE busy && int4range(119000, 120000) ORDER BY price LIMIT 2;
SELECT pg_stat_get_xact_tuples_returned('rooms_idx'::regclass) - :before;
ROLLBACK;

-- The pages still to be read keep to work_mem too.
BEGIN;
CREATE TABLE flat AS SELECT dice(i, 1, 1000) AS a, dice(i, 2, 1000000) AS b, i FROM generate_series(1, 250000) AS i;
CREATE INDEX ON flat USING :method (a, b, i) WITH (fillfactor = 10, weights = '1, 1024, 1024');
SET LOCAL work_mem = '64kB';
SELECT checked_order('SELECT a FROM flat WHERE i % 10 = 0 ORDER BY 1'), checked_order('SELECT b FROM flat ORDER BY 1 DESC LIMIT 60000');
SET LOCAL enable_sort = off;
DECLARE by_a CURSOR FOR SELECT a FROM flat ORDER BY a;
FETCH by_a;
SELECT used_bytes < 100000 FROM pg_backend_memory_contexts WHERE name = 'ubtree scan';
ROLLBACK;

-- The planner chooses it unasked.
EXPLAIN (COSTS OFF) SELECT at, level FROM readings WHERE ratio > 5000 ORDER BY level DESC LIMIT 10;
SET random_page_cost = 1.1;
SELECT rows_by(query, '{seq,index,indexonly,bitmap}', 'Order By.*Order By') = rows_by(query, '{seq}', 'Seq Scan')
FROM unnest(ARRAY['SELECT min(level), max(at) FROM readings', 'SELECT min(ratio), max(ratio) FROM readings WHERE few = 1']) AS query;
RESET random_page_cost;

-- The operator in those plans means nothing in a query.
SELECT rows_by(query, '{index,indexonly}', 'Sort', true) = rows_by(query, '{seq}', 'Sort', true)
FROM concat($$SELECT level FROM readings WHERE few = 1 ORDER BY level |>| 'DESC' LIMIT 5$$) AS query;

BEGIN;
SET LOCAL enable_hashjoin = off;
SET LOCAL enable_nestloop = off;
SET LOCAL enable_sort = off;
SELECT cardinality(by_index), by_index = rows_by(query, '{seq}', 'Seq Scan')
FROM concat('SELECT a.at, b.at FROM readings AS a JOIN readings AS b USING (level) WHERE a.ratio < 500 AND b.ratio > 32000') AS query,
     rows_by(query, '{index,indexonly}', 'Merge Join.*Order By.*Order By') AS by_index;
COMMIT;

-- Workers share out the keys of all generations.
INSERT INTO readings SELECT at + interval '20 days' * n, level, ratio, few, label FROM readings, generate_series(1, 4) AS n;
VACUUM ANALYZE readings;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_index_scan_size = 0;
SET min_parallel_table_scan_size = 0;
CREATE FUNCTION same_in_parallel(query text, shows text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    expected CONSTANT text[] := rows_by(query, '{seq}', 'Seq Scan');
BEGIN
    RETURN rows_by(query, '{index}', shows) = expected AND rows_by(query, '{index,indexonly}', shows) = expected;
END
$$;
SELECT same_in_parallel('SELECT count(*), sum(level), max(at) FROM readings WHERE ' || box, 'Parallel Index')
FROM unnest(ARRAY['level > 100', 'level < 600 AND ratio > 5000', $$level <@ '{[1,300),[500,900)}'::int4multirange$$]) AS box;
SET enable_material = off;
SELECT same_in_parallel('SELECT * FROM (SELECT count(*) FROM readings WHERE level > 100) AS c RIGHT JOIN (VALUES (1), (2)) AS v ON true',
                        'Nested Loop.*Parallel Index');

DROP VIEW all_orders;
DROP TABLE readings;
DROP DOMAIN grade;
DROP FUNCTION same_in_parallel;
