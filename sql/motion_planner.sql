-- reaches, present and passes become conditions for any index whose operator family has &&.
SET timezone = 'UTC';
SET datestyle = 'ISO';

-- With one row to a page and one page to a range, a BRIN summary is the row itself. The index then
-- applies the derived condition exactly, and never needs the functions that merge summaries.
SELECT format('CREATE OPERATOR CLASS %1$s_probe DEFAULT FOR TYPE %1$I USING brin AS
                   OPERATOR 3 && (%1$I, %1$s_query),
                   FUNCTION 1 brin_inclusion_opcinfo(internal),
                   FUNCTION 2 brin_inclusion_add_value(internal, internal, internal, internal),
                   FUNCTION 3 brin_inclusion_consistent(internal, internal, internal),
                   FUNCTION 4 brin_inclusion_union(internal, internal, internal)', type) AS statement
FROM unnest('{moving_value,trajectory}'::text[]) AS type \gexec

CREATE TABLE things (id int, x moving_value, y moving_value, t trajectory, padding char(600) DEFAULT '')
WITH (fillfactor = 10);
INSERT INTO things
SELECT i, moving_value(dice(i, 1, 100), dice(i, 2, 5) - 2, 'epoch'),
       moving_value(dice(i, 3, 100), dice(i, 4, 5) - 2, 'epoch'),
       trajectory(ARRAY[to_timestamp(i), to_timestamp(i + 50)],
                  ARRAY[point(dice(i, 5, 100), dice(i, 6, 100)), point(dice(i, 7, 100), dice(i, 8, 100))])
FROM generate_series(1, 400) AS i;
CREATE INDEX things_probe ON things USING brin (x, y, t) WITH (pages_per_range = 1);
CREATE INDEX things_ordered ON things (x);
CREATE TABLE zones AS
SELECT box(point(20 * i, 30), point(20 * i + 15, 50)) AS area, tstzrange(to_timestamp(5 * i), to_timestamp(40 * i)) AS during
FROM generate_series(1, 3) AS i;
ANALYZE things, zones;

CREATE FUNCTION index_condition(query text) RETURNS text LANGUAGE sql SET enable_seqscan = off
RETURN replace(substring(plan_of(query) FROM '(?n)Index Cond: (.*)'), '(InitPlan 1).col1', '$0');

\set soon 'tstzrange(to_timestamp(10), to_timestamp(20))'
CREATE TABLE queries AS SELECT 'SELECT id FROM ' || tail AS query FROM unnest(ARRAY[
    format('things WHERE reaches(x, 10, 20, %s)', :'soon'),
    'things WHERE reaches(y, high => 20, low => 10, instant => to_timestamp(5))',
    'things WHERE reaches(y, 10, 20, to_timestamp(5) + interval ''1 s'')',
    format('things WHERE reaches(x, y, ''(10,30),(40,50)'', %s)', :'soon'),
    format('things WHERE reaches(y, x, ''(10,30),(40,50)'', %s) AND id > 0', :'soon'),
    format('things WHERE reaches(x, y, (SELECT box ''(10,30),(40,50)''), %s)', :'soon'),
    format('things WHERE present(t, %s)', :'soon'),
    'things WHERE passes(t, ''(10,30),(40,50)'')',
    format('things WHERE passes(t, ''(10,30),(90,90)'', %s)', :'soon'),
    'zones, things WHERE reaches(x, 10, 20, during)',
    'zones, things WHERE reaches(x, y, area, during)',
    'zones, things WHERE passes(t, area, during)']) AS tail;
\pset format unaligned
\pset fieldsep '\n    '
\pset tuples_only
SELECT query, index_condition(query), cardinality(scanned) || ' rows, ' ||
       CASE WHEN scanned = rows_by(query, '{bitmap}', 'Index Cond') THEN 'as in a scan' ELSE 'WRONG' END
FROM queries, rows_by(query, '{seq}', 'Seq Scan') AS scanned;

-- Parameters
SET plan_cache_mode = force_generic_plan;
PREPARE nearby (box, tstzrange) AS SELECT count(*) FROM things WHERE reaches(x, y, $1, $2);
SELECT index_condition('EXECUTE nearby(NULL, NULL)');
SET enable_seqscan = off;
EXECUTE nearby('(10,30),(40,50)', :soon);
EXECUTE nearby(NULL, :soon);
RESET enable_seqscan;

-- No condition is made from the same row, from a volatile function, or for another operator family.
SELECT index_condition('SELECT id FROM things WHERE ' || condition) IS NULL FROM unnest(ARRAY[
    'reaches(x, id, 20, now())',
    'reaches(x, random(), 20, now())',
    'reaches(x, y, box(point(random(), 0)), ''(,)'')',
    'passes(t, bounds_of(t))',
    'NOT present(t, ''(,)'')']) AS condition;
DROP INDEX things_probe;
SELECT index_condition('SELECT id FROM things WHERE reaches(x, 10, 20, now())') IS NULL;

-- A volatile argument is evaluated once for each row.
CREATE SEQUENCE calls;
SELECT count(*) FROM things WHERE reaches(x, y, box(point(-1, -nextval('calls')), point(100, 100)), '(,)');
SELECT currval('calls');

-- Estimates follow the data.
CREATE FUNCTION estimate_is_near(condition text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    plan json;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT JSON) SELECT FROM things WHERE ' || condition INTO plan;
    RETURN abs((plan #>> '{0,Plan,Plan Rows}')::numeric - (plan #>> '{0,Plan,Actual Rows}')::numeric)
           <= 5 + 0.25 * (plan #>> '{0,Plan,Actual Rows}')::numeric;
END
$$;
SELECT estimate_is_near(condition) FROM unnest(ARRAY[
    'reaches(x, 0, 9, to_timestamp(0))',
    'reaches(x, 0, 70, to_timestamp(0))',
    'reaches(x, 900, 999, to_timestamp(0))',
    'reaches(x, y, ''(0,0),(39,39)'', ''[epoch,epoch]'')',
    'present(t, tstzrange(NULL, to_timestamp(50)))',
    't && trajectory_query(box ''(0,0),(70,70)'')']) AS condition;

-- Also for trajectories that are too long for the server's own statistics.
TRUNCATE things;
INSERT INTO things (id, t)
SELECT id, trajectory(array_agg(to_timestamp(10 * id + k) ORDER BY k),
                      array_agg(point(dice(id, 1, 1000) + k, dice(id, 2, 1000) + k % 2) ORDER BY k))
FROM generate_series(1, 800) AS id, generate_series(1, 60) AS k GROUP BY id;
INSERT INTO things (id) SELECT generate_series(801, 1000);
ANALYZE things;
SELECT estimate_is_near(condition) FROM unnest(ARRAY[
    'present(t, tstzrange(to_timestamp(1000), to_timestamp(3000)))',
    'present(t, ''[2000-01-01,)'')',
    'present(t, ''empty'')',
    'passes(t, ''(200,200),(600,700)'')',
    'passes(t, ''(500,-Infinity),(500,Infinity)'')',
    'passes(t, ''(0,0),(500,1000)'', tstzrange(to_timestamp(4000), NULL))']) AS condition;

DROP TABLE things, zones, queries;
DROP SEQUENCE calls;
DROP FUNCTION index_condition, estimate_is_near;
DROP OPERATOR FAMILY moving_value_probe USING brin;
DROP OPERATOR FAMILY trajectory_probe USING brin;
