-- Several entries a row, and double indexing, beside GiST's one entry.
-- Data: countries cities

\ir own_queries.psql
CALL start_over();
SELECT setseed(0.5) AS seed \gset

\echo Neighbours of a country
CREATE TABLE regions AS
SELECT country, array_agg(outline ORDER BY part) AS region,
       box(point(min(low[0]), min(low[1])), point(max(high[0]), max(high[1]))) AS whole
FROM countries, box(outline) AS b, LATERAL (SELECT b[0], b[1]) AS corners (high, low)
GROUP BY country;
CREATE INDEX regions_idx ON regions USING ubtree (region);
VACUUM ANALYZE regions, countries, cities;

-- Each count includes the country itself.
CREATE TEMP TABLE neighbours AS
WITH rings AS MATERIALIZED (SELECT country, box(outline) AS bounds FROM countries)
SELECT country,
       (SELECT count(*) FROM regions AS other WHERE other.whole && r.whole) AS "by whole box",
       (SELECT count(DISTINCT b.country) FROM rings AS a, rings AS b
        WHERE a.country = r.country AND a.bounds && b.bounds) AS "by box of each part",
       (SELECT count(*) FROM ubtree_parts('regions_idx', r.region)) AS "by index",
       (SELECT count(*) FROM regions AS other WHERE other.region && r.region) AS "in truth"
FROM regions AS r WHERE country IN ('France', 'Russia', 'United States of America') ORDER BY 1;
TABLE neighbours;
DROP INDEX regions_idx;

\echo Which country holds this city
CALL enter('ubtree, a row a country', '{"regions USING ubtree (region)"}');
CALL enter('bubtree, a row a country', '{"regions USING bubtree (region)"}');
CALL enter('GiST, a row a country', '{"regions USING gist (whole)"}');
CALL enter('ubtree, a row a ring', '{"countries USING ubtree (outline)"}');
CALL enter('GiST, a row a ring', '{"countries USING gist (box(outline))"}');
INSERT INTO contenders (name, indexes, plans)
SELECT 'ubtree, double indexing', indexes, plans FROM contenders WHERE name = 'ubtree, a row a country';
INSERT INTO queries (shape, query, only_for)
SELECT 'city', format(CASE name
    WHEN 'GiST, a row a country'
    THEN 'SELECT count(*) FROM regions WHERE whole && box(point %1$L) AND region @> point %1$L'
    WHEN 'GiST, a row a ring'
    THEN 'SELECT count(DISTINCT country) FROM countries '
         'WHERE box(outline) && box(point %1$L) AND outline @> point %1$L'
    WHEN 'ubtree, a row a ring'
    THEN 'SELECT count(DISTINCT country) FROM countries WHERE outline @> point %1$L'
    WHEN 'ubtree, double indexing'
    THEN 'SELECT count(*) FROM ubtree_parts(%2$L, point %1$L) JOIN regions ON ctid = tid '
         'WHERE parts_of(region, parts) @> point %1$L'
    ELSE 'SELECT count(*) FROM regions WHERE region @> point %1$L' END, city, indexes[1]), name
FROM contenders, (SELECT id, point(lon, lat) AS city FROM cities ORDER BY hashint4(id) LIMIT 100) AS sample
ORDER BY name, id;
CALL race();
CALL check_own_queries();
SELECT contender, ms, pages AS "index pages" FROM by_shape;

\echo An element of 20,000 multiranges of 20 scattered ranges
CALL start_over();
CREATE TABLE scattered AS
SELECT id, range_agg(int4range(start, start + 1 + (random() * 200)::int)) AS r
FROM (SELECT i / 20 AS id, (random() * 1e7)::int AS start FROM generate_series(0, 399999) AS i) AS ranges
GROUP BY id;
VACUUM ANALYZE scattered;
CALL enter('ubtree', '{"scattered USING ubtree (r)"}');
CALL enter('bubtree', '{"scattered USING bubtree (r)"}');
CALL enter('GiST', '{"scattered USING gist (r)"}');
INSERT INTO queries (shape, query)
SELECT 'element', 'SELECT count(*) FROM scattered WHERE r @> ' || (random() * 1e7)::int
FROM generate_series(1, 100);
CALL race();
SELECT contender, ms, pages AS "index pages", "build, s", "bytes a row"
FROM by_shape JOIN builds(20000) USING (contender);
CREATE TEMP TABLE targets AS
SELECT 'an element 10x faster than with GiST' AS target, peer.ms / ours.ms AS figure,
       peer.ms >= 10 * ours.ms AS met
FROM best AS ours, best AS peer WHERE ours.contender = 'ubtree' AND peer.contender = 'GiST';

\echo Pages of table, TOAST and index that a query touches, on values of 10,000 components
CALL start_over();
CREATE TABLE long_values (id int, r int8multirange, route path, region polygon[], trip trajectory);
ALTER TABLE long_values ALTER r SET STORAGE external, ALTER route SET STORAGE external,
                        ALTER region SET STORAGE external;
-- Tracks that keep their heading for some hundred steps, and cross one another.
CREATE TEMP TABLE steps AS
SELECT id, k, (1000 * k + 900 * random())::int8 AS start,
       point(sum(cos(heading)) OVER w, sum(sin(heading)) OVER w) AS p
