-- The query types: the bounds of their periods, and && with the query on the left.
\pset format unaligned
SET timezone = 'UTC';
SET datestyle = 'ISO';
CREATE SCHEMA motion_queries;
SET search_path = motion_queries, public;

CREATE FUNCTION reading(input text, type regtype) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT %L::%s::text', input, type) INTO input;
    RETURN input;
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END
$$;

-- A period is read as a range is.
SELECT period, reading(period, 'tstzrange') AS range, reading('[0,1]@' || period, 'moving_value_query') AS moving,
       reading('[0,1],[2,3]@' || period, 'trajectory_query') AS trajectory
FROM unnest(ARRAY[
    '[2024-02-01,2024-01-01]', '(2024-01-01 00:00:00.000001,2024-01-01)', '[infinity,2024-01-01]',
    '[2024-01-01,-infinity)', '[infinity,-infinity]', '[2024-01-01,2024-01-01]', '[2024-01-01,2024-01-01)',
    '(2024-01-01,2024-01-01)', '[-INFINITY,Infinity]', 'empty', ' EMPTY ', 'emptyish']) AS period;
SELECT input, reading(input, 'moving_value_query') AS moving, reading(input, 'trajectory_query') AS trajectory,
       reading(input, 'moving_value') AS moving_value, reading(input, 'trajectory') AS trajectory_value
FROM unnest(ARRAY['EMPTY', ' Empty ', 'EMPT', 'EMPTY@(,)']) AS input;
SELECT error_of($$SELECT moving_value_query '[1,0]@[2024-02-01,2024-01-01]'$$),
       error_of($$SELECT trajectory '[(0,0)@2024-02-01, (1,1)@2024-01-01]'$$);

-- The binary form: an empty query comes back, and one whose bounds are swapped does not.
CREATE TABLE sent (m moving_value_query, t trajectory_query);
CREATE FUNCTION swapped(query bytea) RETURNS bytea
RETURN substr(query, 1, length(query) - 18) || substr(query, length(query) - 8) || substr(query, length(query) - 17, 9);
\copy (SELECT moving_value_query 'empty', trajectory_query 'empty') TO 'results/queries.bin' (FORMAT binary)
\copy sent FROM 'results/queries.bin' (FORMAT binary)
\set VERBOSITY sqlstate
\copy (SELECT swapped(moving_value_query_send('[0,1]@[2024-01-01,2024-02-01]'))) TO 'results/queries.bin' (FORMAT binary)
\copy sent (m) FROM 'results/queries.bin' (FORMAT binary)
\copy (SELECT swapped(trajectory_query_send('[0,1],[0,1]@(,)'))) TO 'results/queries.bin' (FORMAT binary)
\copy sent (t) FROM 'results/queries.bin' (FORMAT binary)
\set VERBOSITY default
TABLE sent;

-- Either way round, && has the same rows, the same estimate and the index.
CREATE TABLE things AS
SELECT i AS id, moving_value(dice(i, 1, 1000), dice(i, 2, 5) - 2, 'epoch') AS m,
       trajectory(ARRAY[to_timestamp(i), to_timestamp(i + 50)], ARRAY[p, p + point(20, 10)]) AS t
FROM generate_series(1, 2000) AS i, point(dice(i, 3, 1000), dice(i, 4, 1000)) AS p;
SELECT method() AS method \gset
CREATE INDEX ON things USING :method (m, t);
CREATE TABLE asked AS
SELECT moving_value_query(i, i + 9, to_timestamp(5)) AS mq, trajectory_query(box(point(i, i), point(i + 50, i + 50))) AS tq
FROM generate_series(100, 300, 100) AS i;
ANALYZE things, asked;

SELECT l, r, checked(turned) AS rows, rows_by(turned, '{index}', 'Index Cond') = rows_by(usual, '{seq}', 'Seq') AS same_rows,
       rows_expected(turned) = rows_expected(usual) AS same_estimate
FROM (VALUES ('things', $$moving_value_query(100, 400, to_timestamp(5))$$, 'm'), ('things', $$'[0,99]@[epoch,epoch]'$$, 'm'),
             ('things', $$trajectory_query(box '(0,0),(500,500)')$$, 't'), ('things', $$'[0,999],[0,99]@(,)'$$, 't'),
             ('things', $$'empty'$$, 't'), ('asked, things', 'mq', 'm'), ('asked, things', 'tq', 't')) AS v (source, l, r),
     format('SELECT id FROM %s WHERE %s && %s', source, l, r) AS turned,
     format('SELECT id FROM %s WHERE %s && %s', source, r, l) AS usual;

-- The column may also be the query.
SELECT (SELECT count(*) FROM asked WHERE tq && '[(120,120)@epoch]') AS turned,
       (SELECT count(*) FROM asked WHERE '[(120,120)@epoch]' && tq) AS usual;

-- Of the operators that we define and an index searches by, only two have no commutator. Nobody writes
-- them: the planner makes @@ of allen_holds, and |?| of the conditions that it derives.
SELECT DISTINCT o.oid::regoperator FROM pg_amop JOIN pg_operator AS o ON o.oid = amopopr
WHERE amoppurpose = 's' AND oprnamespace = 'public'::regnamespace AND oprcom = 0 ORDER BY 1;

SET client_min_messages = warning;
DROP SCHEMA motion_queries CASCADE;
