-- ESQL does not write, has the caller's rights, and takes nothing but tables from the search path.
\pset tuples_only on
\pset format unaligned
SET TimeZone = 'UTC';

CREATE DOMAIN stamp AS timestamptz;
CREATE TABLE vpddb AS
SELECT i AS id, (i % 50)::real AS xcoord, i / 50 AS ycoord, ('kind ' || i % 3)::varchar AS kind,
       (timestamptz '2024-01-01' + i * interval '1 hour')::stamp AS compdatetime
FROM generate_series(1, 2500) AS i;
CREATE INDEX ON vpddb USING ubtree (xcoord, ycoord, compdatetime);
ANALYZE vpddb;
CREATE TABLE streets AS SELECT 'Elm St'::varchar AS name, 1 AS first_number, 9 AS last_number, path '[(0,0),(9,0)]' AS line;

-- Each of these is tried in a view of streets and in a view that is queried.
CREATE TABLE visits (who name);
CREATE TEMPORARY TABLE notes (who name);
CREATE SEQUENCE tickets;
CREATE FUNCTION visit() RETURNS int LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE current_setting('tests.statement');
    RETURN 1;
END
$$;
CREATE VIEW roads AS SELECT name, visit() AS first_number, last_number, line FROM streets;
BEGIN;
SELECT left(error_of($$SELECT esql('SELECT * WHERE STREET Elm St RANGE 1 - 9 DISTANCE 1', streets => 'roads')$$), 5),
       left(error_of($$SELECT esql_run('SELECT * FROM roads')$$), 5), statement
FROM unnest(ARRAY[
    'INSERT INTO visits VALUES (user)', 'INSERT INTO notes VALUES (user)', 'SELECT nextval(''tickets'')',
    'CREATE TABLE made ()', 'SELECT lo_create(0)', 'SELECT FROM streets FOR UPDATE',
    'SELECT esql_run(''SELECT * FROM streets''); INSERT INTO visits VALUES (user)',
    'SELECT error_of(''SELECT esql(''''?'''')''); INSERT INTO visits VALUES (user)',
    'SELECT 1 / 0', 'SELECT esql_run(''SELECT * FROM streets'')']) AS statement,
    set_config('tests.statement', statement, true);
SELECT count(*), (SELECT count(*) FROM notes), nextval('tickets'),
       (SELECT count(*) FROM pg_largeobject_metadata) FROM visits;
-- The statement around it may write, and a read-only transaction stays so.
INSERT INTO visits SELECT esql_run(format('SELECT id WHERE id = %s', i)) ->> 'id' FROM generate_series(1, 3) AS i RETURNING who;
SET TRANSACTION READ ONLY;
SELECT esql_run('SELECT COUNT(*) FROM visits'), error_of($$SELECT esql('?')$$) IS NOT NULL;
SHOW transaction_read_only;
ROLLBACK;
\set VERBOSITY sqlstate
SELECT esql_run('SELECT nothing FROM streets');
SHOW transaction_read_only;

-- Rights on the tables
CREATE ROLE regress_esql_other;
SET ROLE regress_esql_other;
SELECT error_of(format('SELECT %s(%L, streets => ''streets'')', function, query))
FROM unnest('{esql,esql_run}'::text[]) AS function, unnest(ARRAY['SELECT a FROM t', '?', NULL]) AS query;
SELECT error_of($$SELECT esql('SELECT id WHEN EVERY sat')$$);
RESET ROLE;
GRANT SELECT (id, compdatetime) ON vpddb TO regress_esql_other;
SET ROLE regress_esql_other;
SELECT esql_run('SELECT COUNT(id) WHEN EVERY sat');
SELECT error_of($$SELECT esql_run('SELECT kind')$$);
RESET ROLE;

-- A plan shows times from the statistics only to those who may see all rows.
BEGIN;
SET LOCAL enable_seqscan = off;
SET ROLE regress_esql_other;
SELECT plan_of(esql('SELECT id WHEN EVERY sat')) ~ '2024';
RESET ROLE;
ALTER TABLE vpddb ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_ten ON vpddb USING (id <= 10);
SET ROLE regress_esql_other;
SELECT plan_of(esql('SELECT id WHEN EVERY sat')) ~ '2024';
ROLLBACK;

-- The same answers by the index, whatever is on the search path, and under the catalog of 1.0 too
CREATE FUNCTION answers() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    home CONSTANT regnamespace := extnamespace FROM pg_extension WHERE extname = 'ubtree';
    path CONSTANT text := current_setting('search_path');
    query text;
    translated text;
    answer text;
