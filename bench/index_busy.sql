-- Tables that change between two VACUUMs: the pages that a query touches, beside a B-tree's.

CREATE TABLE busy (place serial, task text, method text, figure float8);

CREATE FUNCTION pages_of(query text) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ' || query INTO plan;
    RETURN (plan->0->'Plan'->>'Shared Hit Blocks')::int + (plan->0->'Plan'->>'Shared Read Blocks')::int;
END
$$;

-- Runs a statement so many times, each in a transaction of its own. $1 counts them.
CREATE PROCEDURE repeatedly(times int, statement text) LANGUAGE plpgsql AS $$
BEGIN
    FOR i IN 1..times LOOP
        EXECUTE statement USING i;
        COMMIT;
    END LOOP;
END
$$;

-- Each task is some steps on a table t, and then a figure. METHOD stands for the access method.
CREATE TABLE tasks (place serial, task text, most float8, steps text[], figure text);
\set poll 'FROM t WHERE NOT done AND tries < 5 ORDER BY due LIMIT 4 FOR UPDATE SKIP LOCKED'
\set batch 'DELETE FROM t WHERE ctid = ANY (ARRAY(SELECT ctid FROM t WHERE day < 180 AND items < 30 LIMIT 200))'
INSERT INTO tasks (task, most, steps, figure) VALUES
('poll after 6,000 jobs', 2, ARRAY[
    $$CREATE TABLE t AS SELECT false AS done, i AS due, (random() * 5)::int AS tries, repeat('m', 150)
      FROM generate_series(1, 50000) AS i$$,
    'CREATE INDEX t_idx ON t USING METHOD (done, due, tries)', 'VACUUM ANALYZE t',
    format('CALL repeatedly(1500, %L)', 'UPDATE t SET done = true WHERE ctid = ANY (ARRAY(SELECT ctid ' || :'poll' || '))')],
    format('pages_of(%L)', 'SELECT * ' || :'poll')),
('poll, jobs in no order', 2, ARRAY[
    $$CREATE TABLE t AS SELECT false AS done, (random() * 1e6)::int AS due, (random() * 5)::int AS tries, repeat('m', 150)
      FROM generate_series(1, 50000)$$,
    'CREATE INDEX t_idx ON t USING METHOD (done, due, tries)', 'VACUUM ANALYZE t',
    format('CALL repeatedly(1500, %L)', 'DELETE FROM t WHERE ctid = ANY (ARRAY(SELECT ctid ' || :'poll' || '))')],
    format('pages_of(%L)', 'SELECT * ' || :'poll')),
('100th batch of a purge', 2, ARRAY[
    $$CREATE TABLE t AS SELECT (random() * 300)::int AS day, (random() * 40)::int AS items
      FROM generate_series(1, 100000)$$,
    'CREATE INDEX t_idx ON t USING METHOD (day, items)', 'VACUUM ANALYZE t',
    format('CALL repeatedly(99, %L)', :'batch')],
    format('pages_of(%L)', :'batch')),
('growth under updates', 1.5, ARRAY[
    $$CREATE TABLE t AS SELECT i AS id, (random() * 3000)::int AS rating, (random() * 500)::int AS club, 0 AS logins
      FROM generate_series(1, 20000) AS i$$,
    'CREATE INDEX t_idx ON t USING METHOD (rating, club)', 'CREATE INDEX ON t (id, logins)', 'VACUUM ANALYZE t',
    $$SELECT set_config('busy.built', pg_relation_size('t_idx')::text, false)$$,
    $$CALL repeatedly(1000, 'UPDATE t SET logins = logins + 1 WHERE id BETWEEN $1 % 40 * 100 AND $1 % 40 * 100 + 99')$$],
    $$pg_relation_size('t_idx') / current_setting('busy.built')::float8$$);
INSERT INTO tasks (task, most, steps, figure)
SELECT format('count of %s new rows, %s', fresh, scan), 2, ARRAY[
    'CREATE TABLE t (tick int, banner int, referrer text)',
    format(clicks, 1, 100000), 'CREATE INDEX t_idx ON t USING METHOD (tick, banner)', 'VACUUM ANALYZE t',
    format(clicks, 100001, 100000 + fresh), format('SET ubtree.enable_aggregates = %s', scan = 'aggregate')],
    $$pages_of('SELECT count(*) FROM t WHERE tick > 100000 AND banner < 400')$$
FROM unnest('{3000, 200000}'::int[]) AS fresh, unnest('{index-only, aggregate}'::text[]) AS scan,
     (VALUES ($$INSERT INTO t SELECT i, random() * 500, repeat('u', 60) FROM generate_series(%s, %s) AS i$$)) AS v (clicks);

SET enable_seqscan = off;
SET enable_bitmapscan = off;
\o /dev/null
SELECT replace(step, 'METHOD', method)
FROM tasks, unnest('{btree,ubtree,bubtree}'::text[]) AS method,
     unnest('SELECT setseed(0.5)'::text || steps
            || format('INSERT INTO busy (task, method, figure) SELECT %L, %L, %s', task, method, figure)
            || '{DROP TABLE t, RESET ubtree.enable_aggregates}'::text[]) WITH ORDINALITY AS s (step, n)
ORDER BY place, method, n \gexec
\o
RESET ALL;

SELECT task, method, rounded(figure, 2) FROM busy ORDER BY place \crosstabview
SELECT target.*
FROM tasks JOIN busy AS ours USING (task) JOIN busy AS peer USING (task),
     target(format('%s: %s at most %sx a B-tree', task, ours.method, most), ours.figure / peer.figure, high => most)
WHERE peer.method = 'btree' AND ours.method <> 'btree'
ORDER BY ours.place;

DROP TABLE busy, tasks;
DROP ROUTINE pages_of, repeatedly;
