-- Boxes on any mix of columns, in an index that was built and in one that has grown.
SELECT method() \gset

CREATE TABLE trips (departed timestamp, delay int, distance float8, note text)
WITH (autovacuum_enabled = off);
CREATE VIEW generated_trips AS
SELECT i, timestamp '2001-01-01' + i * interval '3 minutes' AS departed,
       nullif(dice(i, 1, 60) * dice(i, 2, 5) - 20, 7) AS delay,
       dice(i, 3, 30000) / 10.0 AS distance, 'trip ' || i AS note
FROM generate_series(1, 40000) AS i;
INSERT INTO trips SELECT departed, delay, distance, note FROM generated_trips WHERE i % 2 = 0;
CREATE INDEX trips_idx ON trips USING :method (departed, delay, distance);
VACUUM ANALYZE trips;

CREATE VIEW trip_boxes AS
SELECT count(*) AS queries, sum(checked('SELECT departed, delay, distance FROM trips WHERE ' || box))
FROM (SELECT concat_ws(' AND ',
          CASE WHEN i & 1 > 0 THEN format('departed BETWEEN %L AND %L', day, day + 4) END,
          CASE WHEN i & 2 > 0 THEN format('delay > %s AND delay <= %s', delay, delay + 9) END,
          CASE WHEN i & 4 > 0 THEN format('distance >= %s AND distance < %s', miles, miles + 150) END)
      FROM generate_series(1, 24) AS i,
           LATERAL (SELECT date '2001-01-01' + dice(i, 4, 84), dice(i, 5, 200) - 25, dice(i, 6, 3000))
               AS corner (day, delay, miles)
      WHERE i & 7 > 0) AS boxes (box);
TABLE trip_boxes;

INSERT INTO trips SELECT departed, delay, distance, note FROM generated_trips WHERE i % 2 = 1
ORDER BY dice(i, 7, 1000000);
TABLE trip_boxes;
SELECT ubtree_check('trips_idx', heap => true);

DELETE FROM trips WHERE delay > 100 OR distance < 700;
UPDATE trips SET delay = delay + 50 WHERE departed < '2001-01-20';
TABLE trip_boxes;
VACUUM ANALYZE trips;
TABLE trip_boxes;
SELECT ubtree_check('trips_idx', heap => true);

-- NULL, contradictions, and arguments that are known only at run time
SELECT condition, checked('SELECT delay, distance FROM trips WHERE ' || condition)
FROM unnest(ARRAY[
    'delay IS NULL', 'delay IS NOT NULL AND distance < 705', 'delay IS NULL AND distance > 2900',
    'delay IS NULL AND delay > 5', 'delay > 10 AND delay < 5', 'delay > 10 AND delay < 11',
    'delay = (SELECT NULL::int)', 'delay = (SELECT 12)']) AS condition;
SELECT checked('SELECT n, (SELECT count(*) FROM trips WHERE delay = n AND distance > 2500)
                FROM generate_series(-25, 25) AS n');
SELECT rows_by('SELECT count(*) FROM trips', '{index,indexonly}', 'Index Only Scan')
     = rows_by('SELECT count(*) FROM trips', '{seq}', 'Seq Scan') AS same_without_keys;

SET ubtree.enable_aggregates = off;
-- The planner, left alone, takes the index for a few rows and the table for most.
EXPLAIN (COSTS OFF) SELECT count(*) FROM trips WHERE delay BETWEEN 60 AND 90 AND distance > 2800;
EXPLAIN (COSTS OFF) SELECT note FROM trips WHERE delay = 60 AND distance > 2000;
EXPLAIN (COSTS OFF) SELECT note FROM trips WHERE distance > 800;

-- A small box touches few pages, whichever columns it limits.
SELECT condition, pages_touched('trips_idx', 'SELECT count(*) FROM trips WHERE ' || condition)
                  < pg_relation_size('trips_idx') / 8192 / 3 AS few_pages
FROM unnest(ARRAY['delay = 60 AND distance BETWEEN 2000 AND 2010',
                  'departed BETWEEN ''2001-02-01'' AND ''2001-02-02'' AND distance > 2990']) AS condition;

-- Equal rows split like any others.
CREATE TABLE equal_rows (a int, b int);
CREATE INDEX equal_rows_idx ON equal_rows USING :method (a, b);
INSERT INTO equal_rows SELECT 1, 2 FROM generate_series(1, 20000);
SELECT checked('SELECT * FROM equal_rows WHERE a = 1'), ubtree_check('equal_rows_idx', true);

DROP TABLE trips, equal_rows CASCADE;
DROP VIEW generated_trips, trip_boxes;
