-- The type trajectory, its functions and its query type.
SET timezone = 'UTC';
SET datestyle = 'ISO';
\pset null '(null)'

-- Making one
SELECT trajectory('{2026-01-01 10:00, 2026-01-01 10:10, 2026-01-01 10:30}',
                  ARRAY[point(0, 0), point(10, 0), point(10, 20)]) AS trip \gset
\set trip 'trajectory ' :'trip'
SELECT :trip;
SELECT sample_count(:trip), period_of(:trip), bounds_of(:trip), :trip::path;
SELECT * FROM samples_of(:trip);
SELECT trajectory ' [ ( 1e-320 , -0 ) @ "January 8, 1999 04:05 PST" ] ';

SELECT error_of(format('SELECT trajectory(%L, %L)', times, points)) FROM (VALUES
    ('{2026-01-01,2026-01-02,2026-01-02}', '{"(0,0)","(1,1)","(2,2)"}'),
    ('[5:6]={2026-01-02,2026-01-01}', '{"(0,0)","(1,1)"}'),
    ('{2026-01-01,NULL}', '{"(0,0)","(1,1)"}'),
    ('{2026-01-01,2026-01-02}', '{NULL,"(1,1)"}'),
    ('{2026-01-01,infinity}', '{"(0,0)","(1,1)"}'),
    ('{2026-01-01,2026-01-02}', '{"(0,0)","(1,NaN)"}'),
    ('{2026-01-01,2026-01-02}', '{"(0,0)"}'),
    ('{}', '{"(0,0)"}'),
    ('{{2026-01-01}}', '{"(0,0)"}'),
    ('{}', '{}')) AS v (times, points);
SELECT error_of(format('SELECT %L::trajectory', input)) FROM unnest(ARRAY[
    '', '[]', '[(0,0)]', '[(0,0)@2026-01-01,]', '[(0,0)@2026-01-01]]', '[(0,inf)@2026-01-01]',
    '[(0,0)@2026-01-02,(0,0)@2026-01-01]', '[(0,0)@2026-13-01]']) AS input;
SELECT repeat('@', 10000001)::trajectory;
SELECT trajectory '[(0,0)@2026-01-01 (1,1)@2026-01-02]';

SELECT left(outcome, 2) AS class, count(*) > 20 AS often
FROM generate_series(1, 1500) AS i,
     overlay('[(-1.5,3e2)@"2026-01-31 10:00", (0,7)@2026-02-01]'
             PLACING substr('[](),"@ e-.9:n', 1 + dice(i, 1, 14), dice(i, 2, 3))
             FROM 1 + dice(i, 3, 50) FOR dice(i, 4, 3)) AS input,
     error_of(format('SELECT %L::trajectory::text::trajectory', input)) AS outcome
GROUP BY 1 ORDER BY 1;

SELECT q, q::text::trajectory_query::text = q::text AS reads_back FROM (VALUES
    (trajectory_query(box '(1,2),(3,4)', '[2026-01-01,2026-01-02)')),
    (trajectory_query(box '(1,2),(3,4)')),
    (trajectory_query(tstzrange '(2026-01-01,)')),
    (trajectory_query(box '(1,2),(3,NaN)'))) AS v (q);

-- The binary and the stored form are fixed.
SELECT trajectory_send('[(1,-2)@2000-01-01 00:00:01]');
CREATE TABLE copies (t trajectory, q trajectory_query);
\copy (SELECT bytea '\x01ffffffff') TO 'results/trajectories.bin' (FORMAT binary)
\copy copies (t) FROM 'results/trajectories.bin' (FORMAT binary)
\copy (SELECT bytea '\x0100000000') TO 'results/trajectories.bin' (FORMAT binary)
\copy copies (t) FROM 'results/trajectories.bin' (FORMAT binary)
\copy (SELECT bytea '\x010000000200000000000f42403ff0000000000000c000000000000000') TO 'results/trajectories.bin' (FORMAT binary)
\copy copies (t) FROM 'results/trajectories.bin' (FORMAT binary)
BEGIN;
CREATE CAST (trajectory AS bytea) WITHOUT FUNCTION;
CREATE CAST (bytea AS trajectory) WITHOUT FUNCTION;
SELECT encode(trajectory '[(1,-2)@2000-01-01 00:00:01]'::bytea, 'hex') AS stored \gset
\echo :stored
SELECT error_of(format('SELECT decode(%L, ''hex'')::trajectory::text', left(:'stored', -2)));
ROLLBACK;

