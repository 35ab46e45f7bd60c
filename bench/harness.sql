-- Times queries inside the server, with the contenders taking turns. docs/benchmarks.md has the
-- method. It edits the catalog to hide indexes, so it belongs on a throwaway server only.

CREATE EXTENSION ubtree;
CREATE EXTENSION btree_gist;

CREATE TABLE flights (departed timestamp, delay int, distance int, origin text, destination text);
CREATE TABLE airports (code text, lon float8, lat float8);
CREATE TABLE cities (id int, country text, population int, lon float8, lat float8);
CREATE TABLE countries (country text, part int, outline polygon);

CREATE PROCEDURE generate_flights(total int) LANGUAGE sql AS $$
    SELECT setseed(0.25);
    INSERT INTO flights
    SELECT date_trunc('minute', timestamp '2001-01-01' + interval '181 days' * (i::float8 / total)),
           round(-25 * ln(1 - random()) - 30 * random()),
           round(100 + 2600 * random() ^ 2.5), 'AAA', 'BBB'
    FROM generate_series(1, total) AS i;
$$;

-- A contender is one index or several. Ours run with the planner left alone. A peer is timed with
-- each kind of index plan, and keeps the better. Most benchmarks count rows in order to time a plain
-- scan, so the aggregate scan is off but for the plan of that name.
CREATE TABLE contenders (
    place serial,
    name text PRIMARY KEY,
    indexes regclass[],
    plans text[],
    build_seconds float8,
    bytes bigint
);

-- Each query returns one number. `only_for` names the contender, if it is not for all.
CREATE TABLE queries (place serial, shape text, query text, only_for text);

CREATE TABLE results (
    contender text,
    shape text,
    shape_place int,
    ms float8,
    pages float8,
    answers bigint[]
);

CREATE VIEW best AS
SELECT DISTINCT ON (contender, shape) * FROM results ORDER BY contender, shape, ms;

CREATE FUNCTION seconds_since(start timestamptz) RETURNS float8 LANGUAGE sql
RETURN extract(epoch FROM clock_timestamp() - start);

CREATE FUNCTION rounded(value float8, digits int) RETURNS numeric LANGUAGE sql
RETURN round(value::numeric, digits);

CREATE FUNCTION verdict(met boolean) RETURNS text LANGUAGE sql
RETURN CASE WHEN met THEN 'met' ELSE 'MISSED' END;

CREATE FUNCTION geometric_mean(ratios float8[]) RETURNS float8 LANGUAGE sql
RETURN (SELECT exp(avg(ln(ratio))) FROM unnest(ratios) AS ratio);

-- A target is met by a figure from `low` to `high`.
CREATE FUNCTION target(what text, figure float8, low float8 DEFAULT 0, high float8 DEFAULT 'Infinity')
RETURNS TABLE (target text, measured numeric, verdict text) LANGUAGE sql AS $$
    SELECT what, rounded(figure, 2), verdict(figure BETWEEN low AND high);
$$;

-- For each shape, the first contender's figures over the second's.
CREATE FUNCTION ratios(first text, second text)
RETURNS TABLE (shape text, ms float8, pages float8) LANGUAGE sql AS $$
    SELECT shape, a.ms / b.ms, a.pages / b.pages
    FROM best AS a JOIN best AS b USING (shape) WHERE a.contender = first AND b.contender = second;
$$;

CREATE TABLE loads (contender text, load text, seconds float8, wal_bytes float8);
CREATE VIEW best_loads AS
SELECT contender, load, min(seconds) AS seconds, min(wal_bytes) AS wal_bytes FROM loads GROUP BY 1, 2;

-- Times `statement` on a table that `setup` makes afresh, and drops that table again.
CREATE PROCEDURE time_load(contender text, load text, setup text, statement text) LANGUAGE plpgsql AS $$
DECLARE
    start timestamptz;
    lsn pg_lsn;
BEGIN
    EXECUTE setup;
    COMMIT;
    lsn := pg_current_wal_insert_lsn();
    start := clock_timestamp();
    EXECUTE statement;
    INSERT INTO loads VALUES (contender, load, seconds_since(start), pg_current_wal_insert_lsn() - lsn);
    DROP TABLE loaded;
END
$$;

CREATE PROCEDURE start_over() LANGUAGE plpgsql AS $$
DECLARE
    index regclass;
