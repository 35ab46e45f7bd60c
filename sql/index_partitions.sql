-- Partitioned tables.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE VIEW timetable AS
SELECT date '2020-01-01' + i / 100 AS day, nullif(dice(i, 1, 1000), 7) AS delay, dice(i, 2, 5000) AS distance
FROM generate_series(0, 12099) AS i;
CREATE TABLE legs (day date, delay int, distance int) PARTITION BY RANGE (day);
CREATE TABLE legs_jan PARTITION OF legs FOR VALUES FROM ('2020-01-01') TO ('2020-02-01');
INSERT INTO legs SELECT * FROM timetable WHERE day < '2020-02-01';
CREATE INDEX legs_idx ON legs USING :method (day, delay, distance) WITH (curve = hilbert);

-- A new partition gets an index, and so does an attached one, whatever the order of its columns.
-- One that has a fitting index keeps it.
CREATE TABLE legs_feb PARTITION OF legs FOR VALUES FROM ('2020-02-01') TO ('2020-03-01');
INSERT INTO legs SELECT * FROM timetable WHERE extract(month FROM day) = 2;
CREATE TABLE legs_mar AS SELECT distance, delay, day FROM timetable WHERE extract(month FROM day) = 3;
ALTER TABLE legs ATTACH PARTITION legs_mar FOR VALUES FROM ('2020-03-01') TO ('2020-04-01');
CREATE TABLE legs_apr AS SELECT * FROM timetable WHERE extract(month FROM day) = 4;
CREATE INDEX its_own ON legs_apr USING :method (day, delay, distance);
ALTER TABLE legs ATTACH PARTITION legs_apr FOR VALUES FROM ('2020-04-01') TO ('2020-05-01');
VACUUM ANALYZE legs;

CREATE VIEW leaf_indexes AS
SELECT relname, reloptions, entries
FROM pg_partition_tree('legs_idx') JOIN pg_class ON oid = relid,
     ubtree_stats(CASE WHEN isleaf THEN relid END), ubtree_check(CASE WHEN isleaf THEN relid END, true)
WHERE isleaf ORDER BY relname;
TABLE leaf_indexes;
SELECT checked('SELECT * FROM legs WHERE delay < 100 AND distance > 4000', '(Index Cond.*){4}');
SELECT error_of($$SELECT ubtree_check('legs_idx')$$);

-- Pruning, by the planner and then by the executor
SELECT checked($$SELECT * FROM legs WHERE day BETWEEN '2020-02-20' AND '2020-03-10' AND delay < 100$$,
               '^(?!.*legs_(jan|apr)).*legs_feb.*Index Cond.*legs_mar.*Index Cond');
SELECT checked($$SELECT * FROM legs WHERE day >= to_date('2020-04-20', 'YYYY-MM-DD') AND delay < 100$$,
               'Subplans Removed: 3.*legs_apr.*Index Cond');

-- A multirange alone prunes nothing. Its bounds do.
\set fridays 'day <@ esql_every(daterange(''2020-02-01'', ''2020-03-01''), ''Fri'')'
SELECT checked('SELECT * FROM legs WHERE ' || :'fridays', '(Index Cond: \(day <@.*){4}');
SELECT checked($$SELECT * FROM legs WHERE day >= '2020-02-01' AND day < '2020-03-01' AND $$ || :'fridays',
               '^(?!.*Append).*Index Cond: [^\n]*day <@');

-- In the order of the partition key the partitions are read in turn, and in any other are merged.
SET enable_sort = off;
SELECT ordering, cardinality(by_index), by_index = rows_by(query, '{seq}', 'Seq Scan', true)
FROM (VALUES ('day', 'ASC', '^Append.*jan.*Order By.*feb.*Order By.*mar.*Order By.*apr.*Order By'),
             ('day', 'DESC', '^Append.*apr.*Order By.*mar.*Order By.*feb.*Order By.*jan.*Order By'),
             ('delay', 'ASC', '^Merge Append(.*Order By){4}'),
             ('delay', 'DESC NULLS LAST LIMIT 50', 'Merge Append(.*Order By){4}')) AS v (name, ending, shows),
     concat_ws(' ', name, ending) AS ordering,
     format('SELECT %s FROM legs WHERE distance < 2000 ORDER BY %s', name, ordering) AS query,
     rows_by(query, '{index,indexonly}', shows, true) AS by_index;
RESET enable_sort;

-- Rows move between partitions, and a detached partition takes its index along.
UPDATE legs SET day = day + 60 WHERE day < '2020-01-11';
ALTER TABLE legs DETACH PARTITION legs_jan;
ALTER TABLE legs DETACH PARTITION legs_feb CONCURRENTLY;
TABLE leaf_indexes;
REINDEX INDEX legs_idx;
SELECT checked('SELECT * FROM legs WHERE delay < 100', '^(?!.*legs_(jan|feb))(.*Index Cond){2}');
DROP VIEW timetable, leaf_indexes;
DROP INDEX legs_idx;
SELECT checked(format('SELECT * FROM %s WHERE delay < 100', name)) FROM unnest('{legs_jan,legs_feb}'::text[]) AS name;

DROP TABLE legs, legs_jan, legs_feb;