-- Questions
SELECT instant, position_at(:trip, instant) FROM unnest('{2026-01-01 09:59, 2026-01-01 10:00,
    2026-01-01 10:07, 2026-01-01 10:10, 2026-01-01 10:30, infinity}'::timestamptz[]) AS instant;
SELECT present(:trip, period), during(:trip, period) FROM unnest(ARRAY[
    '(,)', '[2026-01-01 10:05,2026-01-01 10:15)', '[2026-01-01 10:01,2026-01-01 10:02]',
    '[2026-01-01 10:00,2026-01-01 10:10]', '[2026-01-01 10:05,2026-01-01 10:05]',
    '[2026-01-01 10:30,)', '(2026-01-01 10:30,)', '(,2026-01-01 10:00)', 'empty']::tstzrange[]) AS period;
SELECT area, passes(:trip, area), times_inside(:trip, area) FROM unnest(ARRAY[
    '(5,-1),(11,5)', '(10,20),(30,30)', '(1,1),(9,19)', '(-inf,-inf),(inf,inf)', '(0,0),(NaN,5)',
    '(0.123456789,0),(0.123456789,0)']::box[]) AS area;
-- It is in the box, and exists during the period, but not both at once.
SELECT passes(:trip, '(0,0),(2,2)', '[2026-01-01 10:03,2026-01-01 11:00]');
SELECT parts, parts_of(:trip, parts)
FROM unnest(ARRAY['{[2,2]}', '{(,)}', '{[-5,1],[3,9]}', '{[3,)}', '{}', '{(,-2147483648)}']::int4multirange[]) AS parts;
SELECT parts_of(t, '{[1,1]}'), position_at(t, '2026-01-01'), times_inside(t, '(1,1),(1,2)')
FROM CAST('[(1,2)@2026-01-01]' AS trajectory) AS t;
SELECT b, a < b AS lt, a <= b AS le, a = b AS eq, a <> b AS ne, a >= b AS ge, a > b AS gt
FROM CAST('[(0,1)@2026-01-02]' AS trajectory) AS a,
     unnest(ARRAY['[(9,9)@2026-01-01]', '[(-0,1)@2026-01-02]', '[(0,2)@2026-01-02]',
                  '[(0,1)@2026-01-02,(0,1)@2026-01-03]']::trajectory[]) AS b;

-- Against the server's geometry, on walks of every length around the steps of the directory and of
-- the TOAST chunks. Sample n is at second 10 n, give or take.
CREATE TABLE fixes AS
SELECT id, n, to_timestamp(10 * n + dice(n, id, 9)) AS instant,
       point(sum(dice(n, id + 1, 2001) / 1000.0 - 1) OVER so_far, sum(dice(n, -id, 2001) / 1000.0 - 1) OVER so_far) AS location
FROM unnest('{2,3,63,64,65,66,81,82,83,128,129,130,165,500,20000}'::int[]) AS id, generate_series(1, id) AS n
WINDOW so_far AS (PARTITION BY id ORDER BY n);
CREATE TABLE legs AS
SELECT id, n, instant AS start, lead(instant) OVER walk AS finish, location AS a, lead(location) OVER walk AS b
FROM fixes WINDOW walk AS (PARTITION BY id ORDER BY n);
DELETE FROM legs WHERE finish IS NULL;
CREATE INDEX ON legs (id, n);
CREATE TABLE walks AS
SELECT id, trajectory(array_agg(instant ORDER BY n), array_agg(location ORDER BY n)) AS t FROM fixes GROUP BY id;
ANALYZE fixes, legs, walks;
CREATE FUNCTION on_leg(leg legs, instant timestamptz) RETURNS point LANGUAGE sql
RETURN leg.a + (leg.b - leg.a) * point(extract(epoch FROM instant - leg.start) / extract(epoch FROM leg.finish - leg.start), 0);

