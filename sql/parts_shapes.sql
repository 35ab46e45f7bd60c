-- Paths, polygons and regions, indexed by their parts.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
SET jit = off;

-- A random walk, which as a polygon crosses itself.
CREATE FUNCTION walk(seed int, steps int, stride float8) RETURNS text LANGUAGE sql IMMUTABLE
RETURN (SELECT string_agg(p::text, ',' ORDER BY i)
        FROM (SELECT i, point(dice(seed, 1, 200) + stride * sum(dice(seed, 2 * i, 21) - 10) OVER w,
                              dice(seed, -1, 200) + stride * sum(dice(seed, -2 * i, 21) - 10) OVER w) AS p
              FROM generate_series(1, steps) AS i WINDOW w AS (ORDER BY i)) AS points);
CREATE TABLE awkward AS
SELECT * FROM unnest(ARRAY[
    '(0,0)', '(0,0),(0,0)', '(0,0),(1,0)', '(0,0),(1,0),(1,1),(0,1)', '(1.0000009,0),(2,0),(2,1)',
    '(1.0000011,0),(2,0),(2,1)', '(0.5,-1),(0.5,-0.0000004)', '(0,0),(0.0009,0.0009)', '(0.0009,0),(0.001,0)',
    '(0,0),(0.0000009,50),(-3,20)', '(0,0),(NaN,1),(1,0)', '(5,NaN)', '(0,5),(Infinity,5),(7,9)',
    '(-Infinity,-Infinity),(Infinity,Infinity)', '(1e9,1e9),(1e9,-1e9),(1.1e9,0)']) WITH ORDINALITY AS a (points, id);

CREATE TABLE shapes (id int, route path, outline polygon, region polygon[]) WITH (autovacuum_enabled = off);
CREATE INDEX shapes_route ON shapes USING :method (route, id);
INSERT INTO shapes
SELECT id, CASE WHEN id % 2 = 0 THEN points::path ELSE popen(points::path) END, points::polygon,
       ARRAY[points::polygon, NULL, walk(-id, 4, 0.3)::polygon]
FROM generate_series(1, 400) AS id, walk(id, 1 + id % 25, 0.5) AS points;
CREATE INDEX shapes_outline ON shapes USING :method (outline);
CREATE INDEX shapes_region ON shapes USING :method (region);
INSERT INTO shapes SELECT -id, popen(points::path), points::polygon, ARRAY[points::polygon] FROM awkward;
INSERT INTO shapes (id, region)
VALUES (-20, NULL), (-21, '{}'), (-22, '{NULL}'), (-23, '[-1:0][5:5]={{"(0,0),(3,0),(0,3)"},{"(90,90),(99,90),(90,99)"}}');
VACUUM ANALYZE shapes;

CREATE TABLE probes AS
SELECT id, points::path AS route, points::polygon AS outline, box(points::polygon) AS area,
       ARRAY[NULL, points::polygon, '(50,50),(60,50),(50,60)'] AS region
FROM (SELECT id, points FROM awkward UNION ALL SELECT -i, walk(1000 + i, 2 * i, 2) FROM generate_series(1, 8) AS i) AS p;
CREATE TABLE spots AS
SELECT point(x, y) AS p FROM unnest('{0,0.0008,1.0000009,NaN,Infinity}'::float8[]) AS x,
                             unnest('{-0.0000009,0.0001,NaN,-Infinity}'::float8[]) AS y
UNION ALL SELECT point(dice(i, 1, 400) / 2.0, dice(i, 2, 400) / 2.0) FROM generate_series(1, 100) AS i;

CREATE VIEW conditions AS
SELECT condition, checked(format('SELECT q::text, ARRAY(SELECT id FROM shapes AS s WHERE %s ORDER BY id + 0) FROM %I AS q',
                                 condition, source))
