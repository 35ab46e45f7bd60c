-- The curve functions. Users store their values, so the expected ones here must never change.
\pset format unaligned

SELECT z_address(4, 2), z_address(1, 2, 3), z_address(7), z_address(1, 2, 3, 4),
       z_address(2147483647, 2147483647), z_address(2097151, 2097151, 2097151);
SELECT hilbert_address(3, 4), hilbert_address(5, 10, 20), hilbert_address(7),
       hilbert_address(1, 2, 3, 4), hilbert_address(2147483647, 0), hilbert_address(2097151, 0, 0);
SELECT z_point(24, 2), z_point(53, 3), hilbert_point(31, 2), hilbert_point(30249, 3),
       z_point(9223372036854775807, 1);
SELECT curve_address('hilbert', '{6,3}', '{3,3}'), curve_address('Hilbert', '{5,10,20}', '{5,5,5}');

-- Each curve on 4 by 4 cells and on 2 by 8: x runs within the braces.
CREATE TEMP TABLE curves (place serial, curve text);
INSERT INTO curves (curve)
VALUES ('z'), ('hilbert'), ('gray'), ('compound'), ('snake'), ('zigzag'), ('1,2'), ('2, 2, 1');
SELECT curve, ARRAY(
    SELECT ARRAY(SELECT curve_address(curve, ARRAY[x, y], bits)
                 FROM generate_series(0, (1 << bits[1]) - 1) AS x)
    FROM generate_series(0, (1 << bits[2]) - 1) AS y)
FROM curves, (VALUES ('{2,2}'::int[]), ('{1,3}')) AS grids (bits) ORDER BY bits DESC, place;

-- Addresses of more than 128 bits
SELECT curve, address, curve_point(curve, address, '{63,40,63}')
FROM curves, curve_address(curve, '{9223372036854775807,123456789012,5}', '{63,40,63}') AS address
WHERE place <= 5 ORDER BY place;
SELECT curve_address('zigzag', '{9223372036854775807,9223372036854775807}', '{63,63}')
       = 2::numeric ^ 126 - 1 AS zigzag,
       curve_address('z', array_fill(9223372036854775807, '{16}'), array_fill(63, '{16}'))
       = 2::numeric ^ 1008 - 1 AS z;

-- The bigint functions agree with the general ones, with their inverses, and with plain arithmetic.
SELECT count(*), bool_and(
           z_address(VARIADIC coords) = (
               SELECT sum((coords[d] >> b & 1) << (b * n + d - 1))
               FROM generate_series(1, n) AS d, generate_series(0, 63 / n - 1) AS b)
           AND z_address(VARIADIC coords) = curve_address('z', coords, bits)
           AND hilbert_address(VARIADIC coords) = curve_address('hilbert', coords, bits)
           AND z_point(z_address(VARIADIC coords), n) = coords
           AND hilbert_point(hilbert_address(VARIADIC coords), n) = coords) AS agree,
       bool_and(CASE n
           WHEN 2 THEN z_address(coords[1], coords[2]) = z_address(VARIADIC coords)
               AND hilbert_address(coords[1], coords[2]) = hilbert_address(VARIADIC coords)
           WHEN 3 THEN z_address(coords[1], coords[2], coords[3]) = z_address(VARIADIC coords)
               AND hilbert_address(coords[1], coords[2], coords[3]) = hilbert_address(VARIADIC coords)
           END) AS overloads_agree
FROM generate_series(1, 16) AS n, generate_series(1, 30) AS i,
     LATERAL (SELECT ARRAY(SELECT hashint8extended(i, d) & (9223372036854775807 >> (63 - 63 / n))
                           FROM generate_series(1, n) AS d),
                     array_fill(63 / n, ARRAY[n])) AS point (coords, bits);

-- Boxes, against a list of their cells
SELECT * FROM curve_segments('z', '{1,1}', '{4,2}', '{3,3}');
SELECT * FROM curve_segments('z', '{1,1}', '{4,2}', '{3,3}', max_segments => 2);
CREATE TEMP TABLE boxes AS
SELECT place, curve, low, high, ARRAY(
    SELECT curve_address(curve, ARRAY[x, y], '{4,3}')
    FROM generate_series(low[1], high[1]) AS x, generate_series(low[2], high[2]) AS y
    ORDER BY 1) AS inside
FROM curves, generate_series(1, 12) AS i,
     LATERAL (SELECT ARRAY[dice(i, 1, 8), dice(i, 2, 4)]::bigint[],
                     ARRAY[7 + dice(i, 3, 9), 3 + dice(i, 4, 5)]::bigint[]) AS box (low, high);
