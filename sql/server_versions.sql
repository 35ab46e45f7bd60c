-- What newer servers do otherwise. The answers are the same on all.
SELECT method() \gset
SELECT current_setting('server_version_num')::int / 10000 AS server \gset
\pset tuples_only on
\pset format unaligned
CREATE TABLE marks AS
SELECT i AS id, i % 100 AS a, nullif(i % 3, 2) = 0 AS flag FROM generate_series(1, 3000) AS i;
CREATE INDEX marks_idx ON marks USING :method (id, a, flag);
VACUUM ANALYZE marks;
BEGIN;

-- A clause that is made from another holds at the same place among outer joins, which may commute.
SELECT checked(format('SELECT x.id, y.id, z.id FROM (SELECT id FROM marks WHERE id < 300) AS x %s', joins))
FROM unnest(ARRAY[
    'LEFT JOIN marks AS y ON y.id = x.id + 1 AND y.flag LEFT JOIN marks AS z ON z.id = y.id + 3 AND NOT z.flag',
    'LEFT JOIN marks AS y ON y.id = x.id + 1 LEFT JOIN marks AS z ON z.id = y.id + 1 AND y.flag',
    'LEFT JOIN (marks AS y LEFT JOIN marks AS z ON z.id = y.id + 1 AND z.flag IS FALSE) ON y.id = x.id AND y.flag',
    'LEFT JOIN marks AS y ON y.id = x.id AND y.a < 50 LEFT JOIN marks AS z ON z.id = y.id WHERE z.flag IS NOT TRUE',
    $$LEFT JOIN marks AS y ON y.id = x.id AND y.a <@ '{[0,9)}'::int4multirange FULL JOIN marks AS z ON z.id = y.id AND z.flag$$]) AS joins;
SELECT rows_by(query, '{index,indexonly}', '', true) = rows_by(query, '{seq}', 'Seq Scan', true)
FROM concat('SELECT y.id FROM marks AS x LEFT JOIN marks AS y ON y.id = x.id AND y.flag ORDER BY y.id NULLS FIRST LIMIT 2100') AS query;

-- Conditions that the planner rewrites first
SELECT cardinality(rows_by('SELECT id FROM marks WHERE ' || condition, '{bitmap}', 'Index Cond'))
FROM unnest(ARRAY['a <@ int4range(5, 7)', 'a = 1 OR a = 2', 'a < 1 OR a < 2']) AS condition;

-- The paths that the extension adds can be disabled.
SELECT cardinality(rows_by('SELECT id FROM marks WHERE flag ORDER BY a LIMIT 3', '{seq}', '^(?!.*Index).*Seq Scan'));

-- From 18, EXPLAIN counts the searches.
SET LOCAL enable_seqscan = off;
SET LOCAL ubtree.enable_aggregates = off;
CREATE FUNCTION searches(query text) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT JSON) ' || query INTO plan;
    RETURN jsonb_path_query_first(plan, 'strict $.**."Index Searches"');
END
$$;
SELECT searches('SELECT (SELECT max(id + 0) FROM marks WHERE a = n) FROM generate_series(1, 7) AS n')
       IS NOT DISTINCT FROM CASE WHEN :server >= 18 THEN 7 END;

-- From 17, MAINTAIN allows what it allows REINDEX.
CREATE ROLE regress_janitor;
SELECT format('GRANT %s ON marks TO regress_janitor', CASE WHEN :server >= 17 THEN 'MAINTAIN' ELSE 'ALL' END) AS allow \gset
:allow;
SET ROLE regress_janitor;
SELECT left(error_of($$SELECT ubtree_reorganize('marks_idx')$$), 5) = CASE WHEN :server >= 17 THEN 'no er' ELSE '42501' END;
RESET ROLE;

-- An abbreviation means the same in every connection's zone, and goes on meaning to the server what
-- it did.
CREATE FUNCTION opening(own_zone text, zone text) RETURNS timestamp LANGUAGE plpgsql SET timezone = 'UTC' AS $$
DECLARE
    before timestamptz;
    result timestamptz;
BEGIN
    PERFORM set_config('timezone', own_zone, true);
    before := timestamp '2024-01-15 09:00' AT TIME ZONE zone;
    result := lower(recurring('[2024-01-15 00:00+00,2024-01-16 00:00+00)'::tstzrange, '09:00-10:00', zone));
    ASSERT before = timestamp '2024-01-15 09:00' AT TIME ZONE zone;
    RETURN result AT TIME ZONE 'UTC';
END
$$;
SELECT zone, string_agg(DISTINCT opening(own_zone, zone)::time::text, ' ')
FROM unnest('{IST,CST,MSK}'::text[]) AS zone, unnest('{UTC,Asia/Kolkata,Europe/Dublin,Asia/Shanghai}'::text[]) AS own_zone
GROUP BY zone ORDER BY zone;
ROLLBACK;
DROP TABLE marks;