FROM (VALUES ('s.route ?# q.route', 'probes'), ('q.area && s.route', 'probes'),
             ('s.outline && q.outline', 'probes'), ('q.region && s.outline', 'probes'), ('s.outline @> q.p', 'spots'),
             ('q.outline && s.region', 'probes'), ('q.region && s.region', 'probes'), ('q.p <@ s.region', 'spots')
     ) AS conditions (condition, source);
TABLE conditions;
SELECT condition, checked('SELECT id FROM shapes WHERE ' || condition)
FROM unnest(ARRAY[$$region @> point '(1,1)' AND region @> point '(91,91)'$$, $$region && '{}'::polygon[]$$,
                  'region IS NULL', $$route && box '(0,0),(99,99)' AND id < 100$$]) AS condition;
SET random_page_cost = 1;  -- the table is tiny
SELECT plan_of($$SELECT * FROM shapes WHERE route ?# path '[(70,70),(72,71)]'$$) ~ 'Index Cond' AS chosen_unaided;
RESET random_page_cost;
SELECT ubtree_check(index, true) FROM unnest('{shapes_route,shapes_outline,shapes_region}'::regclass[]) AS index;

-- The new operators agree with PostgreSQL's own on the parts.
SELECT count(*) FILTER (WHERE ours), count(*) FILTER (WHERE ours <> EXISTS (SELECT FROM unnest(s.region) AS part WHERE q.outline && part))
FROM shapes AS s, probes AS q, LATERAL (SELECT s.region && q.outline) AS o (ours);
SELECT count(*) FILTER (WHERE ours), count(*) FILTER (WHERE ours <> EXISTS (SELECT FROM unnest(s.region) AS part WHERE part @> p))
FROM shapes AS s, spots, LATERAL (SELECT s.region @> p) AS o (ours);
SELECT route, route && box '(1,4),(2,6)', route && box '(4,1),(5,2)', route && box '(9,9),(11,11)'
FROM unnest(ARRAY[path '[(0,0),(10,0),(10,10),(0,4)]', '((0,0),(10,0),(10,10),(3,10))', '[(1,5)]']) AS route;

-- With few entries the answers stay the same.
DROP INDEX shapes_route, shapes_outline, shapes_region;
CREATE INDEX shapes_route ON shapes USING :method (route path_ops (max_entries = 3));
CREATE INDEX shapes_outline ON shapes USING :method (outline polygon_ops (max_entries = 1));
CREATE INDEX shapes_region ON shapes USING :method (region region_ops (max_entries = 2));
DELETE FROM shapes WHERE id > 100;
VACUUM shapes;
SELECT count(*) FROM conditions WHERE checked > 0;
SELECT index, entries FROM unnest('{shapes_route,shapes_outline,shapes_region}'::regclass[]) AS index, ubtree_stats(index);

-- A rectangle needs one entry. The hollow of a C is in no entry, of the row or of the query.
CREATE TABLE letters (region polygon[]);
CREATE INDEX letters_idx ON letters USING :method (region);
INSERT INTO letters VALUES (ARRAY[polygon(box '(40,20),(60,30)')]);
SELECT entries FROM ubtree_stats('letters_idx');
\set c '(0,0),(100,0),(100,5),(5,5),(5,45),(100,45),(100,50),(0,50)'
SELECT count(*) FROM ubtree_parts('letters_idx', polygon :'c');
INSERT INTO letters VALUES (ARRAY[polygon :'c']);
SELECT p, (SELECT count(*) FROM ubtree_parts('letters_idx', p)) FROM unnest(ARRAY[point '(80,25)', '(80,2)', '(2,25)']) AS p;

-- The server's && is not symmetric among tiny polygons. A region's element stands on the left.
SELECT a && b, b && a, ARRAY[a] && b, b && ARRAY[a], ARRAY[a] && ARRAY[b]
FROM CAST('(1e-6,2e-6)' AS polygon) AS a, CAST('(5e-6,1e-6),(4e-6,1e-6),(0,3e-6)' AS polygon) AS b;

DROP VIEW conditions;
DROP TABLE awkward, shapes, probes, spots, letters;
DROP FUNCTION walk;