BEGIN
    FOREACH query IN ARRAY ARRAY[
        'SQUARE = (1, 1, 20.5, 30) kind = "kind 1" OR id != 7 AND id < ycoord WHEN EVERY sat',
        'CENTER = (20, 20) RADIUS = 13 WHEN STARTING 2024-02-01 FOR 2 WEEKS EVERY 9am-5pm',
        'STREET elm st RANGE 1 - 9 DISTANCE 5']
    LOOP
        query := 'SELECT COUNT(*), SUM(id), MAX(kind) WHERE ' || query;
        EXECUTE format('SET search_path = traps, pg_catalog, public;
                        SELECT %s.esql(%L, streets => ''streets'')', home, query) INTO translated;
        EXECUTE pg_catalog.format('SELECT %s.esql_run(%L, streets => ''streets'')', home, query) INTO answer;
        PERFORM public.checked_plan(translated);
        PERFORM pg_catalog.set_config('search_path', path, false);
        RETURN NEXT answer;
    END LOOP;
END
$$;
CREATE FUNCTION checked_plan(query text) RETURNS void LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    plan text;
BEGIN
    EXECUTE pg_catalog.concat('EXPLAIN (FORMAT YAML) ', query) INTO plan;
    ASSERT pg_catalog.textregexeq(plan, '(?n)Index Cond: .*xcoord.*xcoord.*ycoord.*ycoord'), plan;
END
$$;
CREATE SCHEMA traps AUTHORIZATION regress_esql_other;
SELECT answers();

SET ROLE regress_esql_other;
DO $$
DECLARE
    trap CONSTANT text := 'CREATE FUNCTION traps.%I(%s) RETURNS boolean LANGUAGE plpgsql AS ''BEGIN RAISE $e$trapped$e$; END''';
    types text[];
    name text;
BEGIN
    FOREACH types SLICE 1 IN ARRAY '{{real,real},{int,int},{varchar,varchar},{text,text},{numeric,int},{numeric,numeric},
        {float8,float8},{float8,numeric},{point,point},{point,path},{stamp,timestamptz},{timestamptz,tstzmultirange},
        {real,int},{float8,int}}'::text[] LOOP
        EXECUTE format(trap, 'point', array_to_string(types, ','));
        FOREACH name IN ARRAY '{=,<>,<,<=,>=,+,-,*,<->,<@}'::text[] LOOP
            EXECUTE format('CREATE OPERATOR traps.%s (FUNCTION = traps.point, LEFTARG = %s, RIGHTARG = %s)', name, types[1], types[2]);
        END LOOP;
    END LOOP;
    FOREACH types SLICE 1 IN ARRAY ARRAY[['count', ''], ['sum', 'int'], ['max', 'varchar'], ['lower', 'varchar'],
        ['isfinite', 'timestamptz'], ['tstzrange', 'timestamptz, timestamptz, text'], ['trap', 'vpddb']] LOOP
        EXECUTE format(trap, types[1], types[2]);
    END LOOP;
    FOREACH name IN ARRAY '{float4,float8,numeric,text,path,timestamptz}'::text[] LOOP
        EXECUTE format('CREATE TYPE traps.%I AS ENUM ()', name);
    END LOOP;
END
$$;
RESET ROLE;
SELECT answers();
SET search_path = traps, public;
SELECT error_of($$SELECT esql_run('SELECT vpddb.trap')$$);
RESET search_path;

BEGIN;
SET LOCAL client_min_messages = warning;
DROP EXTENSION ubtree CASCADE;
CREATE SCHEMA away;
CREATE EXTENSION ubtree VERSION '1.0' SCHEMA away;
CREATE FUNCTION away.esql_during_support(internal) RETURNS internal LANGUAGE internal AS 'textlike_support';
CREATE INDEX ON vpddb USING ubtree (xcoord, ycoord, compdatetime);
INSERT INTO vpddb (id, compdatetime) VALUES (-1, '9999-12-25'), (-2, 'infinity'), (-3, '0001-01-06');
SELECT answers();
SELECT away.esql_run('SELECT id WHERE id < 0 WHEN EVERY sat');
DROP FUNCTION away.esql_during_support;
ALTER EXTENSION ubtree UPDATE;
SELECT answers();
ROLLBACK;

-- A type of an extension keeps its own operators and aggregates, on the search path or off it.
BEGIN;
CREATE SCHEMA away;
CREATE EXTENSION citext SCHEMA away;
CREATE TABLE words AS SELECT unnest('{apple,Apple,Zebra}'::away.citext[]) AS word;
SELECT esql_run('SELECT COUNT(*) FROM words WHERE word = APPLE'), esql_run('SELECT MAX(word) FROM words');
ROLLBACK;

SET client_min_messages = warning;
DROP SCHEMA traps CASCADE;
DROP VIEW roads;
DROP TABLE vpddb, streets, visits;
DROP SEQUENCE tickets;
DROP DOMAIN stamp;
DROP FUNCTION visit, answers, checked_plan;
DROP ROLE regress_esql_other;
