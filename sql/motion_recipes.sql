-- The FP-index and the quadtree, used as docs/moving-values.md describes.
SET timezone = 'UTC';
SET datestyle = 'ISO';
\set session 'tstzrange(''2026-01-01 10:00'', ''2026-01-01 10:08'')'

SELECT rate, e.* FROM unnest('{0.125,-0.125,0}'::float8[]) AS rate,
     fp_entries(moving_value(40, rate, '2026-01-01 10:00'), 0, 100, 4, :session) AS e;
SELECT fp_entries(moving_value(0, 3, '2026-01-01'), 0, 20, 2, '(,)');
SELECT count(*) FROM fp_entries(moving_value(0, 3, '2026-01-01'), 0, 20, 2, 'empty');
SELECT array_agg(fp_bucket(value, 0, 100, 4)) FROM unnest('{-inf,0,24.9,25,100,1e9,NaN}'::float8[]) AS value;

-- Four columns of two minutes, and four rows:   10 11 14 15
--                                                8  9 12 13
--                                                2  3  6  7
--                                                0  1  4  5
SELECT rate, ARRAY(SELECT quadtree_cells(moving_value(40, rate, '2026-01-01 10:00'), 0, 100, 2, :session))
FROM unnest('{0.125,-0.125,0}'::float8[]) AS rate;
SELECT * FROM quadtree_cover('[30,99]@[2026-01-01 10:02,)', 0, 100, 2, :session);
SELECT * FROM quadtree_cover('[-inf,inf]@(,)', 0, 100, 20, :session);
SELECT count(*) FROM quadtree_cover('[30,99]@[2026-01-01 10:08,)', 0, 100, 2, :session);

SELECT error_of('SELECT ' || call) FROM unnest(ARRAY[
    'fp_bucket(1, 5, 5, 4)', 'fp_bucket(1, 0, ''inf'', 4)', 'fp_bucket(1, 0, 5, 0)',
    'fp_entries(''(0,1,epoch)'', 0, 5, 1048577, ''(,)'')',
    'quadtree_cells(''(0,1,epoch)'', 0, 5, 21, ''[2026-01-01,2026-01-02)'')',
    'quadtree_cells(''(0,1,epoch)'', 0, 5, 2, ''[2026-01-01,)'')',
    'quadtree_cover(''empty'', 0, 5, 2, ''empty'')']) AS call;

-- Some vehicles and some questions lie outside the extent, and some questions outside the session.
CREATE TABLE vehicles AS
SELECT id, moving_value(dice(id, 1, 1100) - 50, (dice(id, 2, 41) - 20) / 100.0, '2026-01-01 10:00') AS m
FROM generate_series(1, 1500) AS id;
ALTER TABLE vehicles ADD PRIMARY KEY (id);
CREATE TABLE watches AS
SELECT id, low, low + dice(id, 2, 20) AS high,
       tstzrange(start, start + make_interval(secs => 30 * dice(id, 4, 4)), '[]') AS during
FROM generate_series(1, 150) AS id, LATERAL (
    SELECT dice(id, 1, 1100) - 50, lower(:session) + make_interval(secs => 15 * dice(id, 3, 34))) AS v (low, start);
CREATE TABLE truth AS
SELECT w.id AS watch, v.id AS vehicle, time_in_range(m, low, high) * :session AS stay,
       reaches(m, low, high, during * :session) AS in_window
FROM watches AS w, vehicles AS v WHERE reaches(m, low, high, :session);

CREATE TABLE cells AS SELECT cell, id FROM vehicles, quadtree_cells(m, 0, 1000, 5, :session) AS cell;
CREATE INDEX ON cells (cell, id);
CREATE TABLE visits AS SELECT e.*, id FROM vehicles, fp_entries(m, 0, 1000, 100, :session) AS e;
CREATE INDEX ON visits (bucket, time_in) INCLUDE (time_out, id);
ANALYZE vehicles, watches, cells, visits;

-- The candidates hold every answer, and are a small share of all 225,000 pairs.
WITH candidates AS (
    SELECT 'quadtree' AS structure, w.id AS watch, c.id AS vehicle
    FROM watches AS w, quadtree_cover(moving_value_query(low, high, during), 0, 1000, 5, :session)
    JOIN cells AS c ON cell BETWEEN first_cell AND last_cell
    UNION
    SELECT 'FP-index', w.id, v.id
    FROM watches AS w JOIN visits AS v
      ON bucket BETWEEN fp_bucket(low, 0, 1000, 100) AND fp_bucket(high, 0, 1000, 100)
     AND time_in <= upper(during) AND time_out >= lower(during))
SELECT structure, count(*) AS candidates, count(*) FILTER (WHERE in_window) AS found,
       (SELECT count(*) FROM truth WHERE in_window) AS expected
FROM candidates LEFT JOIN truth USING (watch, vehicle) GROUP BY 1 ORDER BY 1;

-- All continuous queries at once, reading each bucket once.
WITH wanted AS (
    SELECT bucket, array_agg(id) AS watches
    FROM watches, generate_series(fp_bucket(low, 0, 1000, 100), fp_bucket(high, 0, 1000, 100)) AS bucket
    GROUP BY bucket
), pairs AS (
    SELECT DISTINCT unnest(watches) AS watch, id AS vehicle FROM wanted JOIN visits USING (bucket)
), answers AS (
    SELECT watch, vehicle, time_in_range(m, low, high) * :session AS stay
    FROM pairs JOIN watches AS w ON w.id = watch JOIN vehicles AS v ON v.id = vehicle
    WHERE reaches(m, low, high, :session))
SELECT count(*) AS found, count(*) FILTER (WHERE answers.stay = truth.stay) AS right
FROM answers FULL JOIN truth USING (watch, vehicle);

DROP TABLE vehicles, watches, truth, cells, visits;