SELECT count(*) AS legs,
       count(*) FILTER (WHERE position_at(t, start) <-> a = 0 AND position_at(t, finish) <-> b = 0
                          AND position_at(t, start + '0.7 s') <-> on_leg(legs, start + '0.7 s') < 1e-9) AS positions,
       count(*) FILTER (WHERE parts_of(t, int4multirange(int4range(n, n + 1))) = ARRAY[trajectory(ARRAY[start, finish], ARRAY[a, b])]
                          AND during(t, tstzrange(start, finish)) = trajectory(ARRAY[start, finish], ARRAY[a, b])) AS parts
FROM walks JOIN legs USING (id) WHERE n < 500 OR n % 13 = 0 OR n > 19900;

CREATE TABLE questions AS
SELECT id, t, n AS near, box(corner, corner + point(0.6, 0.9)) AS area,
       tstzrange(to_timestamp(10 * n - dice(i, 4, 6000) / 100.0), to_timestamp(10 * n + dice(i, 5, 3000) / 100.0 + 0.005)) AS period
FROM walks JOIN fixes USING (id), generate_series(1, 100) AS i,
     point_add(location, point(dice(i, 2, 200) / 100.0 - 1.30037, dice(i, 3, 200) / 100.0 - 1.40071)) AS corner
WHERE id <= 500 AND n = 1 + dice(i, 1, id);
SELECT count(*) AS questions, count(*) FILTER (WHERE ever) AS ever, count(*) FILTER (WHERE in_time) AS in_time,
       count(*) FILTER (WHERE passes(t, area) = ever AND passes(t, area, period) = in_time
                          AND (t && trajectory_query(area, period)) = in_time
                          AND (times_inside(t, area) && period) = in_time
                          AND coalesce(passes(during(t, period), area), false) = in_time) AS right
FROM questions AS q, LATERAL (SELECT
    EXISTS (SELECT FROM legs WHERE id = q.id AND lseg(a, b) ?# area) AS ever,
    EXISTS (SELECT FROM legs WHERE id = q.id AND n BETWEEN near - 9 AND near + 9 AND
            CASE WHEN tstzrange(start, finish, '[]') && period THEN
            lseg(on_leg(legs, greatest(start, lower(period))), on_leg(legs, least(finish, upper(period)))) ?# area END) AS in_time
    OFFSET 0) AS truth;

-- A value reads the same from text, from binary and from a column that was told to compress it.
\copy (SELECT t, trajectory_query(bounds_of(t), period_of(t)) FROM walks) TO 'results/trajectories.bin' (FORMAT binary)
ALTER TABLE copies ALTER t SET STORAGE extended;
\copy copies FROM 'results/trajectories.bin' (FORMAT binary)
SELECT count(*) AS walks, bool_or(pg_column_compression(c.t) IS NOT NULL) AS some_compressed,
       bool_or(pg_column_compression(w.t) IS NOT NULL) AS by_default,
       bool_and(c.t = w.t AND w.t::text::trajectory = w.t AND npoints(c.t::path) = id
                AND q::text = trajectory_query(bounds_of(w.t), period_of(w.t))::text) AS same
FROM walks AS w JOIN copies AS c ON sample_count(c.t) = id;

-- Only the chunks that hold the answer are read.
SELECT question, pages_touched(reltoastrelid, format('SELECT %s FROM walks WHERE id = 20000', question)) AS pages
FROM pg_class, unnest(ARRAY[
    'npoints(t::path)',
    'present(t, ''[1970-01-02,1970-01-03)'')',
    'passes(t, ''(1000,1000),(1001,1001)'')',
    'position_at(t, ''1970-01-02'')',
    'during(t, ''[1970-01-02,1970-01-02 00:10)'')',
    'passes(t, ''(0,0),(1,1)'', ''[1970-01-02,1970-01-02 00:10)'')',
    'parts_of(t, ''{[5000,5010],[15000,15010]}'')']) AS question
WHERE oid = 'walks'::regclass;

DROP FUNCTION on_leg;
DROP TABLE copies, fixes, legs, walks, questions;
