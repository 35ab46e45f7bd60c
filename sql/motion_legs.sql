-- Arrays of trajectories, and asking for an instant or a point.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
SET jit = off;
SET timezone = 'UTC';
SET datestyle = 'ISO';

-- A leg lasts up to 50 seconds of its 100, and the legs of a trip are not in the order of time.
CREATE TABLE stages AS
SELECT id, n, trajectory(array_agg(to_timestamp(100 * (n * 3 % 7) + id % 20 + 10 * k) ORDER BY k),
                         array_agg(point(id % 30 + dice(id, 10 * n + k, 70) / 7.0, dice(id + 999, 10 * n + k, 900) / 30.0) ORDER BY k)) AS leg
FROM generate_series(1, 120) AS id, generate_series(1, 1 + id % 6) AS n, generate_series(0, dice(id, n, 4)) AS k
GROUP BY id, n;
CREATE TABLE journeys AS
SELECT id, array_agg(CASE WHEN dice(id, n, 9) > 0 THEN leg END ORDER BY n) AS legs FROM stages GROUP BY id;
INSERT INTO journeys SELECT 0, ARRAY[legs, legs] FROM journeys WHERE id = 5;
INSERT INTO journeys VALUES (-1, '{}'), (-2, '{NULL}'), (-3, NULL);
CREATE TABLE windows AS
SELECT i, CASE i % 3 WHEN 0 THEN trajectory_query(area) WHEN 1 THEN trajectory_query(area, period)
                     ELSE trajectory_query_at(lower(period)) END AS query
FROM generate_series(1, 60) AS i, point(dice(i, 1, 40), dice(i, 2, 30)) AS corner, box(corner, corner + point(i % 9, i % 7)) AS area,
     tstzrange(to_timestamp(dice(i, 3, 700)), to_timestamp(dice(i, 3, 700) + i)) AS period;

SELECT count(*) FILTER (WHERE legs && query),
       bool_and((legs && query) = EXISTS (SELECT FROM unnest(legs) AS leg WHERE leg && query)),
       bool_and((legs && query) = (query && legs))
FROM journeys, windows;

-- With entries for segments, for runs of them, and for several legs
CREATE FUNCTION try_legs(entries int, OUT matches int, OUT commuted int, OUT in_gap int, OUT by_parts bigint) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE INDEX journeys_idx ON journeys USING %I (legs ubtree_legs_ops (max_entries = %s), id)', method(), entries);
    PERFORM ubtree_check('journeys_idx', true);
    matches := checked('SELECT i, unnest(ARRAY(SELECT id FROM journeys WHERE legs && query)) FROM windows');
    commuted := checked('SELECT id FROM journeys WHERE trajectory_query(box ''(0,0),(9,9)'') && legs AND id < 60');
    in_gap := checked('SELECT id FROM journeys WHERE legs && ANY (ARRAY[trajectory_query_at(to_timestamp(375)), ''empty''])')
            + checked('SELECT id FROM journeys WHERE legs && trajectory_query_at(to_timestamp(375))');
    SELECT count(*) INTO by_parts FROM windows, ubtree_parts('journeys_idx', query) JOIN journeys ON journeys.ctid = tid
    WHERE parts_of(legs, parts) && query;
    DROP INDEX journeys_idx;
END
$$;
SELECT entries, tried.* FROM unnest('{256,7,2,1}'::int[]) AS entries, try_legs(entries) AS tried;

CREATE INDEX ON journeys USING :method (legs);
ANALYZE journeys;
DO $$
DECLARE
    plan jsonb;
BEGIN
    EXPLAIN (ANALYZE, FORMAT JSON) SELECT FROM journeys WHERE legs && trajectory_query_at(to_timestamp(315)) INTO plan;
    RAISE NOTICE 'estimated %, found %', plan #> '{0,Plan,Plan Rows}', (plan #> '{0,Plan,Actual Rows}')::int;
END
$$;

-- A bare literal is an array beside an array, and a single trajectory beside a query.
SELECT legs && '{"[(1,1)@epoch]"}', '{"[(2,2)@epoch]"}' && legs, legs && legs, legs && NULL,
       '[(1,1)@epoch]' && trajectory_query_at('epoch'), trajectory_query_at('epoch') && '[(1,1)@epoch]'
FROM CAST('{"[(1,1)@epoch]"}' AS trajectory[]) AS legs;

-- An instant and a point
SELECT present_at(t, 'epoch'), present_at(t, '1970-01-01 0:00:10'), present_at(t, '1970-01-01 0:00:10.000001'),
       present_at(t, 'infinity'), present_at(t, NULL), passes_through(t, '(1,3)'), passes_through(t, '(1,3.001)'),
       passes_through(t, '(NaN,0)')
FROM CAST('[(0,0)@epoch, (3,9)@1970-01-01 0:00:10]' AS trajectory) AS t;
CREATE INDEX ON stages USING :method (leg);
CREATE TABLE fixes AS SELECT id, n, instant, location FROM stages, samples_of(leg) WHERE id % 3 = 0;
SELECT count(*) FROM fixes;
SELECT checked('SELECT FROM fixes AS f WHERE (id, n) IN (SELECT id, n FROM stages WHERE passes_through(leg, f.location) OFFSET 0)'),
       checked('SELECT FROM fixes AS f WHERE (id, n) IN (SELECT id, n FROM stages WHERE present_at(leg, f.instant) OFFSET 0)'),
       checked('SELECT id, n FROM stages WHERE present_at(leg, to_timestamp(315))'),
       (SELECT count(position_at(leg, to_timestamp(315))) FROM stages);

DROP FUNCTION try_legs;
DROP TABLE stages, journeys, windows, fixes;
