-- The type moving_value, its functions and its query type.
SET timezone = 'UTC';
SET datestyle = 'ISO';
\pset null '(null)'

-- Text
SELECT m, value_of(m), rate_of(m), since_of(m) FROM (VALUES
    (moving_value(10, 0.5, '2026-01-01')),
    (' ( -0 , 1e-320 , "January 8, 1999 04:05:06.789 PST" ) '),
    ('(1.7976931348623157e308,-0.1,4714-11-24 00:00+00 BC)')) AS v (m);
SELECT input, error_of(format('SELECT %L::moving_value', input)) FROM unnest(ARRAY[
    '', '(1,2)', '(1,2,2026-01-01', '(1,2,2026-01-01))', '(x,2,2026-01-01)', '(1,2,never)',
    '(1e999,2,2026-01-01)', '(NaN,2,2026-01-01)', '(1,-inf,2026-01-01)', '(1,2,infinity)']) AS input;
SELECT '[1,2]@2026-01-01'::moving_value_query;
SELECT moving_value(1, 'NaN', '2026-01-01');

SELECT q FROM (VALUES
    (moving_value_query(1, 2, tstzrange('2026-01-01', '2026-01-02'))),
    (moving_value_query('-inf', 'NaN', timestamptz '2026-01-01')),
    (moving_value_query(box '(1,2),(3,4)', '(2026-01-01,)', 1)),
    (moving_value_query(2, 1, tstzrange '(,)')),
    (moving_value_query(1, 2, tstzrange 'empty')),
    ('[1, 2] @ (, 2026-01-01]')) AS v (q);
SELECT moving_value_query(box '(1,2),(3,4)', '(,)', 2);

-- Every bit survives text under hostile settings, and binary.
CREATE TABLE originals AS
SELECT m, moving_value_query(rate_of(m), 1e300, tstzrange(since_of(m), NULL, '()')) AS q
FROM (SELECT moving_value((dice(i, 1, 2000) - 1000) / 7.0::float8 * 10 ^ (dice(i, 2, 600) - 300),
                          dice(i, 3, 1000) / 3.0::float8,
                          to_timestamp(dice(i, 4, 2000000000) * 99.000001 - 1e11))
      FROM generate_series(1, 300) AS i
      UNION ALL VALUES ('(-0,5e-324,4714-11-24 00:00+00 BC)'::moving_value),
                       ('(0,-0,294276-12-31 23:59:59.999999+00)')) AS v (m);
SET timezone = 'Asia/Kolkata';
SET datestyle = 'SQL, DMY';
SET extra_float_digits = -5;
CREATE TABLE texts AS SELECT m::text, q::text FROM originals;
SET timezone = 'America/St_Johns';
INSERT INTO texts SELECT m::text, q::text FROM originals;
SET timezone = 'UTC';
SET datestyle = 'ISO, MDY';
RESET extra_float_digits;
CREATE TABLE copies AS SELECT m::moving_value, q::moving_value_query FROM texts;
\copy originals TO 'results/moving_values.bin' (FORMAT binary)
\copy copies FROM 'results/moving_values.bin' (FORMAT binary)
SELECT count(*) AS copies, count(o.m) AS identical
FROM copies AS c LEFT JOIN originals AS o ON record_image_eq(c, o);

-- The binary form is fixed, and checked on the way in.
SELECT moving_value_send('(1,-2,2000-01-01 00:00:01)'), pg_column_size(m) FROM originals LIMIT 1;
\copy (SELECT bytea '\x023ff0000000000000c00000000000000000000000000f4240') TO 'results/moving_values.bin' (FORMAT binary)
\copy copies (m) FROM 'results/moving_values.bin' (FORMAT binary)
\copy (SELECT bytea '\x013ff0000000000000c0000000000000007ffffffffffffff0') TO 'results/moving_values.bin' (FORMAT binary)
\copy copies (m) FROM 'results/moving_values.bin' (FORMAT binary)
\copy (SELECT bytea '\x013ff00000000000003ff0000000000000000000000000000002') TO 'results/moving_values.bin' (FORMAT binary)
\copy copies (q) FROM 'results/moving_values.bin' (FORMAT binary)

