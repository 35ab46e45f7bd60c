-- Loads that could use up an index's generations, and periods that are long or have no end.
-- All figures are counts of pages.

CALL start_over();
CREATE TABLE outcomes (place serial, method text, what text, generations int, figure float8, most float8);
CREATE TABLE fed ();

-- The mean number of the index's pages that the queries touch.
CREATE FUNCTION mean_pages(queries text[]) RETURNS float8 LANGUAGE plpgsql
SET enable_seqscan = off SET max_parallel_workers_per_gather = 0 AS $$
DECLARE
    query text;
    before bigint;
BEGIN
    EXECUTE queries[1];
    before := pg_stat_get_xact_blocks_fetched('fed_idx'::regclass);
    FOREACH query IN ARRAY queries LOOP
        EXECUTE query;
    END LOOP;
    RETURN (pg_stat_get_xact_blocks_fetched('fed_idx'::regclass) - before)::float8 / cardinality(queries);
END
$$;

CREATE FUNCTION generations() RETURNS int LANGUAGE sql AS $$
    SELECT generations FROM ubtree_stats('fed_idx'::text::regclass);
$$;

CREATE PROCEDURE afresh(method text, columns text, keys text) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM setseed(0.3);
    EXECUTE format('DROP TABLE fed; CREATE UNLOGGED TABLE fed (%s) WITH (autovacuum_enabled = off);
                    CREATE INDEX fed_idx ON fed USING %s (%s)', columns, method, keys);
END
$$;

-- Each job writes `batch` rows, in the given share of its period. Queries ask for whole periods, or
-- leave the time open.
CREATE FUNCTION job_pages(method text, period interval, jobs int, batch int, share float8) RETURNS float8[]
LANGUAGE plpgsql AS $$
BEGIN
    CALL afresh(method, 'shop int, sold timestamp, price int', 'shop, sold, price');
    INSERT INTO fed
    SELECT random() * 5000, timestamp '2024-01-01' + period * (i / batch + share * (i % batch) / batch), 90000 * random() ^ 2
    FROM generate_series(0, jobs * batch - 1) AS i;
    RETURN ARRAY[
        mean_pages(ARRAY(SELECT format('SELECT count(*) FROM fed WHERE sold >= %L AND sold < %L AND price BETWEEN %s AND %3$s + 4000',
                                       start, start + period, i * 7919 % 80000)
                         FROM generate_series(0, 119) AS i, LATERAL (SELECT timestamp '2024-01-01' + i % jobs * period) AS s (start))),
        mean_pages(ARRAY(SELECT format('SELECT count(*) FROM fed WHERE shop BETWEEN %s AND %1$s + 200 AND price BETWEEN %s AND %2$s + 4000',
                                       i * 613 % 4800, i * 7919 % 80000)
                         FROM generate_series(0, 59) AS i))];
END
$$;

INSERT INTO outcomes (method, what, generations, figure, most)
SELECT method, format('%s bursts, %s, over an even load', name, shape), generations, bursts[i] / even[i], 1.4
FROM unnest('{ubtree,bubtree}'::text[]) AS method,
     (VALUES ('nightly', interval '1 day', 45, 5000, 0.003), ('weekly', '7 days', 12, 20000, 0.001)) AS j (name, period, jobs, batch, share),
     job_pages(method, period, jobs, batch, 1) AS even,
     LATERAL (SELECT job_pages(method, period, jobs, batch, share), generations(), even OFFSET 0) AS b (bursts, generations, after),
     unnest('{one period,all time}'::text[]) WITH ORDINALITY AS s (shape, i);

-- Five years in steps of five days, with 150 rows a day. Rows older than ten days go, but for one in
-- 2,000. `key` is an expression of the row's time `at`.
CREATE FUNCTION five_years(method text, name text, type text, key text) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT format($s$CALL afresh(%L, 'key %s, shop int, price int, at timestamp, kept boolean', 'key, shop, price')$s$, method, type)
    UNION ALL
    SELECT unnest(ARRAY[format($s$
        INSERT INTO fed SELECT %s, random() * 5000, random() * 90000, at, random() < 0.0005
        FROM generate_series(%s * 750, %2$s * 750 + 749) AS i, LATERAL (SELECT timestamp '2024-01-01' + i * interval '576 s') AS t (at);
        DELETE FROM fed WHERE at < timestamp '2024-01-01' + (%2$s - 1) * interval '5 days' AND NOT kept$s$, key, step), 'VACUUM fed'])
    FROM generate_series(0, 364) AS step
    UNION ALL
    SELECT format('CALL beside_rebuilt(%L, %L)', method, 'five years, ' || name);
$$;

CREATE PROCEDURE beside_rebuilt(method text, name text) LANGUAGE plpgsql AS $$
DECLARE
    queries CONSTANT text[] := ARRAY(
        SELECT format('SELECT count(*) FROM fed WHERE key BETWEEN %L AND %L AND price BETWEEN %s AND %3$s + 9000', key, later, price)
        FROM (SELECT key, lead(key, 150) OVER (ORDER BY at) AS later, price FROM fed WHERE NOT kept) AS f
        WHERE later IS NOT NULL ORDER BY random() LIMIT 100);
    generations CONSTANT int := generations();
    grown CONSTANT float8 := mean_pages(queries);
BEGIN
    REINDEX INDEX fed_idx;
    INSERT INTO outcomes (method, what, generations, figure, most)
    VALUES (method, name || ', over a rebuilt index', generations, grown / mean_pages(queries), 2.5);
END
$$;

CREATE FUNCTION milliseconds(at timestamp) RETURNS bigint LANGUAGE sql RETURN extract(epoch FROM at) * 1000;
CREATE FUNCTION ulid(ms bigint) RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(substr('0123456789ABCDEFGHJKMNPQRSTVWXYZ', 1 + (ms >> 5 * place & 31)::int, 1), '' ORDER BY place DESC)
        FROM generate_series(0, 9) AS place) || upper(left(md5(ms::text), 16));