FROM (SELECT id, k, id + sum(0.2 * random() - 0.1) OVER (PARTITION BY id ORDER BY k) AS heading
      FROM generate_series(1, 20) AS id, generate_series(1, 10000) AS k) AS headings
WINDOW w AS (PARTITION BY id ORDER BY k);
INSERT INTO long_values
SELECT id, range_agg(int8range(start, start + 50)),
       ('[' || string_agg(p::text, ',' ORDER BY k) || ']')::path,
       array_agg(polygon(box(p, p + point(0.3, 0.3))) ORDER BY k),
       trajectory(array_agg(to_timestamp(k) ORDER BY k), array_agg(p ORDER BY k))
FROM steps GROUP BY id;
VACUUM ANALYZE long_values;

CREATE FUNCTION pg_temp.measure(query text, OUT answer bigint, OUT pages bigint) LANGUAGE plpgsql
SET enable_seqscan = off AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE query INTO answer;
    EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ' || query INTO plan;
    pages := (plan #>> '{0,Plan,Shared Hit Blocks}')::bigint + (plan #>> '{0,Plan,Shared Read Blocks}')::bigint;
END
$$;

CREATE TEMP TABLE probes AS
SELECT start, box(p - point(5, 5), p + point(5, 5)) AS area FROM steps ORDER BY random() LIMIT 50;

-- The same question to the whole value, and to the parts that the index names.
CREATE FUNCTION pg_temp.savings(method text, name text, OUT answer float8, OUT whole float8, OUT parts float8)
LANGUAGE plpgsql AS $$
DECLARE
    operator CONSTANT text := CASE name WHEN 'r' THEN '@>' ELSE '&&' END;
    test CONSTANT text := CASE WHEN name IN ('r', 'region') THEN 'parts_of(%I, parts) %s %s'
                               ELSE 'EXISTS (SELECT FROM unnest(parts_of(%I, parts)) AS piece WHERE piece %s %s)' END;
    same boolean;
BEGIN
    EXECUTE format('CREATE INDEX long_idx ON long_values USING %I (%I)', method, name);
    SELECT avg(a.answer), avg(a.pages), avg(b.pages), bool_and(a.answer = b.answer) INTO answer, whole, parts, same
    FROM probes,
         format(CASE name WHEN 'r' THEN '%1$s::int8' WHEN 'route' THEN 'box %2$L'
                          WHEN 'region' THEN 'polygon(box %2$L)' ELSE 'trajectory_query(box %2$L)' END,
                start, area) AS query,
         pg_temp.measure(format('SELECT count(*) FROM long_values WHERE %I %s %s', name, operator, query)) AS a,
         pg_temp.measure(format('SELECT count(*) FROM ubtree_parts(%L, %s) JOIN long_values ON ctid = tid WHERE %s',
                                'long_idx', query, format(test, name, operator, query))) AS b;
    DROP INDEX long_idx;
    IF NOT same THEN
        RAISE 'the answers differ';
    END IF;
END
$$;

CREATE TEMP TABLE savings AS
SELECT type, method, saved.*
FROM (VALUES ('multirange', 'r'), ('path', 'route'), ('polygon[]', 'region'), ('trajectory', 'trip')) AS kinds (type, name),
     unnest('{ubtree,bubtree}'::text[]) AS method, pg_temp.savings(method, name) AS saved
ORDER BY type, method DESC;
SELECT type, method, rounded(answer, 1) AS "rows", rounded(whole, 1) AS "several entries",
       rounded(parts, 1) AS "double indexing"
FROM savings;

\echo Pages of TOAST and its index for parts that are scattered, over those for the whole value
CREATE TEMP TABLE scattered_parts AS
SELECT type, step, rounded(a.pages::float8 / b.pages, 2) AS share
FROM (VALUES ('multirange', 'r'), ('path', 'route'), ('polygon[]', 'region'), ('trajectory', 'trip')) AS kinds (type, name),
     unnest('{5,50,200,1000,3000}'::int[]) AS step,
     LATERAL (SELECT range_agg(int4range(k, k + 2)) FROM generate_series(1, 10000, step) AS k) AS asked (parts),
     pg_temp.measure(format('SELECT count(parts_of(%I, %L)) FROM long_values', name, parts)) AS a,
     pg_temp.measure(format('SELECT sum(pg_column_size(ROW(%I))) FROM long_values', name)) AS b;
SELECT type, step, share FROM scattered_parts ORDER BY type, step \crosstabview
INSERT INTO targets
SELECT 'scattered parts touch at most 1.2x the pages of the whole: ' || type, max(share), max(share) <= 1.2
FROM scattered_parts GROUP BY type ORDER BY type;

-- A trajectory is read in slices either way, and has no such target.
INSERT INTO targets
SELECT format('double indexing touches a third of the pages: %s, %s', type, method), parts / whole, 3 * parts <= whole
FROM savings WHERE type <> 'trajectory';
INSERT INTO targets
SELECT 'no more candidates than by the box of each part: ' || country,
       "by index"::float8 / "by box of each part", "by index" BETWEEN "in truth" AND "by box of each part"
FROM neighbours;
SELECT target, rounded(figure, 2) AS measured, verdict(met) FROM targets;

DROP TABLE regions, scattered, long_values;