-- So is the stored form.
BEGIN;
CREATE CAST (moving_value AS bytea) WITHOUT FUNCTION;
CREATE CAST (bytea AS moving_value) WITHOUT FUNCTION;
SELECT moving_value '(1,-2,2000-01-01 00:00:01)'::bytea;
SELECT error_of($$SELECT rate_of(bytea '\x02'::moving_value)$$),
       error_of($$SELECT rate_of(bytea '\x0100'::moving_value)$$);
ROLLBACK;

-- Damaged text is refused as bad data, or else read as a value that prints and reads back.
SELECT left(outcome, 2) AS class, count(*) > 20 AS often
FROM generate_series(1, 1500) AS i,
     overlay('(-12.5,3e-2,"2026-01-31 10:00:00.5+01")'
             PLACING substr('(),"@ e-.9:n', 1 + dice(i, 1, 12), dice(i, 2, 3))
             FROM 1 + dice(i, 3, 40) FOR dice(i, 4, 3)) AS input,
     error_of(format('SELECT %L::moving_value::text::moving_value', input)) AS outcome
GROUP BY 1 ORDER BY 1;

-- Values
\set tank 'moving_value(100, -2, ''2026-01-01'')'
SELECT instant, value_at(:tank, instant), value_at(moving_value(7, 0, '2026-01-01'), instant) AS still
FROM unnest('{2026-01-01 00:00:10.25, 2025-12-31 23:59, infinity, -infinity}'::timestamptz[]) AS instant;
SELECT value_at(moving_value(0, 1e308, '2026-01-01'), '2026-01-02') AS overflow;
SELECT rebase(:tank, '2026-01-01 00:00:30', 0.25);
SELECT rebase(:tank, 'infinity', 1);
SELECT rebase(moving_value(0, 1e308, '2026-01-01'), '2026-01-02', 1);

SELECT rate, low, high, time_in_range(moving_value(0, rate, '2026-01-01'), low, high)
FROM (VALUES (2, 10, 20), (-2, 10, 20), (3, 10, 10), (2, 10, 'inf'), (2, 10, 'NaN'), (2, 'NaN', 20),
             (2, '-inf', 20), (2, 20, 10), (0, 0, 0), (0, 1, 2), (1e-300::float8, 1::float8, 2::float8))
     AS v (rate, low, high);

SELECT b, crossing_time(:tank, b), crossing_time(b, :tank) IS NOT DISTINCT FROM crossing_time(:tank, b) AS both_ways
FROM (VALUES (moving_value(0, 1, '2026-01-01')), ('(0,3,2026-01-01 00:00:10)'), ('(110,0,1900-01-01)'),
             ('(0,-2,2026-01-01)'), (:tank), ('(-1e300,0,2026-01-01)')) AS v (b);

-- The tank is at 80 after ten seconds.
SELECT during, reaches(:tank, 0, 80, during) AS down_to_80, reaches(:tank, 80, 100, during) AS still_80
FROM unnest(ARRAY['[2026-01-01,2026-01-01 00:00:10]', '[2026-01-01,2026-01-01 00:00:10)',
                  '[2026-01-01 00:00:10,)', '(2026-01-01 00:00:10,)', '(,)', 'empty',
                  '[infinity,infinity]']::tstzrange[]) AS during;

