-- Choices between our index and the B-trees beside it.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
BEGIN;
SET LOCAL max_parallel_workers_per_gather = 0;
SET LOCAL default_statistics_target = 200;  -- ANALYZE reads every row
CREATE TABLE trips AS
SELECT driver, i AS started, driver % 24 AS zone, 300 + driver % 24 * 150 + dice(i, 2, 2500) AS fare,
       dice(i, 3, 10) AS tip, repeat('r', 80) AS route
FROM generate_series(1, 60000) AS i, dice(i, 1, 400) AS driver;
CREATE INDEX by_driver ON trips (driver);
CREATE INDEX by_start ON trips (started);
CREATE INDEX ours ON trips USING :method (started, zone, fare);
ANALYZE trips;
CREATE FUNCTION choice(query text) RETURNS text LANGUAGE sql
RETURN concat_ws(', ', substring(plan_of(query) FROM '(?:Index Scan|Index Only Scan).* (?:using|on) (ours|by_\w+)'),
                 lower(substring(plan_of(query) FROM 'Bitmap|Order By')));

-- Sorted reading gives way to an index on its filter, unless that keeps most rows or there is none.
SELECT condition, choice(format('SELECT * FROM trips WHERE %s ORDER BY fare DESC LIMIT 1', condition))
FROM unnest(ARRAY['driver = 24', 'driver IN (24, 48)', 'driver = 24 OR driver = 48', 'driver > 3', 'tip = 1', 'zone = 0']) AS condition;

-- A period keeps rows together in the table, whichever index finds them.
SELECT condition, choice('SELECT route FROM trips WHERE ' || condition)
FROM unnest(ARRAY['started BETWEEN 20000 AND 27000 AND zone = 9', 'started BETWEEN 20000 AND 40000 AND zone < 6',
                  'started BETWEEN 20000 AND 20100']) AS condition;

-- For a column alone, the B-tree that leads with it does better.
SELECT count(*) FROM generate_series(1, 40) AS n
WHERE plan_of(format('SELECT route FROM trips WHERE started BETWEEN 9000 AND %s AND driver = 7', 9000 + 500 * n)) ~ 'ours';

-- Generic plans.
SET LOCAL plan_cache_mode = force_generic_plan;
PREPARE takings AS SELECT route FROM trips WHERE started >= $1 AND started < $2 AND zone = $3;
PREPARE latest AS SELECT * FROM trips WHERE fare BETWEEN $1 AND $2 ORDER BY started DESC LIMIT 20;
SELECT choice('EXECUTE takings(1, 2, 3)'), choice('EXECUTE latest(1, 2)');

-- Weights count: of two indexes, that which divides the column more finely.
CREATE TABLE pairs AS SELECT dice(i, 1, 10000) AS a, dice(i, 2, 10000) AS b FROM generate_series(1, 30000) AS i;
CREATE INDEX by_a ON pairs USING :method (a, b) WITH (weight_1 = 16);
CREATE INDEX by_b ON pairs USING :method (a, b) WITH (weight_2 = 16);
ANALYZE pairs;
SELECT choice('SELECT * FROM pairs WHERE a = 5') ~ 'by_a', choice('SELECT * FROM pairs WHERE b = 5') ~ 'by_b';
ROLLBACK;