BEGIN
    FOR index IN
        SELECT indexrelid FROM pg_index WHERE indexrelid IN (SELECT unnest(indexes) FROM contenders)
    LOOP
        EXECUTE format('DROP INDEX %s', index);
    END LOOP;
    TRUNCATE contenders, queries, results, loads;
END
$$;

-- `definitions` are what follows CREATE INDEX ON.
CREATE PROCEDURE enter(contender text, definitions text[], builds int DEFAULT 1)
LANGUAGE plpgsql AS $$
DECLARE
    definition text;
    index text;
    indexes regclass[];
    start timestamptz;
    fastest float8;
    seconds float8 := 0;
BEGIN
    FOREACH definition IN ARRAY definitions LOOP
        index := 'index_' || md5(contender || definition);
        fastest := 'Infinity';
        FOR build IN 1..builds LOOP
            IF build > 1 THEN
                EXECUTE format('DROP INDEX %I', index);
            END IF;
            start := clock_timestamp();
            EXECUTE format('CREATE INDEX %I ON %s', index, definition);
            fastest := least(fastest, seconds_since(start));
        END LOOP;
        seconds := seconds + fastest;
        indexes := indexes || index::regclass;
    END LOOP;
    INSERT INTO contenders (name, indexes, plans, build_seconds, bytes)
    SELECT contender, indexes,
           CASE WHEN definitions[1] ~ 'USING b?ubtree' THEN '{any}' ELSE '{index,bitmap}' END::text[],
           seconds, sum(pg_relation_size(i))
    FROM unnest(indexes) AS i;
END
$$;

-- One of ours with the aggregate scan, and as "NAME, plain scan" without.
CREATE PROCEDURE enter_twice(contender text, definitions text[], builds int DEFAULT 1) LANGUAGE sql AS $$
    CALL enter(contender, definitions, builds);
    UPDATE contenders SET plans = '{aggregate}' WHERE name = contender;
    INSERT INTO contenders (name, indexes, plans)
    SELECT name || ', plain scan', indexes, '{any}' FROM contenders WHERE name = contender;
$$;

-- Leaves the planner only this contender's indexes.
CREATE PROCEDURE take_turn(contender text, plan text) LANGUAGE sql AS $$
    UPDATE pg_index
    SET indisvalid = indexrelid IN (SELECT unnest(indexes) FROM contenders WHERE name = contender)
    WHERE indexrelid IN (SELECT unnest(indexes) FROM contenders);
    SELECT set_config('enable_seqscan', (plan IN ('any', 'aggregate'))::text, true),
           set_config('ubtree.enable_aggregates', (plan = 'aggregate')::text, true),
           set_config('enable_indexscan', (plan <> 'bitmap')::text, true),
           set_config('enable_bitmapscan', (plan <> 'index')::text, true);
$$;

CREATE FUNCTION index_pages_touched(contender text) RETURNS float8 LANGUAGE sql
RETURN (SELECT sum(pg_stat_get_xact_blocks_fetched(i))
        FROM contenders, unnest(indexes) AS i WHERE name = contender);

CREATE PROCEDURE time_shape(contender text, shape text, shape_place int, statements text[])
LANGUAGE plpgsql AS $$
DECLARE
    statement text;
    answer bigint;
    answers bigint[];
    pages float8;
    start timestamptz;
    seconds float8;
BEGIN
    EXECUTE statements[1];  -- fills the caches that taking turns has emptied
    pages := index_pages_touched(contender);
    start := clock_timestamp();
    FOREACH statement IN ARRAY statements LOOP
        EXECUTE statement INTO answer;
        answers := answers || answer;
    END LOOP;
    seconds := extract(epoch FROM clock_timestamp() - start);
    INSERT INTO results
    VALUES (contender, shape, shape_place, 1000 * seconds / cardinality(statements),
            (index_pages_touched(contender) - pages) / cardinality(statements), answers);
END
$$;

CREATE PROCEDURE race(rounds int DEFAULT 3) LANGUAGE plpgsql AS $$
DECLARE
    turn record;
