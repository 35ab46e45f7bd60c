-- Points and boxes: the operators with their tolerance, shapes, and nearest neighbours.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TABLE awkward AS
SELECT unnest('{-Infinity,-5,-0,0,0.0000009,0.0000011,1,0.9999991,1e9,Infinity,NaN}'::float8[]) AS v;
CREATE TABLE places WITH (autovacuum_enabled = off) AS
SELECT point(dice(i, 1, 40000) / 100.0 - 200, dice(i, 2, 20000) / 100.0 - 100) AS p, dice(i, 3, 10) AS kind
FROM generate_series(1, 20000) AS i;
CREATE INDEX places_idx ON places USING :method (p, kind);
INSERT INTO places SELECT point(x.v, y.v), 1 FROM awkward AS x, awkward AS y UNION ALL SELECT NULL, 1;
VACUUM ANALYZE places;

SELECT operator, sum(checked(format('SELECT p FROM places WHERE kind = 1 AND p %s point %L', operator, probe),
                             'Index Cond: [^\n]*::point'))
FROM unnest('{<<,>>,<<|,|>>,<^,>^,~=}'::text[]) AS operator,
     unnest(ARRAY['(0,1)', '(1e9,-0)', '(NaN,0)', '(Infinity,-Infinity)']) AS probe
GROUP BY operator ORDER BY operator COLLATE "C";

SELECT shape, checked('SELECT p FROM places WHERE p <@ ' || shape)
FROM unnest(ARRAY[
    $$box '(0,0),(1,1)'$$, $$box '(-30,-20),(10,40)'$$, $$box '(0,0),(Infinity,Infinity)'$$, $$box '(0,0),(NaN,1)'$$,
    $$circle '(0,0),1'$$, $$circle '(0,0),0'$$, $$circle '(50,-20),33.3'$$, $$circle '(0,0),Infinity'$$, $$circle '(NaN,0),5'$$,
    $$ANY (ARRAY[circle '(-100,0),9', circle '(100,0),9', NULL])$$]) AS shape;

SELECT shape, checked(format('SELECT p FROM places WHERE p <@ polygon %L', shape))
FROM unnest(ARRAY['(0,0),(1,0),(1,1),(0,1)', '(0,0)', '(0,0),(1,1)', '(-90,-90),(90,90),(90,-90),(-90,90)',
                  '(0,-80),(50,80),(-80,-20),(80,-20),(-50,80)', '(0.001,0),(0,0.001),(5,5)', '(0,0),(NaN,1),(1,0)']) AS shape;
SELECT sum(checked(format('SELECT p FROM places WHERE p <@ polygon %L', outline)))
FROM (SELECT string_agg(point(dice(i, n, 300) - 150, dice(i, -n, 160) - 80)::text, ',' ORDER BY i) AS outline
      FROM generate_series(1, 10) AS n, generate_series(1, 2 + n) AS i GROUP BY n) AS outlines;

-- A thin diagonal reads far less than its bounding box.
BEGIN;
DROP INDEX places_idx;
CREATE INDEX places_alone ON places USING :method (p) WITH (fillfactor = 20);
SELECT 2 * pages_touched('places_alone', $$SELECT p FROM places WHERE p <@ polygon '(-190,-90),(190,90),(190,89)'$$)
       < pages_touched('places_alone', $$SELECT p FROM places WHERE p <@ box '(-190,-90),(190,90)'$$);
SELECT pages_touched('places_alone', $$SELECT p FROM places ORDER BY p <-> '(55,55)'::point LIMIT 10$$) < 15;
ROLLBACK;

-- Nearest neighbours: NaN after all distances, and NULL last
SELECT origin, checked_order(format('SELECT p <-> point %L FROM places ORDER BY 1 LIMIT 25', origin)),
       checked_order(format('SELECT p <-> point %L FROM places WHERE kind = 1 ORDER BY 1', origin))
FROM unnest(ARRAY['(0,0)', '(150,-70)', '(1e6,1e6)', '(NaN,0)', '(Infinity,0)']) AS origin;
SET work_mem = '64kB';
SELECT checked_order($$SELECT p <-> point '(3,4)' FROM places ORDER BY 1$$);
RESET work_mem;
SELECT checked_order($$SELECT p <-> (SELECT NULL::point) FROM places WHERE kind = 2 ORDER BY 1$$);
SELECT cardinality(by_index), by_index = rows_by(query, '{seq}', 'Seq Scan', true)
FROM concat($$SELECT p <-> point '(1,1)', p <-> point '(9,0)' FROM places ORDER BY 1, 2 LIMIT 40$$) AS query,
     rows_by(query, '{index}', 'Incremental Sort.*Order By', true) AS by_index;
SELECT checked($$SELECT x, (SELECT sum(d) FROM (SELECT p <-> point(x, 0) AS d FROM places WHERE kind < 5 ORDER BY 1 LIMIT 3) AS near)
                 FROM generate_series(-100, 100, 20) AS x$$) AS rescanned;

CREATE TABLE plots WITH (autovacuum_enabled = off) AS
SELECT box(p, p + point(dice(kind, 4, 9), abs(p[0]) / 30)) AS b, kind FROM places WHERE kind > 4;
CREATE INDEX plots_idx ON plots USING :method (b, kind);
INSERT INTO plots SELECT box(point(x.v, 0), point(y.v, 1)), 1 FROM awkward AS x, awkward AS y UNION ALL SELECT NULL, 1;
VACUUM ANALYZE plots;
SELECT operator, sum(checked(format('SELECT b FROM plots WHERE b %s box %L', operator, probe)))
FROM unnest('{&&,@>,<@,~=}'::text[]) AS operator,
     unnest(ARRAY['(0,0),(1,1)', '(20,20),(60,50)', '(33,33),(33,33)', '(0,0),(NaN,1)', '(-Infinity,0),(Infinity,1)']) AS probe
GROUP BY operator ORDER BY operator COLLATE "C";
SELECT probe, checked(format('SELECT b FROM plots WHERE b @> point %L', probe))
FROM unnest(ARRAY['(0,0)', '(1,1)', '(100,50)', '(NaN,0)']) AS probe;
SELECT origin, checked_order(format('SELECT b <-> point %L FROM plots ORDER BY 1 LIMIT 200', origin)),
       checked_order(format('SELECT b <-> point %L FROM plots WHERE kind IN (1, 7) ORDER BY 1', origin))
FROM unnest(ARRAY['(0.5,0.5)', '(150,-70)']) AS origin;
SELECT ubtree_check('places_idx', true), ubtree_check('plots_idx', true);

-- The server's distance to a very long edge is far too small. The order is still the operator's.
TRUNCATE plots;
INSERT INTO plots (b) SELECT box(point(i % 60, i / 60), point(i % 60 + 0.5, i / 60 + 0.5)) FROM generate_series(0, 3599) AS i;
INSERT INTO plots (b) VALUES ('(-1e20,0),(-200,50)'), ('(-7,-1e30),(6,-5)'), ('(90,1e12),(91,70)');
SELECT set_config('work_mem', size, true), checked_order(format('SELECT b <-> point %L FROM plots ORDER BY 1', origin))
FROM unnest('{64kB,4MB}'::text[]) AS size, unnest(ARRAY['(50.7,30.7)', '(-15,10)']) AS origin;

DROP TABLE awkward, places, plots;
