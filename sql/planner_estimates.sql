-- What the planner is told, and what EXPLAIN shows.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
BEGIN;
CREATE FUNCTION explained(query text, options text DEFAULT 'COSTS') RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE format('EXPLAIN (FORMAT JSON, %s) %s', options, query) INTO plan;
    RETURN plan -> 0;
END
$$;

-- The estimate of <@ reaches the parents of a table, and so the joins.
CREATE TABLE plain AS SELECT i AS id, i % 1000 AS a, i % 97 AS b FROM generate_series(1, 20000) AS i;
CREATE TABLE parted (LIKE plain) PARTITION BY RANGE (id);
CREATE TABLE parted_1 PARTITION OF parted FOR VALUES FROM (1) TO (10001) PARTITION BY HASH (b);
CREATE TABLE parted_1a PARTITION OF parted_1 FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE parted_1b PARTITION OF parted_1 FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE TABLE parted_2 PARTITION OF parted DEFAULT;
INSERT INTO parted TABLE plain;
CREATE TABLE ids AS SELECT id FROM plain;
CREATE INDEX ON plain USING :method (a, b);
CREATE INDEX ON parted USING :method (a, b);
ANALYZE plain, parted, ids;
SELECT source, round(min(rows), -3), round(max(rows), -3)
FROM unnest(ARRAY['plain', 'parted', '(TABLE parted_1 UNION ALL TABLE parted_2)']) AS source,
     unnest(ARRAY['a <@ int4range(0, 500)', $$a <@ '{[0,250),[750,1000)}'::int4multirange$$,
                  $$a <@ '{[0,490)}'::int4multirange OR (b = 1 AND a <@ '{[500,)}'::int4multirange)$$]) AS condition,
     rows_expected(format('SELECT * FROM %s AS t JOIN ids USING (id) WHERE %s', source, condition)) AS rows
GROUP BY source ORDER BY source;

-- The inner side of a nested loop: 20,000 rows, a half of them, one in 97.
SET LOCAL enable_hashjoin = off;
SET LOCAL enable_mergejoin = off;
SET LOCAL enable_seqscan = off;
SELECT round(jsonb_path_query_first(explained($$
    SELECT * FROM (VALUES (1), (2)) AS v (n), LATERAL (SELECT * FROM plain WHERE b = n AND a <@ '{[0,500)}'::int4multirange) AS t$$),
    'strict $.** ? (@."Relation Name" == "plain")."Plan Rows"')::numeric, -1);
RESET enable_seqscan;

-- Planning reads a bounded number of pages, also if it finds nothing in them.
CREATE TABLE slots AS
SELECT i % 100 AS n, int4multirange(int4range(20 * i, 20 * i + 2)) AS busy FROM generate_series(1, 150000) AS i;
CREATE INDEX slots_idx ON slots USING :method (busy, n);
ANALYZE slots;
SELECT range_agg(int4range(2000 * i + 10, 2000 * i + 11)) AS gaps FROM generate_series(0, 1499) AS i \gset
SELECT pg_relation_size('slots_idx') / 8192 > 140,
       pages_touched('slots_idx', format('EXPLAIN SELECT * FROM slots JOIN ids ON n = id WHERE busy && %L::int4multirange ORDER BY n', :'gaps')) < 70;
SELECT rows_expected('SELECT * FROM slots WHERE busy && int4range(0, 1000)');

-- Heap Fetches counts the visits of dead rows, once, in a subquery too.
SET LOCAL enable_seqscan = off;
SET LOCAL enable_bitmapscan = off;
DELETE FROM plain WHERE a < 100;
SELECT jsonb_path_query_array(explained(query, 'ANALYZE'), 'strict $.**."Heap Fetches"')
FROM unnest(ARRAY['SELECT a FROM plain WHERE a < 150', 'SELECT (SELECT sum(b) FROM plain WHERE a < n) FROM generate_series(10, 11) AS n']) AS query;
ROLLBACK;
