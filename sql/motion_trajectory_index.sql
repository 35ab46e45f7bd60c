-- The index on trajectories.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
SET jit = off;

SET timezone = 'UTC';
CREATE VIEW drawn AS
SELECT id, trajectory(array_agg(time ORDER BY k), array_agg(p ORDER BY k)) AS t
FROM (SELECT id, k, timestamptz '2026-01-01' + (dice(id, 0, 500) + k) * interval '1 hour' AS time,
             point(dice(id, 1, 300) + sum(dice(id, 2 * k, 21) - 10) OVER w,
                   dice(id, -1, 300) + sum(dice(id, -2 * k, 21) - 10) OVER w) AS p
      FROM generate_series(1, 600) AS id, generate_series(1, 1 + id % 40) AS k
      WINDOW w AS (PARTITION BY id ORDER BY k)) AS samples
GROUP BY id;
CREATE TABLE trips WITH (autovacuum_enabled = off) AS SELECT * FROM drawn WHERE id % 2 = 0;
CREATE INDEX trips_idx ON trips USING :method (t);
INSERT INTO trips SELECT * FROM drawn WHERE id % 2 = 1;
INSERT INTO trips VALUES
    (-1, NULL), (-2, '[(-0,0)@2026-01-05]'), (-3, '[(-1e308,-1e308)@4713-01-01 BC,(1e308,1e308)@294276-01-01]'),
    (-4, '[(0,0)@294276-01-01 00:00:00.000001,(1,1)@294276-01-01 00:00:00.000002]');
VACUUM ANALYZE trips;

CREATE VIEW conditions AS
SELECT period, sum(checked(format('SELECT id FROM trips WHERE passes(t, box %L, %L)', area, period))) AS passing,
       checked(format('SELECT id FROM trips WHERE present(t, %L)', period)) AS present
FROM unnest(ARRAY['(,)', '[2026-01-05,2026-01-05]', '(2026-01-05,2026-01-07)', '(,2026-01-05)', 'empty',
                  '(294276-01-01 00:00:00.000001,294276-01-01 00:00:00.000002)', '[infinity,)']) AS period,
     unnest(ARRAY['(0,0),(0,0)', '(100,100),(160,140)', '(50,-Infinity),(50,Infinity)', '(0,0),(1,1)', '(0,0),(NaN,9)']) AS area
GROUP BY period ORDER BY period COLLATE "C";
TABLE conditions;
SELECT checked($$SELECT id FROM trips WHERE passes(t, box '(0,0),(150,150)') AND passes(t, box '(160,0),(300,300)')$$);
SELECT entries = (SELECT sum(greatest(sample_count(t) - 1, 1)) FROM trips), ubtree_check('trips_idx', true)
FROM ubtree_stats('trips_idx');

-- Rounding loses no row: a segment is found at each of its positions. Beside it, it is no candidate.
SELECT count(t), count(*) FILTER (WHERE ctid IN (SELECT tid FROM ubtree_parts('trips_idx', query)))
FROM trips, period_of(t) AS period, unnest('{0,0.001,0.37,0.5}'::float8[]) AS share,
     LATERAL (SELECT lower(period) + share * (upper(period) - lower(period))) AS i (instant),
     trajectory_query(box(position_at(t, instant)), tstzrange(instant, instant, '[]')) AS query
WHERE id BETWEEN -2 AND 120;
INSERT INTO trips VALUES (-5, '[(1000.1,2000.1)@2026-01-01,(2000.1,1000.1)@2026-01-03]'),
                         (-6, '[(1000,1000)@2026-01-01,(2000,2000)@2026-01-01 00:00:00.000001]');
SELECT area, period, ARRAY(SELECT id FROM ubtree_parts('trips_idx', query) JOIN trips ON ctid = tid WHERE id < -3 ORDER BY id),
       ARRAY(SELECT id FROM trips WHERE (t && query) IS TRUE AND id < -3 ORDER BY id)
