-- What pg_upgrade must carry over, besides the cases of test/stored: partitioned indexes whose
-- partitions have several generations, columns of the extension's types, and an RI-tree.
SET timezone = 'UTC';

CREATE VIEW readings AS
SELECT i AS id, timestamp '2020-01-01' + (i / 50) ^ 3 * interval '1 minute' AS at, dice(i, 1, 1000) AS level
FROM generate_series(1, 12000) AS i;

SELECT format('CREATE TABLE %I (LIKE readings) PARTITION BY HASH (id)', method),
       format('CREATE TABLE %I PARTITION OF %I FOR VALUES WITH (MODULUS 2, REMAINDER 0)', method || '_0', method),
       format('CREATE TABLE %I PARTITION OF %I FOR VALUES WITH (MODULUS 2, REMAINDER 1)', method || '_1', method),
       format('CREATE INDEX ON %I USING %1$I (at, level)', method),
       format('INSERT INTO %I SELECT * FROM readings WHERE id <= 10000', method)
FROM unnest('{ubtree,bubtree}'::text[]) AS method \gexec

CREATE TABLE typed (v moving_value, vq moving_value_query, t trajectory, tq trajectory_query);
INSERT INTO typed
SELECT '(900,-0.1,2026-01-01 10:00:00.000001)', '[-Infinity,50]@(2026-01-01,2026-01-02]',
       trajectory(array_agg(to_timestamp(i * 60)), array_agg(point(i, dice(i, 2, 1000)))),
       '[0,1.5],[-2,Infinity]@[2026-01-01,infinity)'
FROM generate_series(1, 2000) AS i;  -- long enough to be stored out of line

CREATE TABLE periods AS SELECT id, level AS starts, level + id % 40 AS ends FROM readings WHERE id <= 2000;
DO $$ BEGIN PERFORM ri_create_indexes('periods', 'starts', 'ends'); END $$;
