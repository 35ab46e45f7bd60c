-- Where the aggregate scan is chosen, and how it fits into plans.
SELECT method() \gset
\pset format unaligned
\pset tuples_only on

CREATE TABLE orders WITH (autovacuum_enabled = off) AS
SELECT i AS id, i % 4 AS region, dice(i, 1, 1000) AS price, dice(i, 2, 50) AS items, i % 9 AS unindexed,
       int4multirange(int4range(i, i + 2), int4range(i + 5000, i + 5002)) AS stays
FROM generate_series(1, 20000) AS i;
CREATE INDEX orders_idx ON orders USING :method (price, items, region) INCLUDE (id);
VACUUM ANALYZE orders;

-- The first query of a new connection gets it.
\connect -
EXPLAIN (COSTS OFF)
SELECT items / 10, sum(price) FILTER (WHERE region = 1) FROM orders WHERE price < 500 AND id % 2 = 0 GROUP BY 1 HAVING count(*) > 5;
EXPLAIN (COSTS OFF, VERBOSE) SELECT avg(price * items) + 1 FROM orders WHERE 40 < items;

CREATE FUNCTION aggregates_inside(query text) RETURNS boolean LANGUAGE sql RETURN plan_of(query) ~ 'UbtreeAggregate';
SELECT aggregates_inside(format('SELECT %s FROM orders %s', outputs, rest)), outputs, rest
FROM (VALUES ('count(*)', ''), ('region', 'GROUP BY region'), ('count(DISTINCT items)', ''), ('sum(price ORDER BY id)', ''),
             ('count(*)', 'GROUP BY ROLLUP (region)'), ('grouping(region)', 'GROUP BY region'), ('stddev(price)', ''),
             ('sum(unindexed)', ''), ('count(*)', 'WHERE unindexed = 1'), ('count(*)', 'GROUP BY tableoid'),
             ('count(orders)', ''), ('sum(price * random())', ''), ('count(*)', 'TABLESAMPLE SYSTEM (50)'),
             ('count(*)', 'GROUP BY generate_series(1, region)'),
             ('count(*)', 'WHERE price > (SELECT min(i) FROM generate_series(1, items) AS i)')) AS v (outputs, rest);