BEGIN
    FOR turn IN
        SELECT name, plan, shape, shape_place, statements
        FROM generate_series(1, rounds) AS round, contenders, unnest(plans) AS plan,
             LATERAL (SELECT shape, min(q.place) AS shape_place,
                             array_agg(query ORDER BY q.place) AS statements
                      FROM queries AS q
                      WHERE only_for IS NOT DISTINCT FROM
                            (SELECT max(only_for) FROM queries WHERE only_for = name)
                      GROUP BY shape) AS batches
        ORDER BY round, shape, place
    LOOP
        CALL take_turn(turn.name, turn.plan);
        CALL time_shape(turn.name, turn.shape, turn.shape_place, turn.statements);
    END LOOP;

    IF EXISTS (
        SELECT FROM results
        WHERE NOT EXISTS (SELECT FROM queries WHERE only_for = contender)
        GROUP BY shape HAVING count(DISTINCT answers) > 1
    ) THEN
        RAISE 'the contenders'' answers differ';
    END IF;
END
$$;

-- For contenders that have queries of their own, or were not timed by race().
CREATE PROCEDURE compare_answers() LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM results GROUP BY shape HAVING count(DISTINCT answers) > 1) THEN
        RAISE 'the contenders'' answers differ';
    END IF;
END
$$;

CREATE TYPE box_shape AS (shape text, share float8, columns text[]);

-- Boxes on the flights. Each side is a window of quantiles at a random place.
CREATE PROCEDURE draw_windows(per_shape int, wanted box_shape[], head text) LANGUAGE sql AS $$
    SELECT setseed(0.5);
    WITH fractions AS (
        SELECT array_agg(i / 10000.0 ORDER BY i)::float8[] AS at FROM generate_series(0, 10000) AS i
    ), quantiles AS (
        SELECT percentile_disc((TABLE fractions)) WITHIN GROUP (ORDER BY departed)::text[] AS departed,
               percentile_disc((TABLE fractions)) WITHIN GROUP (ORDER BY delay)::text[] AS delay,
               percentile_disc((TABLE fractions)) WITHIN GROUP (ORDER BY distance)::text[] AS distance
        FROM flights
    ), shapes (shape, share, columns, place) AS (
        SELECT * FROM unnest(wanted) WITH ORDINALITY
    ), sides AS MATERIALIZED (
        SELECT place, shape, n, name, width, 1 + floor(random() * (10000 - width))::int AS start
        FROM shapes, generate_series(1, per_shape) AS n, unnest(columns) AS name,
             LATERAL (SELECT round(10000 * share ^ (1.0 / cardinality(columns)))::int) AS w (width)
        ORDER BY place, n, name
    )
    INSERT INTO queries (shape, query)
    SELECT shape, head || ' WHERE ' || string_agg(
               format('%I BETWEEN %L AND %L', name, q[start], q[start + width]), ' AND ' ORDER BY name)
    FROM sides, quantiles,
         LATERAL (SELECT CASE name WHEN 'departed' THEN departed WHEN 'delay' THEN delay
                                   ELSE distance END) AS of_column (q)
    GROUP BY place, shape, n ORDER BY place, n;
$$;

CREATE FUNCTION six_shapes(scale float8 DEFAULT 1) RETURNS box_shape[] LANGUAGE sql
RETURN ARRAY[('all 0.01%', 0.0001 * scale, '{departed,delay,distance}'),
             ('all 0.1%', 0.001 * scale, '{departed,delay,distance}'),
             ('all 1%', 0.01 * scale, '{departed,delay,distance}'),
             ('delay, distance', 0.001 * scale, '{delay,distance}'),
             ('time, delay', 0.001 * scale, '{departed,delay}'),
             ('time, distance', 0.001 * scale, '{departed,distance}')]::box_shape[];

CREATE PROCEDURE draw_boxes(per_shape int, head text DEFAULT 'SELECT count(*) FROM flights')
LANGUAGE sql AS $$
    CALL draw_windows(per_shape, six_shapes(), head);
$$;

-- One row for each contender and one column for each shape, for psql's \crosstabview.
CREATE VIEW by_shape AS
SELECT contender, shape, rounded(ms, 3) AS ms, rounded(pages, 1) AS pages
FROM best JOIN contenders ON name = contender
ORDER BY place, shape_place;

CREATE FUNCTION builds(row_count bigint)
RETURNS TABLE (contender text, "build, s" numeric, "bytes a row" numeric) LANGUAGE sql AS $$
    SELECT name, rounded(build_seconds, 2), rounded(bytes::float8 / row_count, 1)
    FROM contenders WHERE build_seconds IS NOT NULL ORDER BY place;
$$;
