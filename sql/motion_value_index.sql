-- The index on moving values.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

SET timezone = 'UTC';
CREATE TABLE cars (id int, x moving_value, y moving_value) WITH (autovacuum_enabled = off);
INSERT INTO cars
SELECT i, moving_value(dice(i, 1, 100000), (dice(i, 2, 601) - 300) / 10.0, since),
       moving_value(dice(i, 3, 100000), (dice(i, 4, 601) - 300) / 10.0, since)
FROM generate_series(1, 20000) AS i,
     LATERAL (SELECT timestamptz '2024-01-01' - dice(i, 5, 600) * interval '1 second') AS s (since);
CREATE INDEX cars_x ON cars USING :method (x);
INSERT INTO cars (id, x)
SELECT -1, moving_value(value, rate, since)
FROM unnest('{0,5,-1e308,1e-320}'::float8[]) AS value, unnest('{0,-0,1e-320,-1e-9,3,1e278,-1e308}'::float8[]) AS rate,
     unnest('{4713-01-01 BC,2024-01-01,294276-01-01}'::timestamptz[]) AS since
UNION ALL SELECT -1, NULL;
VACUUM ANALYZE cars;

SELECT period, sum(checked(format('SELECT x FROM cars WHERE reaches(x, float8 %L, float8 %L, tstzrange %L) AND id < 500', low, high, period)))
FROM unnest(ARRAY['[2024-01-01 00:01,2024-01-01 00:01]', '(2024-01-01 00:05,2024-01-01 00:06)', '[2024-02-01,)',
                  '(,2023-12-01]', '[infinity,infinity]', '[4713-01-01 BC,4713-01-02 BC]', 'empty']) AS period,
     (VALUES (5::float8, 5::float8), (50000, 50200), (-1e-300, 0), ('-Infinity', -1e300), (1e7, 'NaN'), (2, 1)) AS bands (low, high)
GROUP BY period ORDER BY period COLLATE "C";

-- Rounding loses no row: each is found at exactly its own value, however far away the time.
SELECT checked($$SELECT a.x, t, (SELECT count(*) FROM cars AS b WHERE reaches(b.x, value_at(a.x, t), value_at(a.x, t), t))
                 FROM (SELECT * FROM cars WHERE id % 2000 = 0 OR id < 0 AND value_at(x, since_of(x)) = 5 OFFSET 0) AS a,
                      unnest('{2024-01-01 00:00:00.000001,200000-01-01}'::timestamptz[]) AS t$$);

-- Batches: bands that overlap, touch or leave a gap, in one period or in several.
SELECT periods, width, checked(format('SELECT id FROM cars WHERE x && ANY (%L::moving_value_query[]) AND id < 3000', batch)),
       rows_by(counting, '{index,indexonly}', 'cars_x') = rows_by(counting, '{seq}', 'Seq Scan')
FROM unnest('{1,7}'::int[]) AS periods, unnest('{0,60,100,400}'::int[]) AS width,
     LATERAL (SELECT array_agg(moving_value_query(100 * i + 5, 100 * i + 5 + width, tstzrange(start, start + i % periods * interval '1 s', '[]')))
                     || '{NULL,empty}'
              FROM generate_series(0, 36) AS i,
                   LATERAL (SELECT timestamptz '2024-01-01' + i % periods * interval '1 minute') AS s (start)) AS b (batch),
     format('SELECT count(*) FROM cars WHERE x && ANY (%L::moving_value_query[])', batch) AS counting;

-- The index decides one such condition by itself, but not two.
SELECT checked($$SELECT id FROM cars WHERE reaches(x, 5, 9000, timestamptz '2024-01-01')
                                       AND reaches(x, 5.000001, 12000, timestamptz '2024-01-01 00:00:00.000001')$$);

DELETE FROM cars WHERE id < 0;
DROP INDEX cars_x;
CREATE INDEX cars_xy ON cars USING :method (x, y);
SELECT checked($$SELECT id FROM cars WHERE reaches(x, y, box '(40000,40000),(45000,47000)', '[2024-01-01 00:01,2024-01-01 00:05]')$$,
               'Index Cond: [^\n]*x &&[^\n]*y &&');
DROP INDEX cars_xy;

-- A year of updates moves the reference time along, and leaves no old generation behind.
CREATE INDEX cars_x ON cars USING :method (x);
CREATE FUNCTION pages_at(t timestamptz) RETURNS bigint LANGUAGE sql
RETURN pages_touched('cars_x', format('SELECT count(*) FROM cars WHERE reaches(x, 50000, 50100, timestamptz %L)', t));
CREATE PROCEDURE report_at(t timestamptz, salt int) LANGUAGE sql AS $$
    UPDATE cars SET x = moving_value(dice(id, salt, 100000), rate_of(x), t - dice(id, 5, 600) * interval '1 second');
$$;
SELECT pages_at('2024-01-01') AS fresh \gset
SELECT :fresh < pg_relation_size('cars_x') / 8192 / 3;
\set ECHO none
SELECT format('CALL report_at(%L, %s)', date '2024-01-01' + least(step, 5) * 73, 100 + step), 'VACUUM cars'
FROM generate_series(1, 6) AS step \gexec
\set ECHO all
SELECT pages_at('2024-12-31') < 2 * :fresh, generations <= 2, ubtree_check('cars_x', true) FROM ubtree_stats('cars_x');
SELECT checked($$SELECT x FROM cars WHERE reaches(x, 50000, 50500, timestamptz '2024-12-31 00:01')$$);

DROP ROUTINE pages_at, report_at;
DROP TABLE cars;
