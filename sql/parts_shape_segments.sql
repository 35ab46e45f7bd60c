-- Polygons as runs of the Z-curve.
\pset tuples_only on
\pset format unaligned
SET jit = off;

\set universe '(0,0),(16,16)'
SELECT p, point_address(p, :'universe', 4)
FROM unnest(ARRAY[point '(0,0)', '(1,0)', '(0,1)', '(5.9,3)', '(16,16)', '(-7,1e308)']) AS p;
SELECT point_address('(5.9,3)', :'universe', 4) = z_address(5, 3), point_address('(16,16)', :'universe', 31);

-- With enough segments, a rectangle is just the runs of its cells.
SELECT shape_segments(polygon(box '(2.5,1.5),(9.5,12.5)'), :'universe', 4, 100)
       = (SELECT range_agg(int8range(z_address(x, y), z_address(x, y), '[]'))
          FROM generate_series(2, 9) AS x, generate_series(1, 12) AS y);
SELECT most, shape_segments('(0.5,0.5),(15.5,15.2),(0.5,3.5)', :'universe', 3, most) FROM unnest('{1,2,100}'::int[]) AS most;
SELECT shape, shape_segments(shape, :'universe', 2, 5)
FROM unnest(ARRAY[polygon '(5,5)', '(-9,-9),(99,-9),(99,99),(-9,99)', '(20,1),(30,1),(30,2)']) AS shape;

-- No point of a shape is lost, within the tolerance or outside the universe either.
CREATE TABLE outlines AS
SELECT string_agg(point(dice(i, n, 40) / 2.0 - 2, dice(i, -n, 40) / 2.0 - 2)::text, ',' ORDER BY i)::polygon AS shape
FROM generate_series(1, 8) AS n, generate_series(1, 1 + n) AS i GROUP BY n
UNION ALL SELECT polygon(200, circle '(8,8),5');
WITH covers AS MATERIALIZED (
    SELECT shape, bits, most, shape_segments(shape, :'universe', bits, most) AS cover
    FROM outlines, (VALUES (1, 1), (5, 4), (31, 30), (8, 1000)) AS grids (bits, most)
)
SELECT bits, most, max((SELECT count(*) FROM unnest(cover))) AS segments, sum(inside), sum(lost), sum(candidates)
FROM covers,
     LATERAL (SELECT count(*) FILTER (WHERE shape @> p) AS inside, count(*) FILTER (WHERE found) AS candidates,
                     count(*) FILTER (WHERE shape @> p AND NOT found) AS lost
              FROM generate_series(-2, 18) AS x, generate_series(-2, 18) AS y, unnest('{0,9e-7}'::float8[]) AS shift,
                   point(x - shift, y - shift) AS p,
                   LATERAL (SELECT cover @> point_address(p, :'universe', bits)) AS f (found)) AS counts
GROUP BY bits, most ORDER BY bits;
DROP TABLE outlines;

SELECT error_of(format('SELECT shape_segments(%L, %L, %s, %s)', shape, universe, bits, most))
FROM (VALUES ('(0,0),(NaN,1)', :'universe', 4, 4), ('(0,0)', '(0,0),(0,1)', 4, 4), ('(0,0)', '(0,0),(1,Infinity)', 4, 4),
             ('(0,0)', :'universe', 0, 4), ('(0,0)', :'universe', 32, 4), ('(0,0)', :'universe', 4, 0)
     ) AS calls (shape, universe, bits, most);
SELECT error_of($$SELECT point_address('(NaN,0)', '(0,0),(1,1)', 4)$$);