SELECT curve,
       bool_and(inside = ARRAY(SELECT generate_series(first, last)
                               FROM curve_segments(curve, low, high, '{4,3}'))) AS exact,
       bool_and((SELECT count(*) <= 3 AND inside @> (array_agg(first) || array_agg(last))
                        AND sum((SELECT count(*) FROM unnest(inside) AS a
                                 WHERE a BETWEEN first AND last)) = cardinality(inside)
                 FROM curve_segments(curve, low, high, '{4,3}', 3))) AS covered,
       bool_and((SELECT bool_and(
           curve_next_in(curve, a, low, high, '{4,3}') IS NOT DISTINCT FROM
               (SELECT min(b) FROM unnest(inside) AS b WHERE b > a)
           AND curve_next_out(curve, a, low, high, '{4,3}') IS NOT DISTINCT FROM
               (SELECT min(b) FROM generate_series(a + 1, last) AS b WHERE b <> ALL (inside)))
           FROM (SELECT CASE curve WHEN 'hilbert' THEN 255 ELSE 127 END) AS grid (last),
                generate_series(-1, last, 8) AS a)) AS next
FROM boxes GROUP BY place, curve ORDER BY place;
SELECT curve_next_in('z', 63, '{0,0}', '{7,7}', '{3,3}') IS NULL AS after_the_end,
       curve_next_out('z', 5.0, '{0,0}', '{7,7}', '{3,3}') IS NULL AS nothing_outside,
       (SELECT count(*) FROM curve_segments('z', NULL, '{7,7}', '{3,3}')) AS null_box;

-- hilbert_scaled is hilbert on stretched coordinates, and each address of the cube is in some cell.
SELECT bool_and(address = curve_address('hilbert', ARRAY[x * 4, y], '{4,4}')) AS stretched,
       bool_and(curve_point('Hilbert_Scaled', address, '{2,4}') = ARRAY[x, y]::bigint[]) AS inverse
FROM generate_series(0, 3) AS x, generate_series(0, 15) AS y, curve_address('hilbert_scaled', ARRAY[x, y], '{2,4}') AS address;
SELECT address = curve_address('hilbert', ARRAY[1::bigint << 62, 5, 7::bigint << 23], '{63,63,63}') AS stretched,
       curve_point('hilbert_scaled', address, '{1,63,40}')
FROM curve_address('hilbert_scaled', '{1,5,7}', '{1,63,40}') AS address;
SELECT count(*), bool_and(inside = ARRAY(SELECT generate_series(first, last)
                                         FROM curve_segments('hilbert_scaled', low, high, '{4,3}'))) AS exact,
       bool_and((SELECT count(*) <= 2 AND min(first) = inside[1] AND max(last) = inside[cardinality(inside)]
                 FROM curve_segments('hilbert_scaled', low, high, '{4,3}', 2))) AS covered,
       bool_and((SELECT bool_and(
           curve_next_in('hilbert_scaled', a, low, high, '{4,3}') IS NOT DISTINCT FROM
               (SELECT min(b) FROM unnest(inside) AS b WHERE b > a)
           AND curve_next_out('hilbert_scaled', a, low, high, '{4,3}') IS NOT DISTINCT FROM
               (SELECT min(b) FROM generate_series(a + 1, 255) AS b WHERE b <> ALL (inside)))
           FROM generate_series(-1, 255, 8) AS a)) AS next
FROM (SELECT low, high, ARRAY(
          SELECT a FROM generate_series(0.0, 255) AS a, curve_point('hilbert_scaled', a, '{4,3}') AS cell
          WHERE cell[1] BETWEEN low[1] AND high[1] AND cell[2] BETWEEN low[2] AND high[2] ORDER BY a) AS inside
      FROM boxes WHERE place = 1 OFFSET 0) AS scaled;

-- Huge boxes are refused or covered at once.
SET statement_timeout = '10min';
SELECT curve,
       error_of(format('SELECT curve_segments(%L, %L, %L, %L)', curve, low, high, bits)),
       (SELECT count(*) BETWEEN 1 AND 20 AND min(first) = curve_next_in(curve, -1, low, high, bits)
               AND curve_next_in(curve, max(last), low, high, bits) IS NULL
        FROM curve_segments(curve, low, high, bits, 20)) AS covered
FROM curves, (VALUES ('{3,5}'::bigint[], '{4000000000000000002,5000000000000000000}'::bigint[],
                      '{63,63}'::int[])) AS box (low, high, bits)
ORDER BY place;
SELECT count(*) FROM curve_segments('compound', '{0,0}', '{0,999999}', '{1,20}');
SELECT count(*) FROM curve_segments('compound', '{0,0}', '{0,1000000}', '{1,20}');
RESET statement_timeout;

-- Sort keys
SELECT z_key(4, 2), hilbert_key(3, 4);
SELECT z_key(-1, NULL, 1.5::float8), hilbert_key(-1, NULL, 1.5::float8);
SELECT hilbert_key(1, 2, 3, 4, 5, 6, 7, 8, NULL);
SELECT z_key(true), z_key(-2.5), z_key('NaN'::real), z_key(date '2000-01-03'), z_key(time '00:00:01');
SELECT z_key(timestamp '2000-01-01 00:00:01'), z_key(timestamptz '2000-01-01 01:00:01+01'),
       z_key(timetz '01:00:01+01'), z_key(interval '1 second');
