-- ESQL on every type of column, and under other settings, schemas, rights and encodings.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
SET DateStyle = ISO;
SET TimeZone = 'America/Vancouver';

CREATE DOMAIN moment AS timestamp;
CREATE DOMAIN meters AS int;
CREATE TABLE base AS
SELECT i AS id, dice(i, 1, 41) - 20 AS x, dice(i, 2, 41) - 20 AS y,
       timestamp '1991-03-25' + dice(i, 3, 28 * 24) * interval '1 hour' AS at
FROM generate_series(1, 4000) AS i;

-- The circle has rows on its rim, and the clocks go forward within the period.
CREATE FUNCTION on_types(coordinate text, moment text) RETURNS SETOF int LANGUAGE plpgsql AS $$
DECLARE
    pair text[];
    translated text;
BEGIN
    EXECUTE format('CREATE TABLE typed AS SELECT id, x::%1$s, y::%1$s, at::%2$s FROM base',
                   coordinate, moment);
    EXECUTE format('CREATE INDEX ON typed USING %s (x, y, at)', method());
    ANALYZE typed;
    FOREACH pair SLICE 1 IN ARRAY ARRAY[
        ['WHERE CENTER = (-2, 3) RADIUS = 13 WHEN STARTING "1991-03-31 01:00" FOR 2 WEEKS
          EVERY Sat "22:00" - Mon "0:00"',
         $q$(x + 2) ^ 2 + (y - 3) ^ 2 <= 169 AND at BETWEEN timestamp '1991-03-31 01:00'
            AND timestamp '1991-04-14 01:00' AND (to_char(at, 'ID HH24') >= '6 22'
                                                  OR to_char(at, 'ID HH24') = '1 00')$q$,
         'x >= x <= y >= y <= at >= at <= at <@ '],
        ['WHERE SQUARE = (-10.5, -3.25, 7.5, 12) WHEN EVERY Thurs - Fri',
         'x BETWEEN -10 AND 7 AND y BETWEEN -3 AND 12 AND extract(isodow FROM at) IN (4, 5)',
         'x >= x <= y >= y <= at <@ ']]
    LOOP
        translated := esql('SELECT id FROM typed ' || pair[1], 'x', 'y', 'at');
        IF rows_by(translated, '{seq}', '') <> rows_by('SELECT id FROM typed WHERE ' || pair[2], '{seq}', '')
        THEN
            RAISE E'other rows than in plain SQL:\n%', translated;
        END IF;
        RETURN NEXT checked(translated, '(?n)Index Cond: ' || regexp_replace(pair[3], '(\w+) (\S+) ',
                                                   '.*\\(\1(\\)::[a-z ]+)? \2 ', 'g'));
    END LOOP;
    DROP TABLE typed;
END
$$;
SELECT coordinate, moment, ARRAY(SELECT on_types(coordinate, moment))
FROM (VALUES ('int2', 'timestamp'), ('int8', 'timestamptz'), ('float4', 'date'),
             ('float8', 'timestamptz'), ('numeric', 'date'), ('meters', 'moment'))
     AS types (coordinate, moment);

-- Far from the origin nothing overflows or is rounded away.
CREATE TABLE far (xcoord bigint, ycoord real, compdatetime timestamptz);
INSERT INTO far VALUES (9223372036854775807, 5455223), (9223372036854775806, 5455223);
SELECT esql_run('SELECT xcoord FROM far WHERE CENTER = (9223372036854775810, 5455227) RADIUS = 5');

-- The SQL follows the table, which at first has no finite time, and means the same in any session.
SET DateStyle = 'SQL, DMY';
SELECT esql('SELECT COUNT(*) FROM far WHEN STARTING "02/03/1991" EVERY "9:00" - "10:00"') AS saved \gset
\echo :saved
SET DateStyle = 'ISO, MDY';
SET TimeZone = 'Asia/Tokyo';
:saved;
INSERT INTO far (compdatetime) VALUES ('1991-03-02 10:00-08'), ('1991-07-01 09:00-07'),
    ('1991-02-20 09:30-08'), ('1991-07-01 10:00:00.000001-07'), ('infinity');
:saved;

-- Names and strings stay what they are.
CREATE TABLE "Odd ""table" ("order" text, result int, "X; --" int);
INSERT INTO "Odd ""table" VALUES ($$'); DROP TABLE base; --\$$, 1, 2), ('other', 3, 2);
\set query 'SELECT Order, result FROM "Odd ""table" WHERE SQUARE = (2, 0, 2, 9) ORDER = "''); DROP TABLE base; --\\"'
SELECT esql(:'query', 'X; --', 'result');
SELECT esql_run(:'query', 'X; --', 'result');
SET standard_conforming_strings = off;
SELECT esql_run(:'query', 'X; --', 'result');
RESET standard_conforming_strings;

-- In a schema that is not on the search path
BEGIN;
CREATE SCHEMA "Else where";
ALTER EXTENSION ubtree SET SCHEMA "Else where";
SET LOCAL search_path = '';
SELECT "Else where".esql_run('SELECT COUNT(id) FROM public.base WHEN EVERY sat', at => 'at'), count(*)
FROM public.base WHERE extract(isodow FROM at) = 6;
ROLLBACK;

-- esql_run cannot write, even through a view, and leaves the transaction able to.
CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM base RETURNING 1';
CREATE VIEW trap AS SELECT wipe();
BEGIN;
SELECT error_of($$SELECT esql_run('SELECT * FROM trap')$$);
SELECT esql_run('SELECT COUNT(*) FROM base');
DELETE FROM base WHERE id > 100;
COMMIT;

-- It has the caller's rights.
CREATE ROLE regress_esql_reader;
GRANT SELECT ON base TO regress_esql_reader;
ALTER TABLE base ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_ten ON base USING (id <= 10);
CREATE TABLE streets (name text, first_number int, last_number int, line path);
SET ROLE regress_esql_reader;
SELECT esql_run('SELECT COUNT(*) FROM base');
SELECT error_of($$SELECT esql_run('SELECT * FROM far')$$);
SELECT error_of($$SELECT esql('SELECT id FROM base WHERE STREET A RANGE 1 - 2 DISTANCE 3', 'x', 'y',
                              streets => 'streets')$$);
RESET ROLE;

DROP VIEW trap;
DROP TABLE base, far, "Odd ""table", streets;
DROP FUNCTION on_types, wipe;
DROP DOMAIN moment, meters;
DROP ROLE regress_esql_reader;

-- In a database that is not UTF-8, with a no-break space, an en dash and typographic quotes
CREATE DATABASE regress_esql_1252 ENCODING 'WIN1252' LOCALE 'C' TEMPLATE template0;
\set home :DBNAME
\connect regress_esql_1252
SET client_encoding = 'UTF8';
CREATE EXTENSION ubtree;
SELECT esql(E'SELECT\xa0a FROM t WHERE a = \x93caf\xe9\x94 OR a > \x961');
SELECT esql(E'SELECT caf\xe9 \xe9t\xe9');
\connect :home
DROP DATABASE regress_esql_1252;
