-- The cities as points, beside GiST: boxes and circles around a city, and its ten nearest.
-- Data: cities

CALL start_over();
SELECT FROM setseed(0.5) \gset
CREATE TABLE places AS SELECT point(lon, lat) AS p FROM cities;
VACUUM ANALYZE places;
INSERT INTO queries (shape, query)
SELECT shape, query FROM (SELECT p FROM places ORDER BY random() LIMIT 400) AS centres,
     LATERAL (VALUES
         (1, 'box of 4 degrees', format('SELECT count(*) FROM places WHERE p <@ box %L', box(p - point(2, 2), p + point(2, 2)))),
         (2, 'circle of 4 degrees', format('SELECT count(*) FROM places WHERE p <@ circle %L', circle(p, 2))),
         (3, 'nearest ten', format('SELECT (1e6 * sum(d))::bigint FROM (SELECT p <-> point %L AS d FROM places ORDER BY 1 LIMIT 10) AS near', p))
     ) AS shapes (place, shape, query)
ORDER BY place;
CALL enter('bubtree', '{"places USING bubtree (p)"}', builds => 3);
CALL enter('ubtree', '{"places USING ubtree (p)"}', builds => 3);
CALL enter('GiST', '{"places USING gist (p)"}', builds => 3);
CALL race(rounds => 5);

\echo Milliseconds and index pages a query
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT * FROM builds((SELECT count(*) FROM places));
SELECT target.* FROM ratios('GiST', 'bubtree'), target(shape || ': no slower', ms, 1)
UNION ALL SELECT target.* FROM ratios('GiST', 'ubtree'), target('ubtree, ' || shape || ': no slower', ms, 1) WHERE shape = 'nearest ten'
UNION ALL SELECT target.* FROM contenders AS ours, contenders AS peer, target('size at most 0.4x', ours.bytes::float8 / peer.bytes, high => 0.4)
WHERE ours.name = 'bubtree' AND peer.name = 'GiST';
DROP TABLE places;
