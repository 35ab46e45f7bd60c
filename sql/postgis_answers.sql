-- geometry and geography, against a sequential scan.
SET client_min_messages = warning;
CREATE EXTENSION ubtree_postgis CASCADE;
SELECT opcname, bool_and(amvalidate(oid)) FROM pg_opclass
WHERE opcname IN ('geometry_ops', 'geography_ops') GROUP BY 1 ORDER BY 1;

CREATE TABLE things (id int, g geometry, price int, open boolean);
INSERT INTO things
SELECT i, CASE i % 10
              WHEN 0 THEN ST_MakeEnvelope(x, y, x + 1 + dice(i, 3, 8), y + 1 + dice(i, 4, 8))
              WHEN 1 THEN ST_MakeLine(p, ST_MakePoint(x - 2, y + 3))
              WHEN 2 THEN postgis_dropbbox(ST_Buffer(p, 2, 2))
              WHEN 3 THEN ST_Multi(p)
              WHEN 4 THEN ST_Multi(ST_Force4D(ST_MakeLine(p, ST_MakePoint(x + 1, y - 1)), 500, -500))
              WHEN 5 THEN ST_Force3DM(ST_MakeLine(ARRAY[p, ST_MakePoint(x + 1, y), ST_MakePoint(x, y + 1)]), 77)
              ELSE p END,
       dice(i, 5, 100), i % 3 = 0
FROM generate_series(1, 2000) AS i,
     LATERAL (SELECT dice(i, 1, 1000) / 10.0 - 50, dice(i, 2, 1000) / 10.0 - 50) AS at (x, y), ST_MakePoint(x, y) AS p;
DO $$ BEGIN EXECUTE format('CREATE INDEX things_idx ON things USING %s (g, price, open) WITH (fillfactor = 20)', method()); END $$;

-- Values that are empty, odd, at the limits of a float, compressed and external.
CREATE TABLE odd AS
SELECT wkt::geometry AS g
FROM unnest(ARRAY['POINT EMPTY', 'POLYGON EMPTY', 'GEOMETRYCOLLECTION(POINT EMPTY, LINESTRING EMPTY)', 'MULTIPOINT(EMPTY)',
                  'GEOMETRYCOLLECTION(POINT EMPTY, POINT(1 1))', 'POINT(1 1)', 'POINT(1.00000001 1)', 'POINT(1.00000002 1)',
                  'POINT(0 0)', 'POINT(-0 -0)', 'POINT(1e-50 -1e-50)', 'POINT(1e300 1)', 'POINT(-1e300 -1e39)',
                  'LINESTRING(-1e300 0, 1e300 5)', 'CIRCULARSTRING(0 0, 5 5, 10 0)', 'POLYGON((-9 -9, 9 -9, 9 9, -9 9, -9 -9))']) AS wkt
UNION ALL SELECT ST_MakePoint(x, y) FROM (VALUES ('NaN'::float8, 1::float8), (1, 'NaN'), ('Infinity', 1), (1, '-Infinity')) AS v (x, y)
UNION ALL SELECT ST_MakeLine(ST_MakePoint(x, 1), ST_MakePoint(y, 2)) FROM (VALUES ('NaN'::float8, 3::float8), (3, 'NaN')) AS v (x, y)
UNION ALL SELECT ST_MakeLine(ARRAY[ST_MakePoint(0, 0), ST_MakePoint('NaN', 'NaN'), ST_MakePoint(2, 2)])
UNION ALL SELECT postgis_addbbox('POINT(3 3)')
UNION ALL SELECT ST_MakeLine(ST_MakePoint(i % 2, 20)) FROM generate_series(1, 3000) AS i
UNION ALL SELECT unnest(ARRAY[ring, postgis_dropbbox(ring)]) FROM ST_Buffer('POINT(20.3 20.7)'::geometry, 3, 500) AS ring;
INSERT INTO things SELECT -row_number() OVER (), g, 50 FROM (TABLE odd UNION ALL SELECT NULL) AS o;
VACUUM ANALYZE things;
SELECT ubtree_check('things_idx', true);

