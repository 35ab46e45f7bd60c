-- The extension, and the oracle that the other tests use.
CREATE EXTENSION ubtree;

CREATE FUNCTION plan_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    line text;
    plan text := '';
BEGIN
    FOR line IN EXECUTE 'EXPLAIN (COSTS OFF) ' || query LOOP
        plan := plan || line || E'\n';
    END LOOP;
    RETURN plan;
END
$$;

CREATE FUNCTION rows_expected(query text) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
    RETURN plan #> '{0,Plan,Plan Rows}';
END
$$;

-- The query's rows, when only these kinds of scan are allowed. The plan must match `shows`.
CREATE FUNCTION rows_by(query text, scans text[], shows text, as_they_come boolean DEFAULT false)
RETURNS text[] LANGUAGE plpgsql
SET enable_seqscan = on SET enable_indexscan = on SET enable_indexonlyscan = on
SET enable_bitmapscan = on SET ubtree.enable_aggregates = on SET jit = off AS $$
DECLARE
    result text[];
BEGIN
    PERFORM set_config(format('enable_%sscan', scan), (scan = ANY (scans))::text, true)
    FROM unnest('{seq,index,indexonly,bitmap}'::text[]) AS scan;
    PERFORM set_config('ubtree.enable_aggregates', ('aggregate' = ANY (scans))::text, true);
    IF plan_of(query) !~ shows THEN
        RAISE E'the plan of % does not show "%":\n%', query, shows, plan_of(query);
    END IF;
    EXECUTE format('SELECT ARRAY(SELECT q::text COLLATE "C" FROM (%s OFFSET 0) AS q %s)', query,
                   CASE WHEN NOT as_they_come THEN 'ORDER BY 1' END)
    INTO result;
    RETURN result;
END
$$;

-- Counts a query's rows, and raises an error unless an index scan, an index-only scan if there can
-- be one, and a bitmap scan return just what a sequential scan does.
CREATE FUNCTION checked(query text, shows text DEFAULT 'Index Cond') RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    expected CONSTANT text[] := rows_by(query, '{seq}', 'Seq Scan');
    found text[];
    scans text;
BEGIN
    FOREACH scans IN ARRAY ARRAY['{index}', '{index,indexonly}', '{bitmap}'] LOOP
        found := rows_by(query, scans::text[], shows);
        IF found <> expected THEN
            RAISE '% by % has % rows, not %', query, scans, cardinality(found), cardinality(expected)
            USING DETAIL = format('Missing: %s. Invented: %s.',
                ARRAY(SELECT unnest(expected) EXCEPT ALL SELECT unnest(found) LIMIT 5),
                ARRAY(SELECT unnest(found) EXCEPT ALL SELECT unnest(expected) LIMIT 5));
        END IF;
    END LOOP;
    RETURN cardinality(expected);
END
$$;

-- The same for a query that selects what it is ordered by: the index must give that order unaided.
CREATE FUNCTION checked_order(query text) RETURNS int LANGUAGE plpgsql SET enable_sort = on AS $$
DECLARE
    expected CONSTANT text[] := rows_by(query, '{seq}', 'Seq Scan', true);
    scans text;
BEGIN
    SET LOCAL enable_sort = off;
    FOREACH scans IN ARRAY ARRAY['{index}', '{index,indexonly}'] LOOP
        IF rows_by(query, scans::text[], '^(?!.*Sort).*Order By', true) <> expected THEN
            RAISE '% by % has other rows, or another order', query, scans;
        END IF;
    END LOOP;
    RETURN cardinality(expected);
END
$$;

-- The same for the aggregate scan.
CREATE FUNCTION checked_aggregate(query text, shows text DEFAULT 'UbtreeAggregate') RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    expected CONSTANT text[] := rows_by(query, '{seq}', 'Seq Scan');
    found CONSTANT text[] := rows_by(query, '{index,indexonly,aggregate}', shows);
BEGIN
    IF found <> expected THEN
        RAISE '% has other rows by the aggregate scan', query
        USING DETAIL = format('Missing: %s. Invented: %s.',
            ARRAY(SELECT unnest(expected) EXCEPT ALL SELECT unnest(found) LIMIT 3),
            ARRAY(SELECT unnest(found) EXCEPT ALL SELECT unnest(expected) LIMIT 3));
    END IF;
    RETURN cardinality(expected);
END
$$;

-- The index pages that a query touches.
CREATE FUNCTION pages_touched(index regclass, query text) RETURNS bigint LANGUAGE plpgsql
SET enable_seqscan = off AS $$
DECLARE
    before bigint;
BEGIN
    EXECUTE query;  -- fills the caches
    before := pg_stat_get_xact_blocks_fetched(index);
    EXECUTE query;
    RETURN pg_stat_get_xact_blocks_fetched(index) - before;
END
$$;

-- The SQLSTATE and message of a statement's error, in the words that all servers share.
CREATE FUNCTION error_of(statement text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE statement;
    RETURN 'no error';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE || ': ' || replace(replace(SQLERRM, '"temp_file_limit"', 'temp_file_limit'), 'type public.', 'type ');
END
$$;

-- A number from 0 to below n that looks random, and is the same on every run.
CREATE FUNCTION dice(seed bigint, salt int, n int) RETURNS int LANGUAGE sql IMMUTABLE
RETURN (hashint8extended(seed, salt) >> 1 & 4611686018427387903) % n;

-- Index tests are written once, and run for each access method.
CREATE FUNCTION method() RETURNS text LANGUAGE sql
RETURN coalesce(current_setting('tests.method', true), 'ubtree');
