-- The tables of one access method, and what the clients of Workload.pm do to them.
--
-- Events are a window that slides along `at`. So the index keeps outgrowing its map, its old pages
-- are emptied, merged and reused, and its old generations are retired. Wide entries make small
-- leaves, so that a few thousand rows see many splits.
CREATE SCHEMA METHOD;
SET search_path = METHOD, public;

CREATE FUNCTION noise() RETURNS bigint LANGUAGE sql RETURN (random() * 9e18)::bigint;
CREATE SEQUENCE clock;
CREATE TABLE events (
    at bigint DEFAULT nextval('clock'),
    a int DEFAULT noise() % 1000,
    p point DEFAULT point(random(), random()),
    r int4multirange DEFAULT int4multirange(int4range((noise() % 400)::int, 400),
                                            int4range(600, (601 + noise() % 400)::int)),
    unindexed int DEFAULT 0);
DO $$
BEGIN
    FOR i IN 1..20 LOOP
        EXECUTE format('ALTER TABLE events ADD w%s bigint DEFAULT noise()', i);
    END LOOP;
END
$$;

-- The first map is learned from a short time, and so is soon outgrown.
INSERT INTO events SELECT i / 100 FROM generate_series(1, 1000) AS i;
CREATE INDEX events_idx ON events USING METHOD (at, a, p)
INCLUDE (w1, w2, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12, w13, w14, w15, w16, w17, w18, w19, w20);
CREATE INDEX parts_idx ON events USING METHOD (r);
CREATE TABLE first_pages AS SELECT page FROM ubtree_regions('events_idx');

CREATE UNLOGGED TABLE unlogged (a int, b int);
CREATE INDEX unlogged_idx ON unlogged USING METHOD (a, b);
CREATE TABLE reloaded (a int, b int);
CREATE INDEX reloaded_idx ON reloaded USING METHOD (a, b);

-- Never vacuumed: only scans and inserts remove its entries. A job is polled, and then put off or done.
CREATE SEQUENCE versions;
CREATE TABLE jobs (due int DEFAULT noise() % 500, kind int DEFAULT noise() % 5,
                   version bigint DEFAULT nextval('versions'), w bigint DEFAULT noise());
CREATE INDEX jobs_idx ON jobs USING METHOD (due, kind) INCLUDE (version, w);
INSERT INTO jobs SELECT FROM generate_series(1, 1500);

CREATE PROCEDURE work(n int) LANGUAGE sql SET search_path FROM CURRENT
SET enable_seqscan = off SET enable_sort = off AS $$
    UPDATE jobs SET due = due + n, version = DEFAULT
    WHERE ctid = ANY (ARRAY(SELECT ctid FROM jobs WHERE kind < 4 ORDER BY due LIMIT 1 + n % 60 FOR UPDATE SKIP LOCKED));
    UPDATE jobs SET version = DEFAULT
    WHERE ctid = ANY (ARRAY(SELECT ctid FROM jobs WHERE version % 5 = n % 5 LIMIT 100 FOR UPDATE SKIP LOCKED));
$$;

-- True once the first generation has been merged away and retired, and its pages serve others,
-- and jobs have lost entries.
CREATE VIEW turned_over AS
SELECT min(generation) > 1 AND count(first_pages.page) > 10
       AND (SELECT entries < last_value - 500 FROM ubtree_stats('jobs_idx'), versions)
FROM ubtree_regions('events_idx') LEFT JOIN first_pages USING (page);

-- Each of the following compares scans of the index with a sequential one. The caller provides the
-- snapshot. A scan dawdles now and then, so that writers overtake it.
CREATE FUNCTION dawdle(at bigint) RETURNS boolean LANGUAGE sql PARALLEL SAFE
RETURN at % 400 <> 0 OR pg_sleep(0.002) IS NOT NULL;

CREATE FUNCTION compare_box(low int) RETURNS int LANGUAGE sql SET search_path FROM CURRENT
RETURN checked(format('SELECT at FROM events WHERE a BETWEEN %s AND %1$s + 500 AND dawdle(at)', low));

CREATE FUNCTION compare_parts(low int) RETURNS int LANGUAGE sql SET search_path FROM CURRENT
SET work_mem = '64kB'
RETURN checked(format('SELECT at FROM events WHERE r && int4range(%s, 700) AND dawdle(at)', low));

-- The first only counts. The second dawdles, and has more groups than fit.
CREATE FUNCTION compare_aggregate(low int) RETURNS int LANGUAGE sql SET search_path FROM CURRENT
SET work_mem = '64kB' SET cpu_index_tuple_cost = 1000
RETURN checked_aggregate(format('SELECT count(*) FROM events WHERE a > %s', low))
     + checked_aggregate(format(
           'SELECT a / 2, count(*), sum(w1), max(at) FROM events WHERE a > %s AND dawdle(at) GROUP BY 1', low));

-- No job is ever lost or doubled.
CREATE FUNCTION compare_jobs(low int) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM checked(format('SELECT count(*), sum(version) FROM jobs WHERE due > %s', low));
    IF checked('SELECT version FROM jobs WHERE due >= 0') <> 1500 THEN
        RAISE 'the number of jobs has changed';
    END IF;
END
$$;

-- With so little memory, the first spills.
CREATE FUNCTION compare_order(low int) RETURNS int LANGUAGE sql SET search_path FROM CURRENT
SET work_mem = '64kB'
RETURN checked_order(CASE low % 3
    WHEN 0 THEN 'SELECT a FROM events WHERE dawdle(at) ORDER BY a'
    WHEN 1 THEN format('SELECT at FROM events WHERE a > %s AND dawdle(at) ORDER BY at DESC LIMIT 500', low)
    ELSE format('SELECT p <-> point(%s, 0.5) FROM events WHERE dawdle(at) ORDER BY 1 LIMIT 500', low / 500.0) END);

-- Worth sharing among workers, however few rows the planner expects.
CREATE FUNCTION toil(at bigint) RETURNS boolean LANGUAGE plpgsql PARALLEL SAFE COST 1000000
AS 'BEGIN RETURN METHOD.dawdle(at); END';

CREATE FUNCTION compare_parallel(low int) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT
SET parallel_setup_cost = 0 SET parallel_tuple_cost = 0 SET min_parallel_index_scan_size = 0
SET min_parallel_table_scan_size = 0 SET parallel_leader_participation = off AS $$
DECLARE
    query CONSTANT text := format(
        'SELECT count(*), sum(hashint8(at)) FROM events WHERE a > %s AND toil(at)', low);
BEGIN
    IF rows_by(query, '{index,indexonly}', 'Parallel Index') <> rows_by(query, '{seq}', 'Seq Scan') THEN
        RAISE '% has another result in parallel', query;
    END IF;
END
$$;
