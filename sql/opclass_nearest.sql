-- Nearest first on numbers and times, by our operator and by btree_gist's.
SELECT method() \gset
BEGIN;
CREATE EXTENSION btree_gist;
CREATE EXTENSION ubtree_btree_gist;

SELECT 3 |-| 10, (-32768)::int2 |-| 32767::int2, 1.5::real |-| '-Infinity', date '2025-01-01' |-| '2024-12-01',
       date 'infinity' |-| 'infinity', timestamp '2025-01-01' |-| '2025-01-01 00:01:00.5', time '23:00' |-| '01:00',
       interval '1 month' |-| '29 days', 3::oid |-| 1, 'NaN'::float8 |-| 1;

-- `made` is a value from a number n. btree_gist raises an error for the distances of some extremes.
CREATE TABLE measured (type text, made text, shared text[], extremes text[]);
INSERT INTO measured VALUES
    ('int2', 'n', '{0}', '{-32768,32767}'),
    ('int4', 'n * 1000', '{1}', '{-2147483648,2147483647}'),
    ('int8', 'n + sign(n)::int8 * 4000000000000000000', '{3}', '{-9223372036854775808,9223372036854775807}'),
    ('oid', 'n + 1000', '{0,4294967295}', '{}'),
    ('money', 'n', '{0.01}', '{92233720368547758.07}'),
    ('float4', 'n / 7.0', '{-0,1e-45,1e30,Infinity,-Infinity,NaN}', '{3e38,-3e38}'),
    ('float8', 'n / 7.0', '{-0,5e-324,1e300,Infinity,-Infinity,NaN}', '{1.7e308,-1.7e308}'),
    ('date', $$date '2025-01-01' + n$$, '{2025-01-01,4714-11-24 BC}', '{infinity,-infinity}'),
    ('time', $$time '12:00' + n * interval '1 minute'$$, '{00:00,12:00:30,24:00}', '{}'),
    ('timestamp', $$timestamp '2025-01-01' + n * interval '7 hours'$$, '{2025-01-01,infinity,-infinity}',
     '{4714-11-24 BC,294276-12-31}'),
    ('timestamptz', $$timestamptz '2025-01-01' + n * interval '7 hours'$$, '{2025-01-01,infinity,-infinity}', '{}'),
    ('interval', $$n * interval '1 day 5 hours'$$, '{1 month,-400000 years,300000 years,500000 years,400000 years}', '{}');

-- Ties come in any order, and equal intervals in several forms. So the distances are compared.
CREATE FUNCTION try_nearest(tried measured, operator text, odd text[]) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    distance CONSTANT text := format('v %s %%L::%s', operator, tried.type);
    shown CONSTANT text := CASE WHEN (tried.type, operator) = ('interval', '<->') THEN 'extract(epoch FROM justify_interval(d))' ELSE 'd' END;
    total bigint;
BEGIN
    EXECUTE format('CREATE TABLE near AS SELECT (%s)::%s AS v, i %% 5 AS other FROM generate_series(1, 600) AS i, '
                   'LATERAL (SELECT dice(i, 1, 1000) - 500) AS r (n)', tried.made, tried.type);
    EXECUTE format('CREATE INDEX ON near USING %s (other, v) WITH (fillfactor = 10)', method());
    EXECUTE format('INSERT INTO near SELECT unnest(%L::%s[]), 1', odd || NULL::text, tried.type);
    SELECT sum(checked_order(format('SELECT %s FROM (SELECT %s AS d FROM near %s) AS s', shown, format(distance, origin), rest)))
    INTO total
    FROM unnest(odd) AS origin, unnest('{ORDER BY 1,WHERE other = 1 ORDER BY 1 LIMIT 7}'::text[]) AS rest;
    DROP TABLE near;
    RETURN total;
END
$$;
SELECT type, try_nearest(measured, '|-|', shared || extremes) AS ours, try_nearest(measured, '<->', shared) AS theirs
FROM measured;

-- A few neighbours take a few pages. The constant may come first, or from an outer row.
CREATE TABLE events AS SELECT timestamp '2025-01-01' + i * interval '1 minute' AS at FROM generate_series(1, 20000) AS i;
CREATE INDEX events_idx ON events USING :method (at) WITH (fillfactor = 10);
ANALYZE events;
SELECT pages_touched('events_idx', format($$SELECT * FROM events ORDER BY '2025-01-09' %s at LIMIT 3$$, operator)) BETWEEN 1 AND 8,
       checked_order(format($$SELECT d FROM unnest('{2025-01-02 00:00:20,2026-01-01}'::timestamp[]) AS origin,
                              LATERAL (SELECT at %s origin AS d FROM events ORDER BY 1 LIMIT 3) AS near$$, operator))
FROM unnest('{|-|,<->}'::text[]) AS operator;
ROLLBACK;
