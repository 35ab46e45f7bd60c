-- Synthetic itineraries: one entry a row, several, and double indexing, beside GiST on the bounding
-- box and the period.
-- Data: flights airports

\ir own_queries.psql
CALL start_over();
SELECT setseed(0.5) AS seed \gset

-- DAYS in the environment crowds the itineraries into a shorter time than the flights' six months,
-- which leaves GiST more false candidates.
\set days 181
\getenv days DAYS
\echo Chaining flights into itineraries
CREATE TEMP TABLE legs AS
SELECT origin COLLATE "C", destination COLLATE "C", departed AT TIME ZONE 'UTC' AS departed,
       (departed + (30 + distance / 8) * interval '1 minute') AT TIME ZONE 'UTC' AS arrived
FROM flights
WHERE departed < (SELECT min(departed) + :days * interval '1 day' FROM flights)
  AND origin IN (SELECT code FROM airports) AND destination IN (SELECT code FROM airports);
CREATE INDEX ON legs (origin, departed);
ANALYZE legs;

-- Each aircraft waits for a time of its own, or those that meet would stay together.
CREATE TABLE itineraries AS
WITH RECURSIVE chain AS (
    SELECT row_number() OVER () AS id, 1 AS leg, * FROM (SELECT * FROM legs ORDER BY random() LIMIT 4000) AS first
    UNION ALL
    SELECT id, leg + 1, next.*
    FROM chain,
         LATERAL (SELECT * FROM legs
                  WHERE origin = chain.destination
                    AND departed > chain.arrived + (30 + (id * leg) % 90) * interval '1 minute'
                  ORDER BY departed LIMIT 1) AS next
    WHERE leg < 60
)
SELECT id, trajectory(array_agg(time ORDER BY time), array_agg(point(lon, lat) ORDER BY time)) AS t
FROM chain, LATERAL (VALUES (departed, origin), (arrived, destination)) AS stops (time, code)
     JOIN airports USING (code)
GROUP BY id;
DROP TABLE legs;
VACUUM ANALYZE itineraries;
SELECT count(*) AS itineraries, sum(sample_count(t)) AS samples FROM itineraries;

CALL enter('GiST', '{"itineraries USING gist (bounds_of(t), period_of(t))"}');
CALL enter('ubtree, one entry', '{"itineraries USING ubtree (t trajectory_ops (max_entries = 1))"}');
CALL enter('ubtree', '{"itineraries USING ubtree (t)"}');
CALL enter('bubtree', '{"itineraries USING bubtree (t)"}');
SELECT * FROM builds((SELECT count(*) FROM itineraries));
INSERT INTO contenders (name, indexes, plans)
SELECT name || ', double indexing', indexes, plans FROM contenders WHERE name IN ('ubtree', 'bubtree');

-- Each query is centred on an aircraft in the middle of a flight.
WITH centres AS MATERIALIZED (
    SELECT id, instant, position_at(t, instant) AS p
    FROM (SELECT * FROM itineraries WHERE sample_count(t) > 20 ORDER BY random() LIMIT 20) AS chosen,
         period_of((parts_of(t, '{[19,19]}'))[1]) AS flight,
         LATERAL (SELECT lower(flight) + (upper(flight) - lower(flight)) / 2) AS middle (instant)
)
INSERT INTO queries (shape, query, only_for)
SELECT shape, format(CASE
    WHEN name = 'GiST'
    THEN 'SELECT count(*) FROM itineraries '
         'WHERE bounds_of(t) && box %1$L AND period_of(t) && tstzrange %2$L AND passes(t, %1$L, %2$L)'
    WHEN name LIKE '%double%'
    THEN 'SELECT count(*) FROM ubtree_parts(%3$L, trajectory_query(%1$L, %2$L)) JOIN itineraries ON ctid = tid '
         'WHERE EXISTS (SELECT FROM unnest(parts_of(t, parts)) AS piece WHERE passes(piece, %1$L, %2$L))'
    ELSE 'SELECT count(*) FROM itineraries WHERE passes(t, %1$L, %2$L)' END,
    box(p - point(side / 2, side / 2), p + point(side / 2, side / 2)),
    tstzrange(instant - span / 2, instant + span / 2), indexes[1]), name
FROM contenders, centres,
     (VALUES (1, '1 degree, an hour', 1.0, interval '1 hour'), (2, '5 degrees, an hour', 5, '1 hour'),
             (3, '0.2 degrees, a day', 0.2, '1 day'), (4, '1 degree, a week', 1, '7 days')
     ) AS shapes (place, shape, side, span)
ORDER BY shapes.place, name, id;

CALL race();
CALL check_own_queries();
\echo Milliseconds a query
SELECT contender, shape, ms FROM by_shape \crosstabview
\echo Index pages a query
SELECT contender, shape, pages FROM by_shape \crosstabview

-- A query is selective if it returns at most 1% of the rows.
SELECT shape, round(mean_rows, 1) AS "rows", rounded(peer.ms / ours.ms, 1) AS "GiST / ubtree",
       CASE WHEN 100 * mean_rows <= (SELECT count(*) FROM itineraries)
            THEN verdict(peer.ms >= 5 * ours.ms) ELSE 'not selective' END AS "5x faster than GiST"
FROM best AS ours JOIN best AS peer USING (shape),
     LATERAL (SELECT avg(answer) FROM unnest(ours.answers) AS answer) AS a (mean_rows)
WHERE ours.contender = 'ubtree' AND peer.contender = 'GiST' ORDER BY ours.shape_place;

CALL start_over();
DROP TABLE itineraries;