-- Against exact arithmetic. Entering and leaving are solved for, as numerics scaled by the rates'
-- common multiple. The numbers are small and whole, so that bounds are often just touched.
CREATE FUNCTION exactly_within(value int, rate int, since int, low int, high int) RETURNS numrange
LANGUAGE sql RETURN CASE
    WHEN low > high THEN 'empty'
    WHEN rate > 0 THEN numrange(60 * since + 60 * (low - value) / rate, 60 * since + 60 * (high - value) / rate, '[]')
    WHEN rate < 0 THEN numrange(60 * since + 60 * (high - value) / rate, 60 * since + 60 * (low - value) / rate, '[]')
    WHEN value BETWEEN low AND high THEN '(,)'
    ELSE 'empty' END;
CREATE TABLE cases AS
SELECT moving_value(x, dx, to_timestamp(since)) AS x, moving_value(y, dy, to_timestamp(-since)) AS y,
       low, low + width AS high, box(point(low, bottom), point(low + width, bottom + 9)) AS area,
       tstzrange(to_timestamp(start), to_timestamp(start + length), bounds) AS during,
       to_timestamp(coalesce(start, 0)) AS instant, 60 * coalesce(start, 0)::numeric AS exact_instant,
       numrange(60 * start, 60 * (start + length), bounds) AS exact_during,
       exactly_within(x, dx, since, low, low + width) AS exact_x,
       exactly_within(y, dy, -since, bottom, bottom + 9) AS exact_y
FROM (SELECT dice(i, 1, 20) AS x, dice(i, 2, 11) - 5 AS dx, dice(i, 3, 20) AS y, dice(i, 4, 11) - 5 AS dy,
             dice(i, 5, 5) AS since, dice(i, 6, 20) AS low, dice(i, 7, 8) AS width, dice(i, 8, 20) AS bottom,
             nullif(dice(i, 9, 12) - 6, 5) AS start, nullif(dice(i, 10, 9), 8) AS length,
             (ARRAY['[]', '[)', '(]', '()'])[1 + dice(i, 11, 4)] AS bounds
      FROM generate_series(1, 20000) AS i) AS numbers;
SELECT test, count(*) FILTER (WHERE expected) AS hits,
       count(*) FILTER (WHERE found IS DISTINCT FROM expected) AS wrong
FROM cases, LATERAL (VALUES
    ('period', reaches(x, low, high, during), exact_x && exact_during),
    ('operator', x && moving_value_query(low, high, during), exact_x && exact_during),
    ('time_in_range', time_in_range(x, low, high) && during, exact_x && exact_during),
    ('instant', reaches(x, low, high, instant), exact_x @> exact_instant),
    ('value_at', value_at(x, instant) BETWEEN low AND high, exact_x @> exact_instant),
    ('plane', reaches(x, y, area, during), exact_x * exact_y && exact_during),
    ('each axis', x && moving_value_query(area, during, 0) AND y && moving_value_query(area, during, 1),
     exact_x && exact_during AND exact_y && exact_during)) AS tests (test, found, expected)
GROUP BY 1 ORDER BY 1;

-- NULL and NaN in the plane
SELECT NOT reaches(x, NULL::moving_value, area, during) AS constant, NOT reaches(x, z, area, during) AS column,
       reaches(x, y, '(-inf,-inf),(inf,NaN)', '(,)') AS nan
FROM (SELECT *, nullif(y, y) AS z FROM cases WHERE isempty(exact_x) LIMIT 1) AS one;

-- Order
SELECT m, count(*) FROM unnest(ARRAY['(1,1,2026-01-02)', '(1,1,2026-01-01)', '(1,-1,2026-01-03)',
    '(0,5,2026-01-01)', '(1,1,2026-01-01 01:00+01)']::moving_value[]) AS m GROUP BY m ORDER BY m;
SELECT b, a < b AS lt, a <= b AS le, a = b AS eq, a <> b AS ne, a >= b AS ge, a > b AS gt
FROM moving_value(0, 1, '2026-01-01') AS a,
     unnest(ARRAY['(-1,1,2026-01-01)', '(-0,1,2026-01-01)', '(0,2,2026-01-01)']::moving_value[]) AS b;

DROP TABLE originals, texts, copies, cases;
DROP FUNCTION exactly_within;
