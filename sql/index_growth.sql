-- An index that is created on an empty table stays good as the table grows and moves on.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TABLE events (at timestamp, a int, b float8) WITH (autovacuum_enabled = off);
CREATE INDEX events_idx ON events USING :method (at, a, b);
CREATE VIEW stream AS
SELECT i, timestamp '2020-01-01' + i * interval '1 minute' AS at, dice(i, 1, 1000) AS a,
       dice(i, 2, 100000)::float8 / 7 AS b
FROM generate_series(1, 150000) AS i;

CREATE FUNCTION small_boxes() RETURNS SETOF text LANGUAGE sql AS $$
    SELECT format('SELECT at FROM events WHERE %s AND %s', side[1 + i % 3], side[1 + (i + 1) % 3])
    FROM generate_series(1, 9) AS i,
         LATERAL (SELECT date '2020-01-01' + dice(i, 3, 100), dice(i, 4, 970), dice(i, 5, 14000)) AS c (day, a, b),
         LATERAL (SELECT ARRAY[format('at BETWEEN %L AND %L', day, day + 3),
                               format('a BETWEEN %s AND %s', a, a + 30),
                               format('b BETWEEN %s AND %s', b, b + 400)]) AS s (side)
$$;

-- Checks the answers, and tells whether the grown index is nearly as good as a rebuilt one.
CREATE FUNCTION stays_good(OUT generations int, OUT good boolean) LANGUAGE plpgsql AS $$
DECLARE
    grown CONSTANT numeric := sum(pages_touched('events_idx', query)) FROM small_boxes() AS query;
BEGIN
    PERFORM checked(query), ubtree_check('events_idx', true) FROM small_boxes() AS query LIMIT 2;
    generations := (ubtree_stats('events_idx')).generations;
    REINDEX INDEX events_idx;
    good := grown < 3 * sum(pages_touched('events_idx', query)) FROM small_boxes() AS query;
END
$$;

INSERT INTO events SELECT at, a, b FROM stream;
SELECT 'in time order', generations BETWEEN 3 AND 6, good FROM stays_good();
SELECT 'rebuilt', generations FROM ubtree_stats('events_idx');

TRUNCATE events;
INSERT INTO events SELECT at, a, b FROM stream ORDER BY dice(i, 6, 1000000);
SELECT 'shuffled', * FROM stays_good();

TRUNCATE events;
INSERT INTO events SELECT '1999-12-31', -i, i * 1e9 FROM generate_series(1, 5000) AS i;
INSERT INTO events
SELECT CASE i % 100 WHEN 1 THEN 'infinity' WHEN 2 THEN '9999-12-31' WHEN 3 THEN NULL ELSE at END, a, b
FROM stream ORDER BY dice(i, 6, 1000000);
SELECT 'after test rows, with sentinels', generations BETWEEN 3 AND 5, good FROM stays_good();

-- A sliding window: emptied generations are retired, and freed pages are used again.
TRUNCATE events;
CREATE TABLE sizes (step int, pages bigint, generations int);
CREATE PROCEDURE slide(step int) LANGUAGE sql AS $$
    INSERT INTO sizes SELECT step, pg_relation_size('events_idx') / 8192, generations FROM ubtree_stats('events_idx');
    INSERT INTO events SELECT timestamp '2020-01-01' + i * interval '1 minute', dice(i, 1, 1000), dice(i, 2, 1000)
    FROM generate_series(5000 * step, 5000 * step + 4999) AS i;
    DELETE FROM events WHERE at < timestamp '2020-01-01' + 5000 * (step - 2) * interval '1 minute';
$$;
\set ECHO none
SELECT format('CALL slide(%s)', step), 'VACUUM events' FROM generate_series(1, 60) AS step \gexec
\set ECHO all
SELECT max(pages) <= 1.25 * max(pages) FILTER (WHERE step <= 20), max(generations) <= 4 FROM sizes;
SELECT min(generation) > 2 FROM ubtree_regions('events_idx');
SELECT checked('SELECT * FROM events WHERE a < 100'), ubtree_check('events_idx', true);

DROP TABLE events, sizes;
DROP VIEW stream;
DROP ROUTINE small_boxes, stays_good, slide;