CREATE DOMAIN small_number AS smallint;
SELECT z_key(1::int2, 2::int4, 0.5::real) = z_key(1::small_number, 2::int8, 0.5::float8) AS any_width,
       z_key('-0'::float8, 'NaN'::float8) = z_key(0::float8, -'NaN'::float8) AS equal_floats,
       z_key(interval '1 month') = z_key(interval '30 days') AS equal_intervals,
       z_key(VARIADIC ARRAY[1, NULL, 3]) = z_key(1, NULL, 3) AS from_array,
       z_key(VARIADIC NULL::int[]) IS NULL AS null_array;
DROP DOMAIN small_number;

-- With the other argument fixed, a Z key sorts as the value does.
CREATE FUNCTION pg_temp.keeps_order(list anyarray) RETURNS boolean LANGUAGE sql AS $$
    SELECT array_agg(v ORDER BY z_key(7, v), i DESC) = array_agg(v ORDER BY v)
           AND count(DISTINCT hilbert_key(7, v)) = count(*)
    FROM unnest(list) WITH ORDINALITY AS l (v, i)
$$;
SELECT pg_temp.keeps_order('{-9223372036854775808,-1,0,1,9223372036854775807,NULL}'::int8[]) AS int8,
       pg_temp.keeps_order('{-Infinity,-1e300,-1,-5e-324,0,1,Infinity,NaN,NULL}'::float8[]) AS float8,
       pg_temp.keeps_order('{-1e400,-1.5,0,0.01,0.02,1e400,NaN,NULL}'::numeric[]) AS numeric,
       pg_temp.keeps_order('{-infinity,1969-01-01,2000-01-01,infinity,NULL}'::date[]) AS date,
       pg_temp.keeps_order('{-infinity,1969-01-01,2030-01-01,infinity}'::timestamptz[]) AS timestamptz,
       pg_temp.keeps_order('{-1 year,-1 day,1 hour,29 days,1 month}'::interval[]) AS interval;

-- Successive Hilbert keys are neighbours.
SELECT max(distance) FROM (
    SELECT abs(x - lag(x) OVER w) + abs(y - lag(y) OVER w) + abs(z - lag(z) OVER w) AS distance
    FROM generate_series(-8, -1) AS x, generate_series(0, 7) AS y, generate_series(8, 15) AS z
    WINDOW w AS (ORDER BY hilbert_key(x, y, z))) AS steps;

-- Bad arguments
SELECT call, error_of('SELECT ' || call) FROM unnest(ARRAY[
    'z_address(-1, 0)', 'z_address(0, 2147483648)', 'hilbert_address(0, 0, 2097152)',
    'hilbert_address(0, 0, 0, 32768)', 'z_address(-1)', 'z_address(1, 2, 3, NULL)',
    $$z_address(VARIADIC '{}')$$, $$z_address(VARIADIC '{{1},{2}}')$$,
    $$z_address(VARIADIC array_fill(0, '{17}'))$$,
    'z_point(-1, 2)', 'hilbert_point(4611686018427387904, 2)', 'z_point(1, 0)',
    $$curve_address('peano', '{1,1}', '{2,2}')$$, $$curve_address('z', '{1,4}', '{3,2}')$$,
    $$curve_address('z', '{1}', '{2,2}')$$, $$curve_address('z', '{1,1}', '{2,64}')$$,
    $$curve_address('z', '{0,1}', '{0,2}')$$, $$curve_address('zigzag', '{1}', '{2}')$$,
    $$curve_point('z', 16, '{2,2}')$$, $$curve_point('z', 1.5, '{2,2}')$$,
    $$curve_point('z', 'NaN', '{2,2}')$$, $$curve_point('hilbert', 15, '{1,2}')$$,
    $$curve_next_in('z', -2, '{0}', '{1}', '{2}')$$, $$curve_next_in('z', 0, '{2}', '{1}', '{2}')$$,
    $$curve_segments('z', '{0}', '{4}', '{2}')$$, $$curve_segments('z', '{0}', '{1}', '{2}', 0)$$,
    $$z_key(1, 'a')$$, $$z_key(NULL::text)$$, $$hilbert_key(VARIADIC array_fill(0, '{17}'))$$
]) AS call;
SELECT curve_address('1,3', '{1,1}', '{2,2}');
SELECT curve_address('1,1', '{1,1}', '{2,2}');
SELECT curve_address('1,1,1,2', '{1,1}', '{2,2}');
SELECT curve_address('1,2,', '{1,1}', '{2,2}');

-- A B-tree on an address answers a box through its segments.
CREATE TEMP TABLE spots AS
SELECT dice(i, 1, 1000) AS x, dice(i, 2, 1000) AS y FROM generate_series(1, 5000) AS i;
CREATE INDEX ON spots (hilbert_address(x, y));
ANALYZE spots;
SELECT rows_by($$
    SELECT x, y FROM curve_segments('hilbert', '{100,300}', '{250,420}', '{31,31}', 8)
    JOIN spots ON hilbert_address(x, y) BETWEEN first::bigint AND last::bigint
    WHERE x BETWEEN 100 AND 250 AND y BETWEEN 300 AND 420$$, '{index}', 'Index Cond')
    = expected AS same, cardinality(expected)
FROM rows_by('SELECT x, y FROM spots WHERE x BETWEEN 100 AND 250 AND y BETWEEN 300 AND 420',
             '{seq}', 'Seq Scan') AS expected;
