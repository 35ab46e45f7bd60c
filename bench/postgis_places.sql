-- PostGIS columns beside GiST, GiST with B-trees, and SP-GiST: the cities, the countries, and photos
-- that are taken near the cities, with a time and a price.
-- Data: cities countries

SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS ubtree_postgis CASCADE;
SELECT FROM setseed(0.5) \gset
CREATE TABLE towns AS
SELECT ST_Point(lon, lat, 4326) AS geom, ST_Point(lon, lat, 4326)::geography AS geog, population FROM cities;
CREATE TABLE lands AS SELECT ST_SetSRID(outline::geometry, 4326) AS geom FROM countries;
CREATE TABLE photos AS
SELECT ST_Point(lon + random() / 10, lat + random() / 10, 4326) AS geom,
       timestamptz '2020-01-01' + random() * interval '1000 days' AS taken_at, (1000 * random() ^ 2)::int AS price
FROM cities, generate_series(1, 3) ORDER BY taken_at;
CREATE TABLE centres AS
SELECT row_number() OVER () AS n, geom AS at, timestamptz '2020-01-01' + random() * interval '900 days' AS since
FROM (SELECT geom FROM towns ORDER BY random() LIMIT 100) AS drawn;
VACUUM ANALYZE towns, lands, photos, centres;

-- For each shape, the best peer's time over that of bubtree.
CREATE TABLE gains (place serial, alone boolean, shape text, gain float8);
CREATE TABLE costs (data text, build float8, size float8);

-- A template gets a centre, the start of a period, and the centre's number.
CREATE PROCEDURE ask(shape text, template text) LANGUAGE sql AS $$
    INSERT INTO queries (shape, query) SELECT shape, format(template, at, since, n) FROM centres ORDER BY n;
$$;

CREATE PROCEDURE compare(data text, alone boolean, rounds int DEFAULT 3) LANGUAGE sql AS $$
    -- SP-GiST cannot read nearest first.
    INSERT INTO queries (shape, query, only_for)
    SELECT shape, query, 'SP-GiST' FROM queries WHERE shape <> 'ten nearest' ORDER BY place;
    CALL race(rounds);
    INSERT INTO gains (alone, shape, gain)
    SELECT alone, data || ': ' || shape, min(peer.ms) / min(ours.ms)
    FROM best AS ours JOIN best AS peer USING (shape)
    WHERE ours.contender = 'bubtree' AND peer.contender !~ 'ubtree' GROUP BY shape ORDER BY min(ours.shape_place);
    INSERT INTO costs SELECT data, peer.build_seconds / ours.build_seconds, ours.bytes::float8 / peer.bytes
    FROM contenders AS ours, contenders AS peer WHERE ours.name = 'bubtree' AND peer.name = 'GiST';
$$;
\set report 'SELECT contender, shape, ms FROM by_shape \\crosstabview \\\\ SELECT * FROM builds(:row_count);'

\echo The cities as geometry: milliseconds a query
SELECT count(*) AS row_count FROM towns \gset
CALL start_over();
CALL ask('box', 'SELECT count(*) FROM towns WHERE geom && ST_Expand(%L::geometry, 2)');
CALL ask('ST_DWithin', 'SELECT count(*) FROM towns WHERE ST_DWithin(geom, %L, 1)');
CALL ask('ten nearest', 'SELECT (1e6 * sum(d))::bigint FROM (SELECT geom <-> %L AS d FROM towns ORDER BY 1 LIMIT 10) AS near');
CALL ask('join', 'SELECT count(*) FROM centres JOIN towns ON ST_DWithin(geom, at, 0.1) WHERE n %% 10 = %3$s %% 10');
CALL enter('bubtree', '{"towns USING bubtree (geom)"}', builds => 2);
CALL enter('ubtree', '{"towns USING ubtree (geom)"}');
CALL enter('GiST', '{"towns USING gist (geom)"}', builds => 2);
CALL enter('SP-GiST', '{"towns USING spgist (geom)"}');
CALL compare('cities', true);
:report

