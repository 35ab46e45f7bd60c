-- Inserting a million flights: shuffled and in time order, from one client and four, and in bulk.
-- Data: flights

CALL start_over();
CREATE EXTENSION IF NOT EXISTS dblink;
CREATE EXTENSION IF NOT EXISTS pg_buffercache;
SELECT FROM setseed(0.5) \gset
CREATE TABLE arriving AS SELECT departed, delay, distance FROM flights LIMIT 1000000;
CREATE TABLE shuffled AS SELECT * FROM arriving ORDER BY random();
VACUUM ANALYZE arriving, shuffled;

-- Each client takes its own share of the table's blocks.
CREATE PROCEDURE insert_from(source regclass, clients int) LANGUAGE plpgsql AS $$
DECLARE
    blocks CONSTANT int := pg_relation_size(source) / 8192 / clients + 1;
BEGIN
    FOR i IN 1..clients LOOP
        PERFORM dblink_connect('c' || i, format('host=%s user=postgres', current_setting('unix_socket_directories')));
        PERFORM dblink_send_query('c' || i, format($sql$INSERT INTO loaded SELECT * FROM %s WHERE ctid >= '(%s,0)' AND ctid < '(%s,0)'$sql$,
                                                   source, (i - 1) * blocks, i * blocks));
    END LOOP;
    FOR i IN 1..clients LOOP
        PERFORM FROM dblink_get_result('c' || i) AS result (status text);
        PERFORM dblink_disconnect('c' || i);
    END LOOP;
END
$$;

SELECT format('CALL time_load(%L, %L, %L, %L)', method, load,
              format('CREATE TABLE loaded (LIKE arriving); CREATE INDEX ON loaded USING %s (departed, delay, distance)', method),
              format('CALL insert_from(%L, %s)', source, clients))
FROM generate_series(1, 5) AS round,
     (VALUES ('shuffled, 1 client', 'shuffled', 1), ('shuffled, 4 clients', 'shuffled', 4),
             ('in time order', 'arriving', 1)) AS loads (load, source, clients),
     unnest('{btree,ubtree,bubtree}'::text[]) AS method
ORDER BY round, load \gexec

\echo For each row, the heap included
SELECT load, contender, rounded(seconds, 2) AS microseconds, round(wal_bytes / 1e6) AS "WAL bytes"
FROM best_loads ORDER BY load, contender;

SELECT target.*
FROM best_loads AS ours JOIN best_loads AS peer USING (load),
     LATERAL (VALUES ('ubtree', 'btree', 'time', ours.seconds / peer.seconds, 1.5),
                     ('ubtree', 'btree', 'WAL', ours.wal_bytes / peer.wal_bytes, 1.5),
                     ('bubtree', 'ubtree', 'time', ours.seconds / peer.seconds, 1.3)) AS v (first, second, what, ratio, most),
     target(format('%s: %s at most %sx the %s of %s', load, first, most, what, second), ratio, high => most)
WHERE ours.contender = first AND peer.contender = second AND (load ~ 'shuffled' OR first = 'bubtree')
ORDER BY first DESC, load, what;

\echo The slowest single inserts in time order, among them those that learn a map
CREATE FUNCTION longest_pause(method text) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    pause interval;
BEGIN
    CREATE TABLE loaded (LIKE arriving, at timestamptz DEFAULT clock_timestamp());
    EXECUTE format('CREATE INDEX ON loaded USING %s (departed, delay, distance)', method);
    INSERT INTO loaded TABLE arriving;
    pause := max(gap) FROM (SELECT at - lag(at) OVER (ORDER BY at) AS gap FROM loaded) AS gaps;
    DROP TABLE loaded;
    RETURN round(1000 * extract(epoch FROM pause), 1);
END
$$;
SELECT method, longest_pause(method) AS ms FROM unnest('{btree,ubtree,bubtree}'::text[]) AS method;

-- A page that is dirtied, written out and dirtied again counts twice, and each time after a
-- checkpoint it is logged whole. Ten checkpoints stand for a load that is larger than the cache.
\echo Adding 200,000 shuffled rows to 800,000, with ten checkpoints on the way
CREATE TABLE bulk (ordered boolean, dirtied bigint, visits bigint, fill float8);
CREATE PROCEDURE add_in_bulk(in_order boolean) LANGUAGE plpgsql AS $$
DECLARE
    dirtied bigint := 0;
    visits bigint;
BEGIN
    CREATE TABLE loaded AS SELECT * FROM shuffled LIMIT 800000;
    CREATE INDEX loaded_idx ON loaded USING ubtree (departed, delay, distance);
    CREATE TABLE batch AS
    SELECT *, ntile(10) OVER (ORDER BY CASE WHEN in_order THEN ubtree_key(to_regclass('loaded_idx'), departed, delay, distance) END) AS tenth
    FROM (TABLE shuffled OFFSET 800000) AS rest;
    visits := pg_stat_get_xact_blocks_fetched(to_regclass('loaded_idx'));
    FOR i IN 1..10 LOOP
        CHECKPOINT;
        INSERT INTO loaded SELECT departed, delay, distance FROM batch WHERE tenth = i;
        dirtied := dirtied + count(*) FROM pg_buffercache
                   WHERE relfilenode = pg_relation_filenode(to_regclass('loaded_idx')) AND isdirty;
    END LOOP;
    visits := pg_stat_get_xact_blocks_fetched(to_regclass('loaded_idx')) - visits;
    INSERT INTO bulk SELECT in_order, dirtied, visits, leaf_fill FROM ubtree_stats(to_regclass('loaded_idx'));
    DROP TABLE loaded, batch;
END
$$;
SET synchronize_seqscans = off;
CALL add_in_bulk(false);
CALL add_in_bulk(true);
SELECT ordered AS "ORDER BY ubtree_key", dirtied AS "index pages dirtied", visits AS "buffer accesses",
       rounded(fill, 2) AS "leaf fill"
FROM bulk;

DROP TABLE arriving, shuffled, bulk;
DROP ROUTINE insert_from, longest_pause, add_in_bulk;
