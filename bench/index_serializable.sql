-- How many serializable transactions fail. Eight run at once: all read, then all insert, then all
-- commit. Each inserts into the box that it has read, or for a write skew into its partner's.

CALL start_over();
CREATE EXTENSION dblink;
SET client_min_messages = warning;
CREATE VIEW clients AS SELECT n, 'client' || n AS name FROM generate_series(0, 7) AS n;
SELECT count(dblink_connect(name, format('dbname=''%s'' user=''%s'' host=''%s'' port=%s', :'DBNAME', :'USER', :'HOST', :'PORT'))) AS connected
FROM clients \gset

-- `condition` and `added` are formats for two numbers from 0 to 999, which say where a box lies.
CREATE TABLE workloads (place serial, name text, contents text, keys text, condition text, added text);
INSERT INTO workloads (name, contents, keys, condition, added) VALUES
    ('boxes', 'SELECT (random() * 50000)::int AS x, random() * 1000 AS y', 'x, y',
     'x BETWEEN %1$s * 50 AND %1$s * 50 + 300 AND y BETWEEN %2$s AND %2$s + 6', '%s * 50 + random() * 300, %s + random() * 6'),
    ('boxes beyond all rows', 'SELECT (random() * 50000)::int AS x, random() * 1000 AS y', 'x, y',
     'x BETWEEN 90000 + %1$s * 50 AND 90300 + %1$s * 50 AND y BETWEEN %2$s AND %2$s + 6', '90000 + %s * 50 + random() * 300, %s + random() * 6'),
    ('points', 'SELECT point(random() * 1000, random() * 1000) AS p', 'p',
     'p <@ box(point(%1$s, %2$s), point(%1$s + 5, %2$s + 5))', 'point(%s + random() * 5, %s + random() * 5)'),
    ('bookings', $$SELECT 'room ' || (random() * 50)::int AS room, int4range(i * 20, i * 20 + 300) AS during$$, 'room, during',
     $$room = 'room ' || %1$s / 20 AND during && int4range(%2$s * 1000, %2$s * 1000 + 300)$$,
     $$'room ' || %1$s / 20, int4range(%2$s * 1000, %2$s * 1000 + 300)$$),
    ('periods', 'SELECT int4range(i * 20, i * 20 + 30) AS during', 'during',
     'during && int4range(%1$s * 1000 + %2$s, %1$s * 1000 + %2$s + 30)', 'int4range(%1$s * 1000 + %2$s, %1$s * 1000 + %2$s + 30)');
CREATE TABLE failures (place int, workload text, method text, own float8, skewed float8);

-- The percentage of transactions that fail, or with `skew` of the pairs in which one does.
CREATE FUNCTION failing(workload workloads, rounds int, skew boolean) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    x int[];
    y int[];
    failed int[];
    total int := 0;
BEGIN
    PERFORM setseed(0.7);
    FOR round IN 1..rounds LOOP
        SELECT array_agg((random() * 999)::int), array_agg((random() * 999)::int) INTO x, y FROM clients;
        PERFORM dblink_exec(name, format('BEGIN ISOLATION LEVEL SERIALIZABLE; SET LOCAL enable_seqscan = off;
                                          DO $do$ BEGIN PERFORM FROM contested WHERE %s; END $do$',
                                         format(workload.condition, x[n + 1], y[n + 1])))
        FROM clients;
        failed := ARRAY(SELECT n FROM clients, LATERAL (SELECT 1 + (n # skew::int)) AS b (box)
                        WHERE dblink_exec(name, format('INSERT INTO contested VALUES (%s)',
                                                       format(workload.added, x[box], y[box])), false) = 'ERROR');
        failed := failed || ARRAY(SELECT n FROM clients WHERE dblink_exec(name, 'COMMIT', false) = 'ERROR');
        total := total + (SELECT count(DISTINCT n >> skew::int) FROM unnest(failed) AS n);
    END LOOP;
    RETURN 100.0 * total / rounds / (8 >> skew::int);
END
$$;

SELECT unnest(ARRAY[
    format('CREATE UNLOGGED TABLE contested WITH (autovacuum_enabled = off) AS %s FROM generate_series(1, 50000) AS i', contents),
    format('CREATE INDEX ON contested USING %s (%s)', method, keys),
    'VACUUM ANALYZE contested',
    format('INSERT INTO failures SELECT place, name, %L, failing(w, 50, false), failing(w, 15, true) FROM workloads AS w WHERE place = %s',
           method, place),
    'DROP TABLE contested'])
FROM workloads, unnest('{gist,ubtree,bubtree}'::text[]) AS method \gexec

\echo Percent of transactions that fail in boxes of their own
SELECT workload, method, rounded(own, 1) FROM failures ORDER BY place \crosstabview

SELECT ours.method, target.*
FROM failures AS ours JOIN failures AS peer USING (place),
     LATERAL (SELECT * FROM target(ours.workload || ': at most 5 points more than GiST', ours.own - peer.own, -100, 5)
              UNION ALL
              SELECT * FROM target(ours.workload || ': all write skews fail, percent', ours.skewed, 100)) AS target
WHERE peer.method = 'gist' AND ours.method <> 'gist' ORDER BY place, ours.method DESC;

SELECT count(dblink_disconnect(name)) AS disconnected FROM clients \gset
RESET client_min_messages;
DROP FUNCTION failing;
DROP TABLE workloads, failures;
DROP VIEW clients;
DROP EXTENSION dblink;
