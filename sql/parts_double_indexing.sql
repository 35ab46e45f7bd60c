-- ubtree_parts and parts_of.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
SET jit = off;

SET timezone = 'UTC';
CREATE TABLE things (id int, note int, r int8multirange, route path, region polygon[], trip trajectory)
WITH (fillfactor = 50, autovacuum_enabled = off);
CREATE INDEX things_r ON things USING :method (id, r);
CREATE INDEX things_route ON things USING :method (route);
CREATE INDEX things_region ON things USING :method (region);
CREATE INDEX things_trip ON things USING :method (trip);
INSERT INTO things VALUES
    (1, 0, '{[1,3),[10,12),[20,22),[30,)}', '((0,0),(10,0),(10,10),(0,10))',
     '[5:7]={"(0,0),(2,0),(0,2)",NULL,"(8,8),(9,8),(9,9)"}', '[(0,0)@2026-01-01,(10,0)@2026-01-02,(0,0)@2026-01-03]'),
    (2, 0, '{[11,21)}', '[(0,5)]', '{}', '[(5,0)@2026-01-02 12:00]'),
    (3, 0, '{[0,100)}', NULL, NULL, NULL), (4, 0, '{}', NULL, NULL, NULL);

-- Deleted rows are left out, and a HOT update's new version is found.
DELETE FROM things WHERE id = 3;
UPDATE things SET note = 1 WHERE id = 1;
SELECT tid, id, parts, parts_of(r, parts) FROM ubtree_parts('things_r', int8range(11, 21)) JOIN things ON things.ctid = tid ORDER BY id;
SELECT * FROM ubtree_parts('things_r', '{[0,2),[50,60)}'::int8multirange);
SELECT * FROM ubtree_parts('things_r', 10);
SELECT count(*) FROM ubtree_parts('things_r', 'empty'::int8range);
SELECT count(*) FROM ubtree_parts('things_r', NULL::int8);
SELECT id, parts, parts_of(route, parts) FROM ubtree_parts('things_route', box '(-1,-1),(1,6)') JOIN things ON things.ctid = tid ORDER BY id;
SELECT parts FROM ubtree_parts('things_route', path '[(5,5),(5,15)]');
SELECT parts, parts_of(region, parts) FROM ubtree_parts('things_region', point '(8.9,8.1)') JOIN things ON things.ctid = tid;
SELECT parts FROM ubtree_parts('things_region', polygon '(0,0),(9,9),(9,0)');
SELECT id, parts, parts_of(trip, parts)
FROM ubtree_parts('things_trip', trajectory_query(box '(4,-1),(6,1)', '(2026-01-02,)')) JOIN things ON things.ctid = tid ORDER BY id;

CREATE INDEX things_id ON things USING :method (id);
CREATE INDEX things_outline ON things USING :method ((region[5]));
SELECT error_of('SELECT ubtree_parts(' || arguments || ')')
FROM unnest(ARRAY[$$'things_r', int4range(1, 2)$$, $$'things_r', 1.5$$, $$'things_route', point '(0,0)'$$,
                  $$'things_trip', moving_value_query(0, 1, now())$$, $$'things_id', 1$$,
                  $$'things_outline', point '(0,0)'$$, $$'things', 1$$]) AS arguments;
CREATE ROLE regress_parts_reader;
SET ROLE regress_parts_reader;
SELECT error_of($$SELECT ubtree_parts('things_r', 1)$$);
RESET ROLE;
DROP ROLE regress_parts_reader;

-- More matches than work_mem holds
TRUNCATE things;
INSERT INTO things (id, r)
SELECT id, range_agg(int8range(10 * k, 10 * k + 1)) FROM generate_series(1, 200) AS id, generate_series(1, 60) AS k GROUP BY id;
SET work_mem = '64kB';
SELECT parts, count(*), count(DISTINCT tid) FROM ubtree_parts('things_r', int8range(20, 591)) GROUP BY parts;
RESET work_mem;

-- The edges of parts_of
SELECT parts, parts_of('{(,1),[3,4),[6,)}'::int4multirange, parts), parts_of(path '[(0,0),(1,1),(2,0)]', parts),
       parts_of(path '((0,0),(1,1),(2,0))', parts), parts_of('{{"(1,1)",NULL},{"(3,3)","(4,4)"}}'::polygon[], parts)
FROM unnest(ARRAY['{}', '{(,)}', '{[-5,2),[3,4)}', '{[2,3)}', '{[3,)}', '{[9,2147483647)}']::int4multirange[]) AS parts;
SELECT parts_of('{}'::int4multirange, '{(,)}'), parts_of('{(,)}'::datemultirange, '{(,)}'), parts_of('{}'::polygon[], '{(,)}');

-- The size of a multirange can fit two counts of ranges.
SELECT count(*), count(*) FILTER (WHERE parts_of(r, '{(,)}') <> r)
FROM generate_series(1, 20) AS n, unnest('{0,NULL}'::int8[]) AS low, unnest('{999,NULL}'::int8[]) AS high,
     LATERAL (SELECT range_agg(int8range(CASE WHEN k = 1 THEN low ELSE 3 * k END, CASE WHEN k = n THEN high ELSE 3 * k + 1 END))
              FROM generate_series(1, n) AS k) AS m (r);