-- Every operator, with each of those on either side. What odd values match depends on the version
-- of PostGIS, so the counts are those for an ordinary box. Some operators have no commutator.
SELECT operator,
       checked(format('SELECT id FROM things WHERE id > 0 AND g %s ST_MakeEnvelope(-10, -10, 5, 5)', operator)) AS in_box,
       checked(format('SELECT odd.ctid, ARRAY(SELECT id FROM things WHERE id < 150 AND things.g %s odd.g ORDER BY id) FROM odd', operator)),
       checked(format('SELECT odd.ctid, ARRAY(SELECT id FROM things WHERE id < 150 AND odd.g %s things.g ORDER BY id) FROM odd', operator),
               CASE WHEN operator ~ '&[<>]|[<>]&|~=' THEN 'Scan' ELSE 'Index Cond' END) AS commuted
FROM unnest('{&&,~,@,~=,<<,&<,&>,>>,<<|,&<|,|&>,|>>}'::text[]) AS operator;
SELECT checked($$SELECT id FROM things WHERE g && ANY (ARRAY(TABLE odd))$$) > 0 AS any_of,
       checked('SELECT id FROM things WHERE g IS NULL') AS nulls,
       checked($$SELECT id FROM things WHERE g ~= 'POINT EMPTY' AND ST_IsEmpty(g)$$) AS empties;

-- Nearest first. Those without a distance come last.
SELECT checked_order(format('SELECT g <-> %L::geometry FROM things ORDER BY 1', origin))
FROM unnest(ARRAY['POINT(1 1)', 'POINT(1e6 -3)', 'LINESTRING(-20 -20, 30 7)', 'POINT(1e300 0)', 'POINT EMPTY']) AS origin;
SELECT checked_order($$SELECT g <-> ST_MakePoint('NaN', 1) FROM things WHERE id > 0 ORDER BY 1$$);
SET work_mem = 64;
SELECT checked_order($$SELECT 'POINT(7 7)'::geometry <-> g FROM things ORDER BY 1$$);
RESET work_mem;

