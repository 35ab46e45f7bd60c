-- Ranges beside GiST: the time in the air of a million flights, disjoint ranges, and an exclusion
-- constraint.
-- Data: flights

CALL start_over();
SELECT FROM setseed(0.5) \gset
CREATE TABLE verdicts (target text, measured numeric, verdict text);
CREATE TABLE in_the_air AS
SELECT tsrange(departed, departed + (30 + distance / 8) * interval '1 minute') AS period, delay
FROM flights LIMIT 1000000;
VACUUM ANALYZE in_the_air;

CREATE PROCEDURE enter_three(definition text) LANGUAGE plpgsql AS $$
BEGIN
    CALL enter('bubtree', ARRAY[format(definition, 'bubtree')], builds => 3);
    CALL enter('ubtree', ARRAY[format(definition, 'ubtree')]);
    CALL enter('GiST', ARRAY[format(definition, 'gist')]);
END
$$;

INSERT INTO queries (shape, query)
SELECT span || delays, format('SELECT count(*) FROM in_the_air WHERE %s%s', condition, filter)
FROM (SELECT start + random() * (finish - start)
      FROM (SELECT min(lower(period)), max(lower(period)) FROM in_the_air) AS extent (start, finish),
           generate_series(1, 40)) AS instants (t),
     (VALUES (1, '', ''), (2, ', delay = 5', ' AND delay = 5'),
             (3, ', delay 15 to 60', ' AND delay BETWEEN 15 AND 60')) AS filters (place, delays, filter),
     LATERAL (VALUES ('instant', format('period @> timestamp %L', t)),
                     ('day', format('period && tsrange(%L, %L)', t, t + interval '1 day'))) AS spans (span, condition)
ORDER BY place, span DESC;
CALL enter_three('in_the_air USING %s (period, delay)');
CALL race();
\echo Time in the air: milliseconds and index pages a query
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT * FROM builds(1000000);
INSERT INTO verdicts
SELECT target.* FROM (SELECT geometric_mean(array_agg(ms)) AS mean, min(ms) AS worst FROM ratios('GiST', 'bubtree')) AS r,
     contenders AS ours, contenders AS peer,
     LATERAL (VALUES ('the six shapes 2x faster, geometric mean', mean, 2, 'Infinity'::float8),
                     ('none of them slower', worst, 1, 'Infinity'),
                     ('the build 10x faster', peer.build_seconds / ours.build_seconds, 10, 'Infinity'),
                     ('size at most 0.4x', ours.bytes::float8 / peer.bytes, 0, 0.4)) AS v (what, figure, low, high),
     target(what, figure, low, high)
WHERE ours.name = 'bubtree' AND peer.name = 'GiST';

CALL start_over();
CREATE TABLE disjoint AS SELECT int8range(10 * i, 10 * i + 7) AS r FROM generate_series(1, 300000) AS i;
VACUUM ANALYZE disjoint;
INSERT INTO queries (shape, query)
SELECT 'one row', format('SELECT count(*) FROM disjoint WHERE r @> %s::bigint', 10 * ceil(random() * 300000) + 3)
FROM generate_series(1, 1000);
INSERT INTO queries (shape, query)
SELECT '1,000 in a loop', 'SELECT sum((SELECT count(*) FROM disjoint WHERE r @> i * 7919 % 3000000)) FROM generate_series(1::bigint, 1000) AS i'
FROM generate_series(1, 10);
CALL enter_three('disjoint USING %s (r)');
CALL race();
\echo Lookups among 300,000 disjoint ranges: milliseconds
SELECT contender, shape, ms FROM by_shape \crosstabview
INSERT INTO verdicts SELECT target.* FROM ratios('GiST', 'bubtree'), target('disjoint ranges, ' || shape || ': no slower', ms, 1);

CALL start_over();
CREATE TABLE requests AS
SELECT i % 1000 AS room, tsrange(start, start + interval '50 minutes') AS during
FROM generate_series(0, 99999) AS i, LATERAL (SELECT timestamp '2020-01-01' + i / 1000 * interval '1 hour') AS s (start)
ORDER BY random();
SELECT format('CALL time_load(%L, %L, %L, %L)', method, 'bookings',
              format('CREATE TABLE loaded (LIKE requests, EXCLUDE USING %s (room WITH =, during WITH &&))', method),
              'INSERT INTO loaded TABLE requests')
FROM generate_series(1, 3) AS round, unnest('{bubtree,ubtree,gist}'::text[]) AS method ORDER BY round \gexec
\echo Inserting 100,000 bookings under an exclusion constraint
SELECT contender, rounded(seconds * 10, 1) AS "microseconds a row" FROM best_loads ORDER BY seconds;
INSERT INTO verdicts
SELECT * FROM target('inserts under an exclusion constraint 2x faster',
                     (SELECT seconds FROM best_loads WHERE contender = 'gist')
                     / (SELECT seconds FROM best_loads WHERE contender = 'bubtree'), 2);

TABLE verdicts;
DROP TABLE in_the_air, disjoint, requests, verdicts;
DROP PROCEDURE enter_three;
