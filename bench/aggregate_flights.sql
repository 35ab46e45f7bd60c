-- Counts, sums and groups on the flights, beside the best stock indexes and DuckDB on one thread.
-- DUCKDB names DuckDB's command-line program, if that is not duckdb on the PATH.
-- Data: flights

CALL start_over();
VACUUM ANALYZE flights;

-- Each query has a column n, by which the answers are compared.
CALL draw_boxes(40, 'SELECT count(*) AS n FROM flights');
CREATE TEMP TABLE box_counts AS SELECT DISTINCT shape FROM queries;
CREATE PROCEDURE pg_temp.draw(shape text, share float8, outputs text, grouped boolean DEFAULT false)
LANGUAGE sql AS $$
    CALL draw_windows(10, ARRAY[(shape, share, '{departed,delay,distance}')::box_shape],
                      format('SELECT %s FROM flights', outputs));
    UPDATE queries SET query = query || ' GROUP BY 1' WHERE shape = draw.shape AND grouped;
$$;
CALL pg_temp.draw('count 10%', 0.1, 'count(*) AS n');
CALL pg_temp.draw('count 50%', 0.5, 'count(*) AS n');
CALL pg_temp.draw('sum, avg, max 1%', 0.01, 'sum(distance) AS n, avg(delay), max(delay)');
CALL pg_temp.draw('by day 10%', 0.1, 'date_trunc(''day'', departed), count(*) AS n, avg(delay)', true);
CALL pg_temp.draw('histogram 10%', 0.1, 'delay, count(*) AS n', true);
CREATE TEMP VIEW batches AS
SELECT shape, min(place) AS shape_place, array_agg(query ORDER BY place) AS statements,
       array_agg(format('SELECT sum(n * n) FROM (%s) AS q', query) ORDER BY place) AS checks
FROM queries GROUP BY shape;

\echo Building the indexes
CALL enter_twice('ubtree', '{"flights USING ubtree (departed, delay, distance)"}');
CALL enter('three B-trees, rotated', ARRAY['flights (departed, delay, distance)',
    'flights (delay, distance, departed)', 'flights (distance, departed, delay)']);
CALL enter('btree_gist, reversed', '{"flights USING gist (distance, delay, departed)"}');

-- The stock indexes take seconds. On the wide boxes only their best plan runs, and only once. On the
-- others, a plan drops out if its first round takes twice as long as the best of theirs.
CREATE TEMP TABLE first_rounds (contender text, plan text, shape text, ms float8);
CREATE PROCEDURE pg_temp.race(names text[], rounds int) LANGUAGE plpgsql AS $$
DECLARE
    turn record;
    statement text;
    answer bigint;
    found bigint[];
    checking boolean;
    start timestamptz;
    taken float8;
BEGIN
    FOR turn IN
        SELECT * FROM generate_series(1, rounds) AS round, contenders, unnest(plans) AS plan, batches
        WHERE name = ANY (names)
          AND (shape IN (TABLE box_counts) OR name LIKE 'ubtree%'
               OR (name, plan, round) = ('three B-trees, rotated', 'index', 1))
        ORDER BY round, shape, place
    LOOP
        CONTINUE WHEN (SELECT min(ms) FILTER (WHERE (contender, plan) = (turn.name, turn.plan)) > 2 * min(ms)
                       FROM first_rounds WHERE shape = turn.shape);
        CALL take_turn(turn.name, turn.plan);
        checking := turn.round = 1 AND turn.plan = turn.plans[1];
        found := NULL;
        FOREACH statement IN ARRAY CASE WHEN checking THEN turn.checks ELSE turn.checks[:1] END LOOP
            EXECUTE statement INTO answer;
            found := found || answer;
        END LOOP;
        start := clock_timestamp();
        FOREACH statement IN ARRAY turn.statements LOOP
            EXECUTE statement;
        END LOOP;
        taken := 1000 * extract(epoch FROM clock_timestamp() - start) / cardinality(turn.statements);
        INSERT INTO results (ms, contender, shape, shape_place, answers)
        VALUES (taken, turn.name, turn.shape, turn.shape_place, CASE WHEN checking THEN found END);
        INSERT INTO first_rounds SELECT turn.name, turn.plan, turn.shape, taken WHERE turn.round = 1 AND turn.name !~ 'ubtree';
    END LOOP;
END
$$;

\echo Timing the queries
CALL pg_temp.race('{ubtree, "ubtree, plain scan", "three B-trees, rotated", "btree_gist, reversed"}', 3);
\ir duckdb.psql
CALL pg_temp.race('{ubtree}', 3);
CALL compare_answers();

