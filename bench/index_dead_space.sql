-- The BUB-Tree beside the UB-Tree, on boxes that hold no row and on boxes that do.
-- Data: flights cities

CREATE TABLE verdicts (target text, measured numeric, verdict text);

-- Sorts the queries of shape 'anywhere' by whether they find a row, and runs all.
CREATE PROCEDURE compare(data text) LANGUAGE plpgsql AS $$
DECLARE
    candidate record;
    found bigint;
BEGIN
    FOR candidate IN SELECT place, query FROM queries WHERE shape = 'anywhere' LOOP
        EXECUTE candidate.query INTO found;
        UPDATE queries SET shape = CASE found WHEN 0 THEN 'anywhere, empty' ELSE 'anywhere, with rows' END
        WHERE place = candidate.place;
    END LOOP;
    CALL race();
    INSERT INTO verdicts
    SELECT target.* FROM (SELECT max(pages) AS pages FROM ratios('bubtree', 'ubtree')) AS worst,
         target(data || ': a bubtree touches at most 1.1x the pages', pages, high => 1.1)
    UNION ALL
    SELECT target.* FROM best,
         target(format('%s: empty boxes in a %s touch at most 4 pages', data, contender), pages, high => 4)
    WHERE shape = 'anywhere, empty';
END
$$;

CREATE VIEW shapes_of_trees AS
SELECT name, height, leaves, rounded(leaf_fill, 2) AS fill, rounded(bytes_per_entry, 1) AS "bytes a row",
       rounded(coverage, 2) AS coverage
FROM contenders, ubtree_stats(indexes[1]) ORDER BY place;

\echo Cities: boxes of 4 degrees, around a city and anywhere on the globe
CALL start_over();
VACUUM ANALYZE cities;
SELECT FROM setseed(0.5) \gset
INSERT INTO queries (shape, query)
SELECT shape, format('SELECT count(*) FROM cities WHERE lon BETWEEN %s AND %s AND lat BETWEEN %s AND %s', lon - 2, lon + 2, lat - 2, lat + 2)
FROM ((SELECT 'around a city', lon, lat FROM cities ORDER BY random() LIMIT 200)
      UNION ALL SELECT 'anywhere', 360 * random() - 180, 180 * random() - 90 FROM generate_series(1, 1000)
) AS centres (shape, lon, lat);
CALL enter('ubtree', '{"cities USING ubtree (lon, lat)"}');
CALL enter('bubtree', '{"cities USING bubtree (lon, lat)"}');
TABLE shapes_of_trees;
CALL compare('cities');
SELECT contender, shape, pages FROM by_shape \crosstabview

SELECT format('CALL time_load(%L, %L, %L, %L)', method, 'cities',
              format('CREATE TABLE loaded (lon float8, lat float8); CREATE INDEX ON loaded USING %s (lon, lat)', method),
              'INSERT INTO loaded SELECT lon, lat FROM cities')
FROM generate_series(1, 5) AS round, unnest('{ubtree,bubtree}'::text[]) AS method ORDER BY round \gexec
INSERT INTO verdicts
SELECT * FROM target('cities: inserts take at most 1.3x the time',
                     (SELECT seconds FROM best_loads WHERE contender = 'bubtree')
                     / (SELECT seconds FROM best_loads WHERE contender = 'ubtree'), high => 1.3);

\echo Flights: the six shapes, and boxes anywhere within the extremes, a twentieth of each as long
CALL start_over();
VACUUM ANALYZE flights;
CALL draw_boxes(40);
INSERT INTO queries (shape, query)
SELECT 'anywhere', format('SELECT count(*) FROM flights WHERE departed BETWEEN %L AND %L AND delay BETWEEN %s AND %s AND distance BETWEEN %s AND %s',
                          t0 + t * (t1 - t0), t0 + (t + 0.05) * (t1 - t0), round(d0 + d * (d1 - d0)), round(d0 + (d + 0.05) * (d1 - d0)),
                          round(m0 + m * (m1 - m0)), round(m0 + (m + 0.05) * (m1 - m0)))
FROM (SELECT min(departed), max(departed), min(delay), max(delay), min(distance), max(distance) FROM flights) AS extent (t0, t1, d0, d1, m0, m1),
     (SELECT 0.95 * random(), 0.95 * random(), 0.95 * random() FROM generate_series(1, 1000)) AS corners (t, d, m);
CALL enter('ubtree', '{"flights USING ubtree (departed, delay, distance)"}');
CALL enter('bubtree', '{"flights USING bubtree (departed, delay, distance)"}');
TABLE shapes_of_trees;
CALL compare('flights');
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT * FROM builds((SELECT count(*) FROM flights));

TABLE verdicts;
DROP TABLE verdicts;
DROP VIEW shapes_of_trees;
DROP PROCEDURE compare;