\echo The cities as geography
CALL start_over();
CALL ask('ST_DWithin', 'SELECT count(*) FROM towns WHERE ST_DWithin(geog, %L, 50000)');
CALL ask('ten nearest', 'SELECT sum(d)::bigint FROM (SELECT geog <-> %L AS d FROM towns ORDER BY 1 LIMIT 10) AS near');
CALL enter('bubtree', '{"towns USING bubtree (geog)"}', builds => 2);
CALL enter('GiST', '{"towns USING gist (geog)"}');
CALL enter('SP-GiST', '{"towns USING spgist (geog)"}');
CALL compare('geography', true);
:report

\echo The cities with their population
CALL start_over();
CALL ask('box, large towns', 'SELECT count(*) FROM towns WHERE geom && ST_Expand(%L::geometry, 5) AND population > 50000');
CALL enter('bubtree', '{"towns USING bubtree (geom, population)"}');
CALL enter('GiST', '{"towns USING gist (geom, population)"}');
CALL enter('GiST, B-tree', '{"towns USING gist (geom)", "towns (population)"}');
CALL enter('SP-GiST, B-tree', '{"towns USING spgist (geom)", "towns (population)"}');
CALL compare('population', false);
:report

\echo The countries
SELECT count(*) AS row_count FROM lands \gset
CALL start_over();
CALL ask('point in polygon', 'SELECT count(*) FROM lands WHERE ST_Contains(geom, %L)');
CALL ask('box', 'SELECT count(*) FROM lands WHERE geom && ST_Expand(%L::geometry, 5)');
CALL enter('bubtree', '{"lands USING bubtree (geom)"}', builds => 10);
CALL enter('GiST', '{"lands USING gist (geom)"}', builds => 10);
CALL enter('SP-GiST', '{"lands USING spgist (geom)"}');
CALL compare('countries', true, rounds => 10);
:report

\echo The photos
SELECT count(*) AS row_count FROM photos \gset
CALL start_over();
\set period 'taken_at BETWEEN %2$L AND timestamptz %2$L + interval ''30 days'''
CALL ask('box, month', 'SELECT count(*) FROM photos WHERE geom && ST_Expand(%1$L::geometry, 5) AND ' || :'period');
CALL ask('box, price', 'SELECT count(*) FROM photos WHERE geom && ST_Expand(%L::geometry, 5) AND price BETWEEN 100 AND 120');
CALL ask('near, month, price', 'SELECT count(*) FROM photos WHERE ST_DWithin(geom, %1$L, 5) AND price < 100 AND ' || :'period');
CALL ask('nearest, month, price', 'SELECT (1e6 * sum(d))::bigint FROM (SELECT geom <-> %1$L AS d FROM photos WHERE price < 100 AND '
                                  || :'period' || ' ORDER BY 1 LIMIT 10) AS near');
CALL enter('bubtree', '{"photos USING bubtree (geom, taken_at, price)"}');
CALL enter('GiST', '{"photos USING gist (geom, taken_at, price)"}');
CALL enter('GiST, B-trees', '{"photos USING gist (geom)", "photos (taken_at)", "photos (price)"}');
CALL enter('SP-GiST, B-trees', '{"photos USING spgist (geom)", "photos (taken_at)", "photos (price)"}');
DELETE FROM queries WHERE place % 3 > 0;
CALL compare('photos', false);
:report

SELECT shape, rounded(gain, 2) AS "best peer / bubtree" FROM gains WHERE NOT alone ORDER BY place;
SELECT * FROM target('with other columns: 3x', geometric_mean(ARRAY(SELECT gain FROM gains WHERE NOT alone)), 3)
UNION ALL (SELECT target.* FROM gains, target(shape || ': no slower', gain, 1) WHERE alone ORDER BY place)
UNION ALL SELECT target.* FROM costs, target('size of points at most 0.6x', size, high => 0.6) WHERE data = 'cities'
UNION ALL SELECT target.* FROM costs, LATERAL (SELECT CASE WHEN data IN ('geography', 'photos') THEN 2.5 ELSE 1 END) AS t (least_gain),
                               target(format('%s: build %sx', data, least_gain), build, least_gain);
CALL start_over();
DROP TABLE towns, lands, photos, centres, gains, costs;
DROP PROCEDURE ask, compare;
DROP EXTENSION postgis CASCADE;
