-- The curve kd beside z, in pages a query: on the flights, on the cities, and on correlated columns.
-- Data: flights cities

CREATE TEMP TABLE slab_results (data text, method text, shape text, z float8, kd float8);
CREATE PROCEDURE compare_curves(data text, columns text) LANGUAGE plpgsql AS $$
DECLARE
    method text;
    curve text;
BEGIN
    FOREACH method IN ARRAY '{ubtree,bubtree}'::text[] LOOP
        FOREACH curve IN ARRAY '{z,kd}'::text[] LOOP
            CALL enter(method || ' ' || curve, ARRAY[format('%s USING %s (%s) WITH (curve = %s)', data, method, columns, curve)]);
        END LOOP;
    END LOOP;
    CALL race();
    INSERT INTO slab_results
    SELECT data, split_part(z.contender, ' ', 1), shape, z.pages, kd.pages
    FROM best AS z JOIN best AS kd USING (shape)
    WHERE kd.contender = replace(z.contender, ' z', ' kd') AND z.contender ~ ' z$' ORDER BY 2 DESC, z.shape_place;
END
$$;

CALL start_over();
VACUUM ANALYZE flights, cities;
CALL draw_boxes(40);
CALL compare_curves('flights', 'departed, delay, distance');
\echo Milliseconds a query on the flights
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT * FROM builds((SELECT count(*) FROM flights));

CALL start_over();
SELECT FROM setseed(0.5) \gset
INSERT INTO queries (shape, query)
SELECT side || ' degrees', format('SELECT count(*) FROM cities WHERE lon BETWEEN %s AND %s AND lat BETWEEN %s AND %s',
                                  lon - side / 2.0, lon + side / 2.0, lat - side / 2.0, lat + side / 2.0)
FROM unnest('{1,4,16}'::int[]) AS side, (SELECT lon, lat FROM cities ORDER BY random() LIMIT 200) AS centres ORDER BY side;
CALL compare_curves('cities', 'lon, lat');

-- An order is shipped within a month, and its tax follows its price.
CALL start_over();
CREATE TABLE correlated AS
SELECT ordered, ordered + floor(30 * random())::int AS shipped, price, floor(price * (0.1 + 0.1 * random()))::int AS tax
FROM (SELECT floor(2000 * random())::int, floor(100000 * random() ^ 2)::int FROM generate_series(1, 1000000)) AS o (ordered, price);
VACUUM ANALYZE correlated;
INSERT INTO queries (shape, query)
SELECT shape, 'SELECT count(*) FROM correlated WHERE ' || condition
FROM (SELECT * FROM correlated ORDER BY random() LIMIT 100) AS o,
     concat('ordered BETWEEN ', ordered - 30, ' AND ', ordered + 30) AS by_order,
     concat('shipped BETWEEN ', shipped - 30, ' AND ', shipped + 30) AS by_shipment,
     concat('price BETWEEN ', price * 9 / 10, ' AND ', price * 11 / 10) AS by_price,
     concat('tax BETWEEN ', tax * 9 / 10, ' AND ', tax * 11 / 10) AS by_tax,
     LATERAL (VALUES (1, 'ordered, price', by_order || ' AND ' || by_price), (2, 'shipped, tax', by_shipment || ' AND ' || by_tax),
                     (3, 'ordered, shipped', by_order || ' AND ' || by_shipment), (4, 'price, tax', by_price || ' AND ' || by_tax)
     ) AS shapes (place, shape, condition)
ORDER BY place;
CALL compare_curves('correlated', 'ordered, shipped, price, tax');
CALL start_over();
DROP TABLE correlated;

SELECT data, method, shape, rounded(z, 1) AS z, rounded(kd, 1) AS kd, rounded(kd / z, 2) AS ratio FROM slab_results;
SELECT target.*
FROM (SELECT method, geometric_mean(array_agg(kd / z)) AS mean, max(kd / z) AS worst FROM slab_results
      WHERE data = 'flights' GROUP BY method) AS ratios,
     LATERAL (SELECT * FROM target(method || ': fewer pages than z, geometric mean', mean, high => 1)
              UNION ALL SELECT * FROM target(method || ': and in every shape', worst, high => 1)) AS target;
DROP PROCEDURE compare_curves;
DROP TABLE slab_results;