SELECT five_years(method, name, type, key)
FROM unnest('{ubtree,bubtree}'::text[]) AS method, (VALUES
    ('times', 'timestamp', 'at'),
    ('uuids that count up', 'uuid', $$(lpad(to_hex(milliseconds(at)), 12, '0') || left(md5(i::text), 20))::uuid$$),
    ('ULIDs as text', 'text COLLATE "C"', 'ulid(milliseconds(at))')
) AS keys (name, type, key) \gexec

CREATE FUNCTION stab_pages(method text, more int4range[]) RETURNS float8 LANGUAGE plpgsql AS $$
BEGIN
    CALL afresh(method, 'during int4range', 'during');
    DROP INDEX fed_idx;
    INSERT INTO fed SELECT int4range(10 * i, 10 * i + 1 + (random() * 200)::int) FROM generate_series(1, 200000) AS i;
    EXECUTE format('CREATE INDEX fed_idx ON fed USING %s (during)', method);
    INSERT INTO fed SELECT unnest(more);
    RETURN mean_pages(ARRAY(SELECT format('SELECT count(*) FROM fed WHERE during @> %s', i * 19997) FROM generate_series(1, 100) AS i));
END
$$;

INSERT INTO outcomes (method, what, figure, most)
SELECT method, 'further pages of a stab among short ranges, after one that is ' || name,
       stab_pages(method, ARRAY[long]) - stab_pages(method, '{}'), 3
FROM unnest('{ubtree,bubtree}'::text[]) AS method,
     (VALUES ('very long', int4range(50, 1999000)), ('unbounded', '(,)')) AS r (name, long);

-- All pages of an insert, the table's too. One period in ten has an end.
CREATE FUNCTION version_pages(method text, type text, key text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    fill CONSTANT text := $f$
        INSERT INTO fed SELECT %s, tsrange(at, CASE WHEN i %% 10 = 0 THEN at + interval '3 days' END)
        FROM generate_series(%s, %s) AS i, LATERAL (SELECT timestamp '2024-01-01' + i * interval '1 minute') AS t (at)$f$;
    plan jsonb;
BEGIN
    EXECUTE format('DROP TABLE fed; CREATE UNLOGGED TABLE fed (id %s, valid tsrange,
                    CONSTRAINT fed_idx EXCLUDE USING %s (id WITH =, valid WITH &&))', type, method);
    EXECUTE format(fill, key, 1, 60000);
    EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ' || format(fill, key, 60001, 62000) INTO plan;
    RETURN ((plan #>> '{0,Plan,Shared Hit Blocks}')::int + (plan #>> '{0,Plan,Shared Read Blocks}')::int) / 2000.0;
END
$$;

INSERT INTO outcomes (method, what, generations, figure, most)
SELECT method, format('an insert under EXCLUDE, %s, over GiST', name), generations, ours / gist, 2.5
FROM (VALUES ('scattered ids', 'bigint', 'hashint8extended(i, 1)'), ('serial ids', 'int', 'i'),
             ('random uuids', 'uuid', 'md5(i::text)::uuid')) AS k (name, type, key),
     version_pages('gist', type, key) AS gist, unnest('{ubtree,bubtree}'::text[]) AS method,
     LATERAL (SELECT version_pages(method, type, key), generations(), gist OFFSET 0) AS v (ours, generations, after);

SELECT method, generations, target.*
FROM outcomes, target(format('%s: at most %s', what, most), figure, '-Infinity', most) ORDER BY place;
SELECT target.* FROM target('generations after any of these: at most 12 of 32', (SELECT max(generations) FROM outcomes), high => 12);

DROP TABLE outcomes, fed;
DROP ROUTINE mean_pages, generations, afresh, job_pages, five_years, beside_rebuilt, ulid, milliseconds, stab_pages, version_pages;