CREATE FUNCTION survives(setting text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    inside boolean;
BEGIN
    PERFORM set_config(setting, 'off', true);
    inside := aggregates_inside('SELECT count(*) FROM orders WHERE price < 100 GROUP BY region');
    PERFORM set_config(setting, 'on', true);
    RETURN inside;
END
$$;
SELECT setting, survives(setting)
FROM unnest('{ubtree.enable_aggregates, enable_indexscan, enable_indexonlyscan, enable_hashagg, enable_sort}'::text[]) AS setting;

-- Around it: constant keys and conditions, windows, sets, and subqueries that are rescanned.
SELECT checked_aggregate(query) FROM unnest(ARRAY[
    'SELECT region, count(*) FROM orders WHERE region = 2 GROUP BY region',
    'SELECT region, count(*) FROM orders WHERE region = 2 AND price % 7 > 9 GROUP BY region',
    'SELECT 1 + 1, items, max(id) FROM orders GROUP BY 1, 2 ORDER BY 2 DESC LIMIT 3',
    'SELECT count(*) FROM orders WHERE price < 10 AND current_date < ''2000-01-01''',
    'SELECT count(*) FROM orders WHERE price < 10 AND random() < 2',
    'SELECT region, rank() OVER (ORDER BY sum(price)), generate_series(1, count(*) % 2 + 1) FROM orders GROUP BY 1',
    'SELECT price / 100, sum(price / 100 + 1) FROM orders WHERE price / 100 <> 3 GROUP BY 1',
    'SELECT sum(x) FROM (SELECT price FROM orders UNION ALL SELECT items FROM orders UNION ALL SELECT 5) AS u (x)',
    'SELECT count(*) FROM orders WHERE price < (SELECT avg(items)::int FROM orders)',
    'SELECT (SELECT count(*) FROM orders WHERE price < nullif(i, 3) * 100) FROM generate_series(1, 5) AS i',
    'SELECT (SELECT sum(price * i) FILTER (WHERE items < i) FROM orders) FROM generate_series(1, 5) AS i',
    'SELECT (SELECT count(*) FROM orders WHERE items % 7 = i) FROM generate_series(1, 5) AS i',
    'SELECT * FROM generate_series(1, 5) AS i, LATERAL (SELECT items / i, count(*) FROM orders GROUP BY 1 ORDER BY 1 LIMIT 2) AS g'
]) AS query;

-- A generic plan, whose parameters make conditions, buckets and factors.
SET plan_cache_mode = force_generic_plan;
PREPARE buckets(int, int, numeric) AS
SELECT price / $1, sum(items * $3) FROM orders WHERE items < $2 GROUP BY 1 ORDER BY 1;
SELECT aggregates_inside('EXECUTE buckets(1, 1, 1)');
EXECUTE buckets(500, 10, 1.5);
EXECUTE buckets(400, 20, 2);
EXECUTE buckets(NULL, 20, NULL);
EXECUTE buckets(400, NULL, 2);
SET ubtree.enable_aggregates = off;
SELECT price / 500, sum(items * 1.5) FROM orders WHERE items < 10 GROUP BY 1 ORDER BY 1;
RESET ubtree.enable_aggregates;

-- What it reports, and what the statistics count.
CREATE FUNCTION report_of(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT JSON) ' || query INTO plan;
    RETURN jsonb_path_query_first(plan, 'strict $.** ? (@."Custom Plan Provider" == "UbtreeAggregate")');
END
$$;
DELETE FROM orders WHERE id = 1;
SELECT report ->> 'Index Name', (report ->> 'Leaves Read')::int = (SELECT leaves FROM ubtree_stats('orders_idx')),
       (report ->> 'Heap Fetches')::int = (SELECT count(*) + 1 FROM orders WHERE ctid < '(1,0)'),
       report ->> 'Rows Removed by Filter'
FROM report_of('SELECT count(*) FROM orders WHERE id % 2 = 0') AS report;
VACUUM (INDEX_CLEANUP on) orders;
BEGIN;
SELECT pg_stat_get_xact_numscans('orders_idx'::regclass) AS scans, pg_stat_get_xact_tuples_returned('orders_idx'::regclass) AS entries \gset
SELECT count(*) FROM orders WHERE price < 100;
SELECT pg_stat_get_xact_numscans('orders_idx'::regclass) - :scans, pg_stat_get_xact_tuples_returned('orders_idx'::regclass) - :entries;
COMMIT;

-- Groups that outgrow work_mem are handed out, and come again.
SET cpu_index_tuple_cost = 1000;
SET enable_seqscan = off;
SELECT (report_of('SELECT id % 3000, avg(price) FROM orders GROUP BY 1') ->> 'Actual Rows')::numeric = 3000;
SET work_mem = '64kB';
SELECT (report_of('SELECT id % 3000, avg(price) FROM orders GROUP BY 1') ->> 'Actual Rows')::numeric > 6000,
       checked_aggregate('SELECT id % 3000, avg(price), max(id::text) FROM orders GROUP BY 1');
RESET work_mem;
RESET cpu_index_tuple_cost;
RESET enable_seqscan;

-- Expressions and predicates of an index. A row with parts counts once, and a condition on them takes the usual plan.
CREATE INDEX margin_idx ON orders USING :method ((price - unindexed), items) WHERE region = 1;
CREATE INDEX stays_idx ON orders USING :method (stays, unindexed);
ANALYZE orders;
SELECT checked_aggregate('SELECT items, sum(price - unindexed) FROM orders WHERE region = 1 AND price - unindexed < 90 GROUP BY 1', 'Name: margin_idx'),
       checked_aggregate('SELECT count(*), sum(unindexed) FROM orders WHERE unindexed < 5', 'Name: stays_idx'),
       aggregates_inside('SELECT sum(price - unindexed) FROM orders WHERE region = 2'),
       aggregates_inside('SELECT count(*) FROM orders WHERE stays && int4range(0, 9000)');
DROP INDEX margin_idx, stays_idx;

-- Partitions: nested, with columns in another order, and one without the index.
CREATE TABLE parted (id int, region int, price int, items int) PARTITION BY LIST (region);
CREATE TABLE parted_0 PARTITION OF parted FOR VALUES IN (0);
CREATE TABLE parted_1 (items int, dropped int, price int, region int, id int);
ALTER TABLE parted_1 DROP dropped;
ALTER TABLE parted ATTACH PARTITION parted_1 FOR VALUES IN (1);
CREATE TABLE parted_2 PARTITION OF parted FOR VALUES IN (2) PARTITION BY RANGE (id);
CREATE TABLE parted_2a PARTITION OF parted_2 FOR VALUES FROM (0) TO (10000);
CREATE TABLE parted_2b PARTITION OF parted_2 DEFAULT;
CREATE TABLE parted_3 PARTITION OF parted FOR VALUES IN (3);
INSERT INTO parted SELECT id, region, price, items FROM orders;
CREATE INDEX ON parted_0 USING :method (price, items, region, id);
CREATE INDEX ON parted_1 USING :method (id, region, items, price);
CREATE INDEX ON parted_2 USING :method (price, items) INCLUDE (region, id);
VACUUM ANALYZE parted;
EXPLAIN (COSTS OFF) SELECT items, avg(price) FROM parted WHERE price < 300 AND region > 0 GROUP BY 1;
CREATE VIEW parted_queries AS
SELECT * FROM unnest(ARRAY[
    'SELECT count(*), avg(price), sum(id::bigint), max(items) FROM parted WHERE price < 700',
    'SELECT items / 5, count(*), sum(price * 0.5) FROM parted GROUP BY 1 HAVING min(id) < 20',
    'SELECT region, avg(price) FROM parted WHERE items > 5 GROUP BY region',
    'SELECT (SELECT sum(price) FROM parted WHERE region = i) FROM generate_series(0, 4) AS i']) AS query;
CREATE FUNCTION same_by(query text, shows text) RETURNS boolean LANGUAGE sql
RETURN rows_by(query, '{seq,index,indexonly,aggregate}', shows) = rows_by(query, '{seq}', 'Seq Scan');
SELECT same_by(query, 'UbtreeAggregate') FROM parted_queries;
SET enable_partitionwise_aggregate = on;
SELECT same_by(query, 'UbtreeAggregate') FROM parted_queries;
RESET enable_partitionwise_aggregate;
PREPARE of_region(int) AS SELECT count(*) FROM parted WHERE region = $1 AND price < 500;
SELECT plan_of('EXECUTE of_region(1)') ~ 'Subplans Removed: 4.*UbtreeAggregate\) on parted_1';

-- In parallel, also when the Gather is rescanned.
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_index_scan_size = 0;
SET max_parallel_workers_per_gather = 2;
SET parallel_leader_participation = off;
SET random_page_cost = 0.1;
SET enable_material = off;
SELECT checked_aggregate(query, 'Gather.*Parallel Custom Scan') FROM unnest(ARRAY[
    'SELECT region, count(*), avg(abs(price) % 77), sum(price * 0.5), max(id::text) FROM orders WHERE items > 2 GROUP BY 1',
    'SELECT * FROM (SELECT sum(abs(price) % 77) FROM orders) AS c RIGHT JOIN (VALUES (1), (2)) AS v ON true']) AS query;
SELECT same_by('SELECT items, sum(abs(price) % 77) FROM parted GROUP BY 1', 'Parallel Append.*UbtreeAggregate');
SELECT (report_of('SELECT sum(abs(price) % 77) FROM orders') ->> 'Leaves Read')::int = (SELECT leaves FROM ubtree_stats('orders_idx'));

DROP VIEW parted_queries;
DROP TABLE orders, parted;
DROP FUNCTION aggregates_inside, survives, report_of, same_by;
