-- ri_search finds what a comparison with the columns does, however its arguments are typed.
\pset format unaligned
SET datestyle = iso;
SET timezone = 'America/New_York';
CREATE SCHEMA ri_bounds;
SET search_path = ri_bounds, public;

CREATE TABLE hours AS
SELECT t AS l, t + interval '30 min' AS u, t AS v
FROM generate_series(timestamp '2024-01-04', '2024-01-10', '1 hour') AS t;
CREATE TABLE zoned AS SELECT l::timestamptz, u::timestamptz, v::timestamptz FROM hours;
CREATE TABLE days AS SELECT DISTINCT l::date, u::date, v::date FROM hours;
CREATE TABLE stays AS SELECT *, tsrange(l, u, '[]') AS r FROM hours;
CREATE TABLE numbers AS
SELECT n AS l, n + 1 AS u, n AS v FROM unnest('{-5000000000,-40000,0,3,40000,5000000000}'::int8[]) AS n;
SELECT FROM unnest('{hours,zoned,days,numbers}'::regclass[]) AS t, ri_create_indexes(t, 'l', 'u', 'v');
SELECT FROM ri_create_indexes('stays', 'r', 'r', 'v');
CREATE DOMAIN day AS date;

-- The number of rows, or the error's code. It is an error if the condition has other rows. Untyped
-- bounds are tried as literals and as parameters.
CREATE FUNCTION found(relation regclass, low text, high text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    rows_of CONSTANT text := 'SELECT ARRAY(SELECT l::text FROM %s WHERE %s ORDER BY 1)';
    search CONSTANT text := format(rows_of, format('ri_search(NULL::%s, %%s)', relation), 'true');
    untyped CONSTANT text[] := ARRAY(SELECT b FROM unnest(ARRAY[low, high]) AS b WHERE b LIKE '''%');
    by_literal text[];
    by_parameter text[];
    by_value text[];
    expected text[];
BEGIN
    BEGIN
        EXECUTE format(search, low || ', ' || high) INTO by_literal;
    EXCEPTION WHEN datatype_mismatch OR numeric_value_out_of_range THEN
        RETURN SQLSTATE;
    END;
    EXECUTE format(rows_of, relation, format('u >= %s AND l <= %s', low, high)) INTO expected;
    ASSERT by_literal = expected, format('%s from %s to %s', relation, low, high);
    IF cardinality(untyped) > 0 THEN
        EXECUTE 'PREPARE search AS ' || format(search,
            CASE WHEN low = untyped[1] THEN '$1' ELSE low END || ', ' ||
            CASE WHEN high = ANY (untyped) THEN '$' || cardinality(untyped) ELSE high END);
        EXECUTE format('EXECUTE search(%s)', array_to_string(untyped, ', ')) INTO by_parameter;
        DEALLOCATE search;
        ASSERT by_parameter = expected, format('%s from %s to %s, prepared', relation, low, high);
    END IF;
    EXECUTE format(search, format('NULL, NULL, %s, %s', low, high)) INTO by_value;
    EXECUTE format(rows_of, relation, format('v BETWEEN %s AND %s', low, high)) INTO expected;
    ASSERT by_value = expected, format('%s with values from %s to %s', relation, low, high);
    RETURN cardinality(by_literal);
END
$$;

SELECT low, high, found('hours', low, high) AS hours, found('stays', low, high) AS stays,
       found('zoned', low, high) AS zoned, found('days', low, high) AS days
FROM unnest(ARRAY[$$'2024-01-06 12:00+02'$$, $$date '2024-01-06'$$, $$day('2024-01-06')$$,
                  $$timestamp '2024-01-06 12:00'$$, $$timestamptz '2024-01-06 12:00+02'$$]) AS low,
     unnest(ARRAY[$$'2024-01-07 12:00+02'$$, $$date '2024-01-07'$$,
                  $$timestamp '2024-01-07 12:00'$$, $$timestamptz '2024-01-07 12:00+02'$$]) AS high;

-- Beside an integer, a literal has that integer's type, and is refused if it does not fit.
SELECT low, high, found('numbers', low, high)
FROM unnest(ARRAY[$$'-5000000000'$$, '0::int2', '0', '0::int8']) AS low,
     unnest(ARRAY[$$'3'$$, $$'5000000000'$$, '40000', '5000000000', '3.5']) AS high;

-- A missing bound, text, named arguments and a view
SELECT (SELECT count(*) FROM ri_search(NULL::hours, date '2024-01-09', NULL)) AS no_end,
       (SELECT count(*) FROM ri_search(NULL::hours, NULL, timestamp '2024-01-04 02:00')) AS no_start,
       (SELECT count(*) FROM ri_search(NULL::hours, date '2024-01-06', text '2024-01-06 12:00')) AS text,
       (SELECT count(*) FROM ri_search(NULL::hours, upper => '2024-01-06 12:00', lower => date '2024-01-06')) AS named;
CREATE VIEW morning AS SELECT * FROM ri_search(NULL::hours, date '2024-01-06', '2024-01-06 12:00');
SELECT count(*) FROM morning;

SET client_min_messages = warning;
DROP SCHEMA ri_bounds CASCADE;
