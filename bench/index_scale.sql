-- Thirty million rows beside three million, in little memory.
-- Data: flights
-- Settings: shared_buffers=128MB maintenance_work_mem=64MB

CALL start_over();
CREATE EXTENSION IF NOT EXISTS dblink;

-- Ten half-years of the same flights, each a few seconds off.
CREATE TABLE many AS
SELECT departed + n * interval '181 days 5 seconds' AS departed, delay, distance FROM generate_series(0, 9) AS n, flights;
CREATE TABLE few AS SELECT departed, delay, distance FROM flights;
VACUUM ANALYZE many, few;
CHECKPOINT;

-- Builds in another backend, and watches how much private memory the kernel has given it.
CREATE FUNCTION megabytes_to(statement text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    path text;
    kilobytes float8[];
BEGIN
    PERFORM dblink_connect('builder', format('host=%s user=postgres', current_setting('unix_socket_directories')));
    path := format('/proc/%s/status', pid) FROM dblink('builder', 'SELECT pg_backend_pid()') AS builder (pid int);
    PERFORM dblink_send_query('builder', 'SELECT pg_sleep(0.1); ' || statement);
    WHILE dblink_is_busy('builder') = 1 OR kilobytes IS NULL LOOP
        kilobytes := kilobytes || substring(pg_read_file(path) FROM 'RssAnon:\s*(\d+)')::float8;
        PERFORM pg_sleep(0.02);
    END LOOP;
    PERFORM dblink_disconnect('builder');
    RETURN (max(k) - kilobytes[1]) / 1024 FROM unnest(kilobytes) AS k;
END
$$;

CALL enter('3 million', '{"few USING ubtree (departed, delay, distance)"}', builds => 3);
CALL enter('30 million', '{"many USING ubtree (departed, delay, distance)"}', builds => 2);

-- In the larger table each shape takes a tenth of the share, of that table's own quantiles.
CALL draw_boxes(40, 'SELECT count(*) FROM few');
UPDATE queries SET only_for = '3 million';
CREATE TEMP VIEW flights AS SELECT * FROM many TABLESAMPLE BERNOULLI (3) REPEATABLE (1);
CALL draw_windows(40, six_shapes(0.1), 'SELECT count(*) FROM many');
DROP VIEW pg_temp.flights;
UPDATE queries SET only_for = '30 million' WHERE only_for IS NULL;
CALL race();
\echo Rows, index pages and milliseconds a query
SELECT contender, shape, (SELECT round(avg(n)) FROM unnest(answers) AS n) FROM best ORDER BY contender DESC, shape_place \crosstabview
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT name, rounded(build_seconds, 2) AS "build, s", pg_size_pretty(bytes) AS size FROM contenders;

SELECT * FROM target('the build at most 13x as long',
                     (SELECT max(build_seconds) / min(build_seconds) FROM contenders), high => 13)
UNION ALL SELECT * FROM target('the build within 64 MB',
                               megabytes_to('BEGIN; CREATE INDEX ON many USING ubtree (departed, delay, distance)'), high => 64)
UNION ALL SELECT * FROM target('at most 2x the pages, in every shape',
                               (SELECT max(pages) FROM ratios('30 million', '3 million')), high => 2);
DROP TABLE many, few;
DROP FUNCTION megabytes_to;
