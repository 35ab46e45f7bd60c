-- Arrays beside another column, against GIN with btree_gin, and GIN beside a B-tree.

CALL start_over();
CREATE EXTENSION IF NOT EXISTS btree_gin;
SELECT setseed(0.5) AS seed \gset

-- One of 5,000 tags, the n-th about 1/n times as often as the first.
CREATE FUNCTION pg_temp.tag() RETURNS text LANGUAGE sql VOLATILE RETURN 'tag' || floor(5001 ^ random());

\echo 300,000 rows with from 1 to 8 tags, and a price
CREATE TABLE goods AS
SELECT ARRAY(SELECT pg_temp.tag() FROM generate_series(0, i % 8)) AS tags, (random() * 1e5)::int AS price
FROM generate_series(1, 300000) AS i;
VACUUM ANALYZE goods;
CALL enter('ubtree', '{"goods USING ubtree (tags, price)"}');
CALL enter('bubtree', '{"goods USING bubtree (tags, price)"}');
CALL enter('btree_gin', '{"goods USING gin (tags, price)"}');
CALL enter('GIN and B-tree', '{"goods USING gin (tags)", "goods (price)"}');

-- A tag is asked for as often as it is used, but for the rare one.
INSERT INTO queries (shape, query)
SELECT shape, 'SELECT count(*) FROM goods WHERE ' ||
       format(condition, pg_temp.tag(), pg_temp.tag(), (random() * 9e4)::int, 'tag' || (2500 + random() * 2500)::int,
              ARRAY(SELECT pg_temp.tag() FROM generate_series(n, n + 9)))
FROM (VALUES
    (1, '&&, 1% range', $$tags && '{%1$s,%2$s}' AND price BETWEEN %3$s AND %3$s + 1000$$),
    (2, '&&, 1% lowest', $$tags && '{%1$s,%2$s}' AND price < 1000$$),
    (3, '@>, 1% range', $$tags @> '{%1$s,%2$s}' AND price BETWEEN %3$s AND %3$s + 1000$$),
    (4, '<@, 1% range', $$tags <@ %5$L AND price BETWEEN %3$s AND %3$s + 1000$$),
    (5, '&&, 10% range', $$tags && '{%1$s,%2$s}' AND price BETWEEN %3$s AND %3$s + 10000$$),
    (6, 'a rare tag', $$tags && '{%4$s}'$$),
    (7, '@> of two', $$tags @> '{%1$s,%2$s}'$$)
) AS shapes (place, shape, condition), generate_series(1, 20) AS n
ORDER BY place, n;
CALL race();
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT * FROM builds(300000);

SELECT t.*
FROM unnest('{ubtree,bubtree}'::text[]) AS method, ratios('btree_gin', method),
     target(format('%s 3x faster than btree_gin: %s', method, shape), ms, 3) AS t
WHERE shape ~ ' 1% ';

DROP TABLE goods;