FROM unnest(ARRAY[box '(1100,1100),(1200,1200)', '(1100,1800),(1200,1900)']) AS area,
     unnest(ARRAY[tstzrange '(,)', '[2026-01-02,)']) AS period, trajectory_query(area, period) AS query;
DELETE FROM trips WHERE id < -4;

-- An entry that shows a segment to be in the window spares the recheck. Windows whose edges lie on
-- the motion, or a hair beside it, must not be taken on trust.
CREATE TABLE grazing AS
SELECT id, trajectory(ARRAY[start, start + length], ARRAY[origin, origin + point(dice(id, 5, 7) - 3, dice(id, 6, 7) - 3) * point(size, 0)]) AS t
FROM generate_series(1, 150) AS id,
     LATERAL (SELECT timestamptz '2026-01-01' + dice(id, 1, 5) * interval '1 microsecond',
                     ('{1 microsecond,3 microseconds,1 second,9000 years}'::interval[])[1 + dice(id, 2, 4)],
                     point(dice(id, 3, 3) * 1000.1, dice(id, 4, 3) / 3.0),
                     ('{1e-40,1e-5,0.1,1e39}'::float8[])[1 + dice(id, 7, 4)]) AS v (start, length, origin, size);
CREATE INDEX ON grazing USING :method (t);
CREATE TABLE windows AS
SELECT trajectory_query(box(p + point(hair, hair) * point(1 + abs(p[0]), 0), p + reach), period) AS query
FROM grazing, period_of(t) AS whole,
     LATERAL (SELECT lower(whole) + (upper(whole) - lower(whole)) * dice(id, 8, 4) / 3) AS i (instant),
     position_at(t, instant) AS p, unnest('{0,1e-15,-1e-9,3e-7}'::float8[]) AS hair,
     unnest(ARRAY[point(1, 1), point(1e-3, -1e-3)]) AS reach,
     unnest(ARRAY[tstzrange(instant, instant, '[]'), tstzrange(instant, NULL, '()'), tstzrange(NULL, instant)]) AS period
WHERE id <= 40;
SELECT checked('SELECT w.ctid, id FROM windows AS w, LATERAL (SELECT id FROM grazing WHERE t && query OFFSET 0) AS g');

-- So a long trajectory is not even read, unless there is another condition on it.
TRUNCATE grazing;
INSERT INTO grazing
SELECT 1, trajectory(array_agg(to_timestamp(i)), array_agg(point(i, i % 2))) FROM generate_series(1, 200) AS i;
SELECT checked(query), pages_touched(reltoastrelid, query) > 0 AS read
FROM pg_class, unnest(ARRAY[$$passes(t, '(50.2,0),(50.8,1)')$$, $$present(t, '[1970-01-01 00:01,)')$$,
                            $$passes(t, '(50.2,0),(50.8,1)') AND present(t, '(,1970-01-01)')$$]) AS condition,
     concat('SELECT id FROM grazing WHERE ', condition) AS query
WHERE oid = 'grazing'::regclass;
DROP TABLE grazing, windows;

-- With runs of segments, each sample is still found, and among the parts that the index names.
DROP INDEX trips_idx;
CREATE INDEX trips_idx ON trips USING :method (t trajectory_ops (max_entries = 4));
SELECT sum(passing), sum(present) FROM conditions;
SELECT count(*), count(*) FILTER (WHERE EXISTS (
           SELECT FROM ubtree_parts('trips_idx', query), unnest(parts_of(t, parts)) AS piece
           WHERE tid = trips.ctid AND piece && query))
FROM trips, samples_of(t), trajectory_query(box(location), tstzrange(instant, instant, '[]')) AS query
WHERE id < 40;

TRUNCATE trips;
INSERT INTO trips VALUES (1, '[(1,4)@2026-01-01,(3,2)@2026-01-02]');
SELECT low, high FROM ubtree_regions('trips_idx');

DROP VIEW drawn, conditions;
DROP TABLE trips;