\echo
\echo Milliseconds a query
SELECT shape, contender, ms FROM by_shape \crosstabview
CREATE TEMP TABLE leads AS
SELECT shape, shape_place, shape IN (TABLE box_counts) AS is_box_count,
       min(peer.ms) FILTER (WHERE peer.contender = 'three B-trees, rotated') / ours.ms AS btree,
       min(peer.ms) FILTER (WHERE peer.contender !~ 'ubtree|DuckDB') / ours.ms AS stock,
       min(peer.ms) FILTER (WHERE peer.contender = 'DuckDB') / ours.ms AS duckdb,
       min(peer.ms) FILTER (WHERE peer.contender = 'ubtree, plain scan') / ours.ms AS plain
FROM best AS ours JOIN best AS peer USING (shape, shape_place) WHERE ours.contender = 'ubtree'
GROUP BY shape, shape_place, ours.ms;
SELECT shape, rounded(stock, 1) AS "best stock index / ubtree", rounded(duckdb, 1) AS "DuckDB / ubtree",
       rounded(plain, 1) AS "plain scan / ubtree"
FROM leads ORDER BY shape_place;

-- Beside the plan that the aggregate scan replaces.
CREATE TEMP TABLE gains (state text, gain float8);
CREATE PROCEDURE pg_temp.race_plain_plan(state text) LANGUAGE sql AS $$
    TRUNCATE results;
    CALL pg_temp.race('{ubtree, "ubtree, plain scan"}', 2);
    INSERT INTO gains SELECT state, ms FROM ratios('ubtree, plain scan', 'ubtree');
$$;

\echo Milliseconds a query, with two parallel workers allowed
SET max_parallel_workers_per_gather = 2;
CALL pg_temp.race_plain_plan('with parallel workers');
RESET max_parallel_workers_per_gather;
SELECT shape, contender, ms FROM by_shape \crosstabview

\echo 'Milliseconds a query, with a tenth of the heap''s pages not all-visible'
BEGIN;
DELETE FROM flights WHERE ctid = ANY (ARRAY(
    SELECT format('(%s,1)', page)::tid
    FROM pg_class, generate_series(0, relpages - 1, 10) AS page WHERE oid = 'flights'::regclass));
ROLLBACK;
ANALYZE flights;
CALL pg_temp.race_plain_plan('with a tenth not all-visible');
SELECT shape, contender, ms FROM by_shape \crosstabview
VACUUM flights;

-- How much longer a query that the scan cannot serve takes, if planning is all that it has to do.
CREATE FUNCTION pg_temp.slowdown(query text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    fastest float8[];
    start timestamptz;
BEGIN
    CALL take_turn('ubtree', 'aggregate');
    FOR round IN 1..4000 LOOP
        PERFORM set_config('ubtree.enable_aggregates', (round % 2)::text, true);
        start := clock_timestamp();
        FOR repeat IN 1..3 LOOP
            EXECUTE query || ' LIMIT 0';
        END LOOP;
        fastest[round % 2] := least(fastest[round % 2], date_part('epoch', clock_timestamp() - start));
    END LOOP;
    RETURN fastest[1] / fastest[0];
END
$$;

SELECT t.* FROM (
    SELECT current_setting('server_version_num')::int >= 180000 AS skips,
           geometric_mean(array_agg(stock) FILTER (WHERE is_box_count)) AS stock,
           geometric_mean(array_agg(btree) FILTER (WHERE is_box_count)) AS btree,
           min(btree) FILTER (WHERE is_box_count) AS worst_btree, min(duckdb) AS duckdb, min(plain) AS plain
    FROM leads) AS l,
    LATERAL (
        SELECT * FROM target('six counts 35x as fast as the best stock index, geometric mean', stock, 35) WHERE NOT skips
        UNION ALL SELECT * FROM target('six counts 12x as fast as the best B-tree, geometric mean', btree, 12) WHERE skips
        UNION ALL SELECT * FROM target('each of them 4x as fast', worst_btree, 4) WHERE skips
        UNION ALL SELECT * FROM target('3x as fast as DuckDB in every shape', duckdb, 3) WHERE duckdb IS NOT NULL
        UNION ALL SELECT * FROM target('never slower than the plain plan', plain, 1)
        UNION ALL SELECT t.* FROM (SELECT state, min(gain) FROM gains GROUP BY state ORDER BY state) AS g (state, gain),
                                  target('nor ' || state, gain, 1) AS t
        UNION ALL SELECT * FROM target('planning within 1.05x on another table',
            pg_temp.slowdown('SELECT max(lon) FROM airports WHERE lat > 5'), high => 1.05)
        UNION ALL SELECT * FROM target('and with a column that the index lacks',
            pg_temp.slowdown('SELECT max(origin) FROM flights WHERE delay > 5'), high => 1.05)) AS t;
DROP TABLE first_rounds, box_counts, leads, gains;
DROP VIEW batches;