-- Long values, stored out of line: row 1 is read in slices, and row 2 may be compressed.
CREATE TABLE components AS
SELECT k, int8range(5 * k, 5 * k + 1 + k % 3) AS r, numrange(CASE WHEN k > 1 THEN k END, k + round(0.5, 1 + k % 9), '(]') AS n,
       point(k, k % 7) AS p, CASE WHEN k % 5 > 0 THEN polygon(3 + k % 4, circle(point(k, 0), 1)) END AS outline
FROM generate_series(1, 10000) AS k;
CREATE VIEW assembled AS
SELECT range_agg(r) AS r, range_agg(n) AS n, ('[' || string_agg(p::text, ',' ORDER BY k) || ']')::path AS route,
       array_agg(outline ORDER BY k) AS region
FROM components;
CREATE TABLE long AS SELECT 2 AS id, * FROM assembled;
ALTER TABLE long ALTER r SET STORAGE external, ALTER n SET STORAGE external, ALTER route SET STORAGE external,
                 ALTER region SET STORAGE external;
INSERT INTO long SELECT 1, * FROM assembled;
SELECT id, parts, parts_of(long.r, parts) = wanted.r, parts_of(long.n, parts) = wanted.n,
       parts_of(region, parts)::text = wanted.outlines::text,
       (SELECT sum(npoints(piece) - 1) FROM unnest(parts_of(route, parts)) AS piece)
FROM long, unnest(ARRAY['{[1,2),[499,503),[7000,7100),[10000,)}', '{(,)}']::int4multirange[]) AS parts,
     LATERAL (SELECT range_agg(r) AS r, range_agg(n) AS n, array_agg(outline ORDER BY k) AS outlines
              FROM components WHERE parts @> k) AS wanted
ORDER BY id, parts;
SELECT parts_of(route, '{[7000,7002)}') FROM long;
SELECT name, 5 * pages_touched(reltoastrelid, format('SELECT parts_of(%I, ''{[900,910)}'') FROM long WHERE id = 1', name))
             < pages_touched(reltoastrelid, format('SELECT parts_of(%I, ''{(,)}'') FROM long WHERE id = 1', name))
FROM pg_class, unnest('{r,n,route,region}'::text[]) AS name WHERE oid = 'long'::regclass;

-- Scattered parts, of short values and long ones: the same result as from a copy in memory, for at
-- most a fifth more pages than the whole value takes.
CREATE TABLE scattered (size int, r int8multirange, n nummultirange, route path, region polygon[], uneven polygon[],
                        trip trajectory, legs trajectory[]);
SELECT format('ALTER TABLE scattered ALTER %I SET STORAGE external', attname) FROM pg_attribute
WHERE attrelid = 'scattered'::regclass AND attnum > 1 ORDER BY attnum \gexec
INSERT INTO scattered
SELECT size, range_agg(r), range_agg(n), ('(' || string_agg(p::text, ',' ORDER BY k) || ')')::path, array_agg(outline ORDER BY k),
       array_agg(polygon(CASE WHEN k % 1000 < 900 THEN 300 * (k % 1000 / 50) + 3 ELSE 3 END, circle(p, 1)) ORDER BY k) FILTER (WHERE k % 200 = 150 OR k < 9),
       trajectory(array_agg(to_timestamp(k) ORDER BY k), array_agg(p ORDER BY k)),
       array_agg(trajectory(ARRAY[to_timestamp(k)], ARRAY[p]) ORDER BY k)
FROM unnest('{300,2000,10000}'::int[]) AS size JOIN components ON k <= size GROUP BY size;
CREATE FUNCTION toast_pages(expression text, size int) RETURNS bigint LANGUAGE sql
RETURN (SELECT pages_touched(indrelid, query) + pages_touched(indexrelid, query)
        FROM pg_class JOIN pg_index ON indrelid = reltoastrelid,
             format('SELECT %s FROM scattered WHERE size = %s', expression, size) AS query
        WHERE oid = 'scattered'::regclass);
CREATE FUNCTION in_memory(value anyelement) RETURNS anyelement LANGUAGE plpgsql AS $$
DECLARE
    copy record;
BEGIN
    copy := ROW(value);
    RETURN copy.f1;
END
$$;
SELECT name, bool_and(5 * toast_pages(format('parts_of(%I, %L)', name, parts), size)
                      <= 6 * toast_pages(format('in_memory(%I) IS NULL', name), size)),
       bool_and(rows_by(format('SELECT array_agg(parts_of(%1$I, %2$L)::text = parts_of(in_memory(%1$I), %2$L)::text) '
                               'FROM scattered WHERE size = %3$s', name, parts, size), '{seq}', '') = '{"({t})"}')
FROM unnest('{r,n,route,region,uneven,trip,legs}'::text[]) AS name, (SELECT size FROM scattered) AS sizes,
     LATERAL (SELECT range_agg(int4range(size - k, size - k + 2)) FROM unnest('{49,700,1500,3000}'::int[]) AS step,
                     generate_series(0, size, step) AS k GROUP BY step) AS asked (parts)
GROUP BY name ORDER BY name;

DROP VIEW assembled;
DROP FUNCTION toast_pages, in_memory;
DROP TABLE things, components, long, scattered;