-- The exact functions raise errors on NaN, and take minutes for a line that keeps retracing itself.
DELETE FROM things WHERE ST_AsText(g) ~* 'nan|inf|e\+|circular|collection' OR ST_NPoints(g) = 3000;
VACUUM things;
\set area '''POLYGON((-10 -10, 9 -9, 9 9, 0 25, -9 9, -10 -10))''::geometry'
SELECT call, checked(format('SELECT id FROM things WHERE ' || call, 'g', :'area')) AS column_first,
       checked(format('SELECT id FROM things WHERE ' || call, :'area', 'g')) AS column_second
FROM unnest(ARRAY['ST_Intersects(%s, %s)', 'ST_DWithin(%s, %s, 3)', 'ST_Contains(%s, %s)', 'ST_ContainsProperly(%s, %s)',
                  'ST_Within(%s, %s)', 'ST_Covers(%s, %s)', 'ST_CoveredBy(%s, %s)', 'ST_Touches(%s, %s)',
                  'ST_Crosses(%s, %s)', 'ST_Overlaps(%s, %s)']) AS call;
SELECT checked($$SELECT id FROM things WHERE ST_Equals(g, 'POINT(0 0)')$$) AS equal,
       checked($$SELECT id FROM things WHERE ST_OrderingEquals(g, 'POINT(1 1)')$$) AS ordering_equal,
       checked($$SELECT id FROM things WHERE ST_DFullyWithin('POINT(1 1)', g, 5)$$) > 0 AS fully_within,
       checked($$SELECT id FROM things WHERE ST_3DDWithin(g, 'POINT(1 1 0)', 5)$$) > 0 AS in_space;

-- With other columns, in their order, nearest first, under OR, and in joins.
\set near 'ST_DWithin(g, ''POINT(5 5)'', 12)'
SELECT checked('SELECT id FROM things WHERE price < 30 AND open AND ' || :'near', 'Index Cond: .*g &&.*price <.*open =');
SELECT checked_order(query), rows_by(query, '{index}', 'Index Cond: .*g &&') IS NOT NULL AS searched
FROM (VALUES ('SELECT price FROM things WHERE ' || :'near' || ' ORDER BY 1 LIMIT 1'),
             ($$SELECT g <-> 'POINT(0 0)' FROM things WHERE price > 80 AND $$ || :'near' || ' ORDER BY 1 LIMIT 10')) AS v (query);
SELECT cardinality(found), found = rows_by(query, '{seq}', 'Seq Scan') AS same
FROM format('SELECT id FROM things WHERE ST_Intersects(g, %s) OR %s', :'area', :'near') AS query,
     rows_by(query, '{bitmap}', 'BitmapOr') AS found;
CREATE TABLE areas AS SELECT i, ST_Buffer(ST_MakePoint(20 * i, 9 * i), 6.03, 1) AS outline FROM generate_series(-3, 3) AS i;
ANALYZE areas;
SELECT checked('SELECT i, id FROM areas JOIN things ON ST_Contains(outline, g)', 'Index Cond: \(g @') AS inner_join,
       checked('SELECT i, id FROM areas LEFT JOIN things ON ST_DWithin(outline, g, 1) AND price < 50', 'Index Cond: \(\(g &&') AS left_join,
       checked_order('SELECT ARRAY(SELECT g <-> outline FROM things ORDER BY 1 LIMIT 5) FROM areas') AS nearest_to_each;

CREATE TABLE parted (LIKE things) PARTITION BY RANGE (price);
CREATE TABLE cheap PARTITION OF parted FOR VALUES FROM (0) TO (50);
CREATE TABLE dear PARTITION OF parted DEFAULT;
DO $$ BEGIN EXECUTE format('CREATE INDEX ON parted USING %s (g)', method()); END $$;
INSERT INTO parted TABLE things;
ANALYZE parted;
SELECT checked('SELECT id FROM parted WHERE ' || :'near', 'Index Cond.*Index Cond'),
       rows_by(query, '{index}', 'Merge Append.*Order By.*Order By', true) = rows_by(query, '{seq}', 'Seq Scan', true) AS merged
FROM concat($$SELECT g <-> 'POINT(0 0)' FROM parted ORDER BY 1 LIMIT 30$$) AS query;

-- The index holds all that this query needs, but only a scan of the table can recheck a distance.
CREATE TABLE pairs AS SELECT dice(i, 1, 99)::float8 AS x, dice(i, 2, 99)::float8 AS y FROM generate_series(1, 300) AS i;
DO $$ BEGIN EXECUTE format('CREATE INDEX ON pairs USING %s (ST_MakePoint(x, y)) INCLUDE (x, y)', method()); END $$;
VACUUM ANALYZE pairs;
SELECT checked_order($$SELECT ST_MakePoint(x, y) <-> 'POINT(9 9)' FROM pairs ORDER BY 1 LIMIT 20$$);

-- Geography: around the poles and the date line, and on a smaller sphere.
CREATE TABLE globe AS
SELECT i AS id, CASE i % 8 WHEN 0 THEN ST_MakeLine(p, ST_MakePoint(-x, y)) WHEN 1 THEN ST_Force3D(p, 9) ELSE p END::geography AS g
FROM generate_series(1, 1200) AS i,
     LATERAL (SELECT dice(i, 1, 3601) / 10.0 - 180, dice(i, 2, 1801) / 10.0 - 90) AS at (x, y), ST_MakePoint(x, y) AS p;
CREATE TABLE origins AS
SELECT wkt::geography AS origin
FROM unnest(ARRAY['POINT(0 90)', 'POINT(77 -90)', 'POINT(180 0)', 'POINT(-180 0)', 'POINT(13.4 52.5)', 'POINT EMPTY',
                  'LINESTRING(170 10, -170 -10)', 'POLYGON((0 80, 120 80, -120 80, 0 80))',
                  'POLYGON((170 -9, -170 -9, -170 9, 170 9, 170 -9))']) AS wkt;
INSERT INTO globe SELECT 0, origin FROM (TABLE origins UNION ALL SELECT NULL) AS o;
DO $$ BEGIN EXECUTE format('CREATE INDEX globe_idx ON globe USING %s (g) WITH (fillfactor = 20)', method()); END $$;
SELECT ubtree_check('globe_idx', true);
SELECT condition, checked(format('SELECT origin, unnest(ARRAY(SELECT id FROM globe WHERE %s)) FROM origins', condition)) > 7 AS found
FROM unnest(ARRAY['g && origin', 'g &&~ origin', 'ST_Intersects(origin, g)', 'ST_DWithin(g, origin, 500000)',
                  'ST_DWithin(origin, g, 0, false)', 'ST_Covers(origin, g)', 'ST_CoveredBy(g, origin)']) AS condition;
SELECT checked_order('SELECT ARRAY(SELECT g <-> origin FROM globe ORDER BY 1) FROM origins');
INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (949900, '+proj=longlat +a=3396190 +b=3376200 +no_defs');
UPDATE globe SET g = ST_SetSRID(g, 949900);
SELECT checked_order($$SELECT g <-> 'SRID=949900;POINT(10 10)' FROM globe ORDER BY 1 LIMIT 100$$);

-- A search reads few pages, although it looks for odd and empty values too.
CREATE TABLE dots AS SELECT ST_MakePoint(dice(i, 1, 9999) / 99.0, dice(i, 2, 9999) / 99.0) AS g FROM generate_series(1, 10000) AS i;
INSERT INTO dots VALUES ('POINT EMPTY'), (NULL), (ST_MakePoint('NaN', 1));
DO $$ BEGIN EXECUTE format('CREATE INDEX dots_idx ON dots USING %s (g) WITH (fillfactor = 20)', method()); END $$;
SELECT pages_touched('dots_idx', query) < relpages / 8 AS few
FROM pg_class, unnest(ARRAY['SELECT count(*) FROM dots WHERE g && ST_MakeEnvelope(30, 30, 32, 32)',
                            'SELECT count(*) FROM dots WHERE g @ ST_MakeEnvelope(30, 30, 32, 32)',
                            'SELECT FROM dots ORDER BY g <-> ST_MakePoint(30, 30) LIMIT 3']) AS query
WHERE relname = 'dots_idx';

-- Stored forms by their bytes: version 1, more flags, a later version, a reserved flag, and too few.
CREATE FUNCTION stored_as(bytea) RETURNS geometry LANGUAGE internal IMMUTABLE STRICT AS 'byteasend';
CREATE TABLE forms (g geometry);
DO $$ BEGIN EXECUTE format('CREATE INDEX ON forms USING %s (g)', method()); END $$;
SELECT head, error_of(format($$INSERT INTO forms VALUES (stored_as('\x%s'))$$, head || rest))
FROM (VALUES ('00000000'), ('000000500000000000000000'), ('000000c0'), ('00000060')) AS h (head),
     concat('01000000', '01000000', '0000000000000040', '0000000000000840') AS rest
UNION ALL SELECT '00000044', error_of($$INSERT INTO forms VALUES (stored_as('\x0000004400000000'))$$);
SELECT checked($$SELECT ST_AsText(g) FROM forms WHERE g ~= 'POINT(2 3)'$$);
SELECT error_of(format('CREATE INDEX ON things USING %s (price) INCLUDE (g)', method()));

DROP TABLE things, odd, areas, parted, pairs, globe, origins, dots, forms;
DROP FUNCTION stored_as;
DROP EXTENSION postgis CASCADE;
