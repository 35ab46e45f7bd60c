-- Several entries a row.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TABLE schedules (id int, r int4multirange) WITH (autovacuum_enabled = off);
CREATE VIEW drawn AS
SELECT id, (SELECT range_agg(int4range(start, start + 1 + dice(id + k, 2, 30)))
            FROM generate_series(1, 1 + id % 12) AS k, dice(id, k, 20000) AS start) AS r
FROM generate_series(1, 6000) AS id;
INSERT INTO schedules SELECT * FROM drawn WHERE id % 2 = 0;
CREATE INDEX schedules_idx ON schedules USING :method (r, id);
INSERT INTO schedules SELECT * FROM drawn WHERE id % 2 = 1;
INSERT INTO schedules VALUES (-1, '{}'), (-2, NULL), (-3, '{(,)}'), (-4, '{[1,2),[900,901)}'), (-5, '{(,0),[30000,)}');
VACUUM ANALYZE schedules;

CREATE VIEW conditions AS
SELECT condition, checked('SELECT id FROM schedules WHERE ' || condition)
FROM unnest(ARRAY[
    'r @> 1 AND r @> 900', 'r @> 5000', '5000 <@ r AND id < 3000', 'r @> int4range(700, 705)',
    $$r @> '{[1,2),[900,901)}'::int4multirange$$, $$r @> '{}'::int4multirange$$, $$r @> 'empty'::int4range$$,
    'r && int4range(0, 15000)', $$r && 'empty'::int4range$$, $$r && '{[5,50),[9000,9100),[19990,)}'::int4multirange$$,
    $$r && '{}'::int4multirange$$, $$r @> ANY ('{10,20,30,40}'::int[])$$,
    'r IS NULL', 'r IS NOT NULL', 'id BETWEEN -5 AND 100']) AS condition;
CREATE VIEW one_entry_a_range AS
SELECT entries = (SELECT sum(greatest(1, (SELECT count(*) FROM unnest(r)))) FROM schedules)
FROM to_regclass('schedules_idx') AS index, ubtree_stats(index), ubtree_check(index, true);
TABLE conditions;
TABLE one_entry_a_range;

-- The planner chooses the index, though the range around a row's parts holds nearly every element.
SELECT condition, plan_of('SELECT id FROM schedules WHERE ' || condition) ~ 'Index Cond'
FROM unnest(ARRAY['r @> 9000', '9000 <@ r', 'r && int4range(9000, 9005)', 'r && int4range(0, 15000)']) AS condition;

-- Each row comes once: without keys, in order, past work_mem, and from workers.
SELECT rows_by('SELECT count(*) FROM schedules', '{index,indexonly}', 'Index Only Scan');
SELECT checked_order('SELECT id FROM schedules WHERE r && int4range(0, 9000) ORDER BY id DESC');
BEGIN;
SET LOCAL work_mem = '64kB';
SELECT checked('SELECT id FROM schedules WHERE r && int4range(0, 19000)');
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_index_scan_size = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SELECT rows_by('SELECT count(*) FROM schedules WHERE r && int4range(0, 19000)', '{index}', 'Parallel Index Scan');
COMMIT;
CLUSTER schedules USING schedules_idx;
SELECT count(*), count(DISTINCT id) FROM schedules;

-- VACUUM removes all the entries of a row.
DELETE FROM schedules WHERE id % 12 <> 1;
VACUUM schedules;
TABLE one_entry_a_range;

-- With fewer entries than ranges, the narrowest gaps are bridged.
TRUNCATE schedules;
DROP INDEX schedules_idx;
CREATE INDEX schedules_idx ON schedules USING :method (r multirange_ops (max_entries = 2), id);
INSERT INTO schedules VALUES (0, '{[1,2),[4,5),[100,101),[110,111)}');
SELECT low[1:2], high[1:2], entries FROM ubtree_regions('schedules_idx');
INSERT INTO schedules TABLE drawn;
SELECT count(*), sum(checked), ubtree_check('schedules_idx', true) FROM conditions;

CREATE TABLE rates (n nummultirange, t tstzmultirange);
INSERT INTO rates SELECT nummultirange(numrange(-i, -i + 0.5, '(]'), numrange(i, i + 1e-20), numrange(1000 + i, NULL)),
                         tstzmultirange(tstzrange(to_timestamp(i), to_timestamp(i + 2), '()'))
FROM generate_series(1, 500) AS i;
CREATE INDEX ON rates USING :method (n multirange_ops (max_entries = 2));
CREATE INDEX ON rates USING :method (t);
SELECT checked('SELECT n FROM rates WHERE n @> ' || value)
FROM unnest('{7.0,7.00000000000000000001,-7.0,-6.5,1003.0}'::text[]) AS value;
SELECT checked('SELECT t FROM rates WHERE t @> to_timestamp(7)');

SELECT error_of(format('CREATE INDEX ON rates USING %s %s', method(), columns))
FROM unnest(ARRAY['(n, t)', '(n multirange_ops (max_entries = 0))', '(n) INCLUDE (t)']) AS columns;

-- An exclusion constraint sees each row once, its own too.
CREATE TABLE shifts (r int4multirange, CONSTRAINT apart EXCLUDE USING :method (r WITH &&));
INSERT INTO shifts VALUES ('{[1,3),[7,9)}'), ('{[3,7),[9,12)}');
SELECT error_of($$INSERT INTO shifts VALUES ('{[-5,0),[11,20)}')$$);

-- An index-only scan can work out an expression with parts from the other columns.
CREATE TABLE pairs (a int, b int) WITH (autovacuum_enabled = off);
INSERT INTO pairs SELECT i, i + 3 + dice(i, 1, 50) FROM generate_series(1, 6000) AS i;
CREATE INDEX ON pairs USING :method (a, b, int4multirange(int4range(a, a + 1), int4range(b, b + 2)));
VACUUM ANALYZE pairs;
DELETE FROM pairs WHERE a % 500 = 7;
SELECT set_config('work_mem', size, true), checked(query), cardinality(rows_by(query, '{index,indexonly}', 'Index Only'))
FROM unnest('{64kB,4MB}'::text[]) AS size, unnest(ARRAY[int4range '[100,120)', '[1,)']) AS period,
     format('SELECT a, b FROM pairs WHERE int4multirange(int4range(a, a + 1), int4range(b, b + 2)) && %L::int4range',
            period) AS query;

DROP VIEW drawn, conditions, one_entry_a_range;
DROP TABLE schedules, rates, shifts, pairs;
