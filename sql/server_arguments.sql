-- Whatever an ordinary role passes to a function of the extension, it gets an answer or an error
-- that is not an internal one. The functions come from the catalog, so new ones are covered too.
\pset tuples_only on
\pset format unaligned
BEGIN;
CREATE ROLE regress_caller;
CREATE SCHEMA odd AUTHORIZATION regress_caller;
SET search_path = odd, public;
SET client_min_messages = error;
SET ROLE regress_caller;

CREATE DOMAIN whole AS int;
CREATE DOMAIN span AS int4range;
CREATE DOMAIN spans AS int4multirange;
CREATE DOMAIN wholes AS int[];
CREATE TYPE mood AS ENUM ('low', 'high');
CREATE TYPE words AS RANGE (subtype = text, multirange_type_name = many_words);
CREATE TYPE unsigned AS RANGE (subtype = int, subtype_opclass = oid_ops, multirange_type_name = many_unsigned);
CREATE TYPE nested AS RANGE (subtype = numrange, multirange_type_name = many_nested);
CREATE TYPE question AS (name text, other int4range);
CREATE TYPE halved AS (name text, other int4range);
ALTER TYPE halved DROP ATTRIBUTE other;
CREATE TYPE vanishing AS ENUM ('gone');
CREATE FUNCTION vanish(vanishing) RETURNS int LANGUAGE sql RETURN NULL::int;
CREATE FUNCTION vanish_wide(vanishing) RETURNS bigint LANGUAGE sql RETURN NULL::bigint;
CREATE CAST (vanishing AS int) WITH FUNCTION vanish AS IMPLICIT;
CREATE CAST (vanishing AS bigint) WITH FUNCTION vanish_wide AS IMPLICIT;

CREATE TABLE vpddb AS
SELECT i AS xcoord, i + 1 AS ycoord, i AS worth, timestamp '2026-01-01' AS compdatetime,
       int4multirange(int4range(i, i + 2)) AS parts
FROM generate_series(1, 20) AS i;
CREATE TABLE bare AS TABLE vpddb;
CREATE DOMAIN vehicle AS vpddb;
DO $$ BEGIN PERFORM ri_create_indexes('vpddb', 'xcoord', 'ycoord', 'worth'); END $$;
CREATE INDEX by_parts ON vpddb USING ubtree (parts);
CREATE INDEX by_number ON vpddb USING bubtree (xcoord);
CREATE INDEX by_btree ON vpddb (xcoord);
CREATE TABLE parted (LIKE vpddb) PARTITION BY RANGE (xcoord);
CREATE INDEX by_partition ON parted USING ubtree (parts);
CREATE TABLE streets AS SELECT 'Main' AS name, 1 AS first_number, 9 AS last_number, path '[(0,0),(9,9)]' AS line;
CREATE VIEW shown AS TABLE vpddb;
CREATE MATERIALIZED VIEW unfilled AS TABLE vpddb WITH NO DATA;
CREATE SEQUENCE counter;

-- The first value of each type is an ordinary one.
CREATE TABLE samples AS
SELECT type::regtype, n, format('%L::%s', value, type) AS value
FROM (VALUES
    ('boolean', ARRAY['true', 'false']),
    ('integer', ARRAY['1', '0', '-1', '2', '2147483647', '-2147483648']),
    ('bigint', ARRAY['1', '0', '-1', '9223372036854775807', '-9223372036854775808']),
    ('smallint', ARRAY['1', '-32768']), ('oid', ARRAY['1', '4294967295']), ('time', ARRAY['12:00', '24:00']),
    ('money', ARRAY['1', '-92233720368547758.08']), ('interval', ARRAY['1 day', '-178000000 years']),
    ('real', ARRAY['1', 'NaN', '-Infinity']),
    ('float8', ARRAY['1', '-0', 'NaN', 'Infinity', '-Infinity', '1.7e308', '-1.7e308', '5e-324']),
    ('numeric', ARRAY['1', '-1', '0.5', 'NaN', 'Infinity', '1e1000']),
    ('text', ARRAY['1', '', '%s%n"''', '1,1,2,2', 'zigzag', repeat('(', 5000)]),
    ('cstring', ARRAY['empty', '', '[(', '(NaN,1,infinity)', '[1,0]@(infinity,-infinity)']),
    ('name', ARRAY['xcoord', '', 'ctid', 'parts', 'compdatetime']),
    ('date', ARRAY['2026-01-01', 'infinity', '-infinity', '4714-11-24 BC', '5874897-12-31']),
    ('timestamp', ARRAY['2026-01-01', 'infinity', '-infinity', '4714-11-24 BC', '294276-12-31 23:59:59.999999']),
    ('timestamptz', ARRAY['2026-01-01', 'infinity', '-infinity', '4714-11-24 0:00+0 BC', '294276-12-31 23:59:59.999999+0']),
    ('point', ARRAY['(1,1)', '(NaN,1)', '(Infinity,-1.7e308)']),
    ('box', ARRAY['(0,0),(9,9)', '(1,1),(1,1)', '(NaN,0),(1,NaN)', '(-Infinity,-1.7e308),(Infinity,1.7e308)']),
    ('path', ARRAY['[(0,0),(9,9)]', '[(1,1)]', '((1,1))', '((NaN,0),(Infinity,1))']),
    ('polygon', ARRAY['(0,0),(9,0),(0,9)', '(1,1)', '(NaN,0),(Infinity,1)', '(-1.7e308,0),(1.7e308,1),(0,1.7e308)']),
    ('integer[]', ARRAY['{2,2}', '{}', '{NULL,2}', '{{2},{2}}', '[-5:-4]={63,63}', '{0,-1}', array_fill(1, '{17}')::text]),
    ('bigint[]', ARRAY['{1,1}', '{}', '{NULL,1}', '{{1},{1}}', '[7:8]={-1,9223372036854775807}', array_fill(1, '{17}')::text]),
    ('timestamptz[]', ARRAY['{2026-01-01}', '{}', '{NULL}', '{{2026-01-01}}', '{infinity}']),
    ('point[]', ARRAY['{"(1,1)"}', '{}', '{NULL}', '{{"(1,1)"}}', '{"(NaN,1)"}']),
    ('polygon[]', ARRAY['{"(0,0),(9,0),(0,9)"}', '{}', '{NULL}', '[0:0][3:4]={{NULL,"(1,1)"}}']),
    ('int4range', ARRAY['[1,5)', 'empty', '(,)', '[-2147483648,2147483647)']),
    ('int8range', ARRAY['[1,5)', 'empty', '(,)', '[-9223372036854775808,9223372036854775807)']),
    ('daterange', ARRAY['[2026-01-01,2026-01-09)', 'empty', '(,)', '[-infinity,infinity]', '[5874897-12-20,5874897-12-31)']),
    ('tsrange', ARRAY['[2026-01-01,2026-01-09)', 'empty', '(,)', '(-infinity,infinity)', '[294276-12-30,294276-12-31 23:59:59.999999]']),
    ('tstzrange', ARRAY['[2026-01-01,2026-01-09)', 'empty', '(,)', '(-infinity,infinity)', '(infinity,)', '(,-infinity)',
                        '[294276-12-30,294276-12-31 23:59:59.999999+0]', '[4714-11-24 0:00+0 BC,4714-11-28 BC]']),
    ('int4multirange', ARRAY['{[1,2)}', '{}', '{(,)}', '{[-2147483648,0),[2147483646,)}']),
    ('regclass', ARRAY['vpddb', 'bare', 'by_parts', 'by_number', 'by_btree', 'parted', 'by_partition', 'streets',
                       'shown', 'unfilled', 'counter', 'question', 'pg_authid', 'pg_class_oid_index', '0', '4000000000']),
    ('moving_value', ARRAY['(1,1,2026-01-01)', '(1.7e308,-1.7e308,4714-11-24 0:00+0 BC)', '(0,5e-324,294276-12-31 0:00+0)']),
    ('moving_value_query', ARRAY['[0,9]@[2026-01-01,2026-01-02]', 'empty', '[-Infinity,Infinity]@(-infinity,infinity)']),
    ('trajectory', ARRAY['[(0,0)@2026-01-01, (9,9)@2026-01-02]', '[(1,1)@2026-01-01]',
                         '[(-1.7e308,1.7e308)@4714-11-24 0:00+0 BC, (1.7e308,-1.7e308)@294276-12-31 0:00+0]']),
    ('trajectory[]', ARRAY['{"[(0,0)@2026-01-01, (9,9)@2026-01-02]"}', '{}', '[0:0][3:4]={{NULL,"[(1,1)@2026-01-01]"}}']),
    ('ubtree_legs', ARRAY['{"[(0,0)@2026-01-01, (9,9)@2026-01-02]"}', '{}', '[0:0][3:4]={{NULL,"[(1,1)@2026-01-01]"}}']),
    ('ubtree_legs_query', ARRAY['[0,9],[0,9]@[2026-01-01,2026-01-02]', 'empty']),
    ('trajectory_query', ARRAY['[0,9],[0,9]@[2026-01-01,2026-01-02]', 'empty', '[-Infinity,Infinity],[0,0]@(-infinity,infinity)']),
    ('whole', ARRAY['1']), ('wholes', ARRAY['{1,2}']), ('span', ARRAY['[1,5)']), ('spans', ARRAY['{[1,5)}']),
    ('mood', ARRAY['low']), ('vanishing', ARRAY['gone']), ('void', ARRAY['']), ('int2vector', ARRAY['1 2']),
    ('words', ARRAY['[a,b)']), ('many_words', ARRAY['{(,a),[b,c]}']),
    ('unsigned', ARRAY['[1,-1)']), ('many_unsigned', ARRAY['{[1,-1)}']),
    ('nested', ARRAY['["[1,2)",)']), ('many_nested', ARRAY['{["[1,2)",)}']),
    ('question', ARRAY['(before,"[7,9)")', '(,)']), ('halved', ARRAY['(before)']),
    ('vpddb', ARRAY['(,,,,)']), ('vehicle', ARRAY['(,,,,)']), ('shown', ARRAY['(,,,,)']), ('pg_authid', ARRAY[NULL])
) AS types (type, texts), unnest(texts) WITH ORDINALITY AS t (value, n);

-- For "any" and the polymorphic types. The input functions return values of no definite type.
CREATE TABLE misfits AS
SELECT value FROM samples WHERE n <= 2
UNION SELECT unnest(ARRAY[
    'NULL', $$'1'$$, 'ROW()', 'ROW(1, 2)', $$ROW('before', 1)$$, 'ARRAY[ROW(1)]',
    $$ROW('before'::text, numrange(1, 2))$$, $$array_in('{a}', 'text'::regtype, -1)$$,
    $$range_in('[a,b)', 'words'::regtype, -1)$$, $$multirange_in('{[a,b)}', 'many_words'::regtype, -1)$$]);

-- Where the first value of its type does not suit a parameter, by "function.parameter.type".
CREATE TABLE usual (rank serial, pattern text, value text);
INSERT INTO usual (pattern, value) VALUES
    ('\.curve\.', $$'z'$$), ('\.every\.', $$'weekdays 9:00-17:00'$$), ('\.zone\.', $$'UTC'$$),
    ('^esql.*\.query\.', $$'SELECT * FROM vpddb'$$), ('\.streets\.', $$'streets'$$),
    ('\.relation\.text', $$'before'$$), ('\.scheme\.', $$'plain'$$), ('\.high\.double', '9'),
    ('^ri_create_indexes\.relation', $$'bare'$$), ('\.index\.', $$'by_parts'$$),
    ('^ubtree_key\..*any', $$'{}'::int4multirange$$), ('\.row_type\.', 'NULL::vpddb'),
    ('^ri_search\..*(date|timestamp)', 'NULL::%s'),
    ('^moving_value_in\.', $$'(1,1,2026-01-01)'$$), ('^trajectory_in\.', $$'[(1,1)@2026-01-01]'$$),
    ('anyrange$', 'int4range(1, 5)'), ('anymultirange$', $$'{[1,5)}'::int4multirange$$),
    ('record$', $$ROW('before'::text, int4range(7, 9))$$), ('\."?any[a-z"]*$', '1');

CREATE VIEW functions AS
SELECT p.* FROM pg_proc AS p JOIN pg_depend AS d ON (classid, objid, deptype) = (p.tableoid, p.oid, 'e')
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'ubtree')
  AND prolang <> (SELECT oid FROM pg_language WHERE lanname = 'internal');  -- the server's own code

CREATE TABLE parameters AS
SELECT f.oid AS function, place::int, type::regtype, coalesce(
           (SELECT format(value, type::regtype) FROM usual
            WHERE format('%s.%s.%s', proname, proargnames[place], type::regtype) ~ pattern ORDER BY rank LIMIT 1),
           (SELECT value FROM samples AS s WHERE s.type = a.type AND n = 1), 'NULL') AS usual,
       'NULL'::text || CASE WHEN typtype = 'p' AND typname !~ 'cstring|internal' THEN ARRAY(TABLE misfits ORDER BY 1)
                            ELSE ARRAY(SELECT value FROM samples AS s WHERE s.type = a.type ORDER BY n) END AS others
FROM functions AS f, unnest(proargtypes) WITH ORDINALITY AS a (type, place), pg_type AS t
WHERE t.oid = type;

-- Types that need samples.
SELECT DISTINCT type FROM parameters WHERE cardinality(others) = 1 AND type NOT IN ('internal', 'oid');

-- The usual call, with one argument changed at a time, and then with all of them.
CREATE TABLE calls AS
SELECT p.function, array_agg(CASE WHEN p.place = changed.place THEN other ELSE p.usual END ORDER BY p.place) AS arguments
FROM parameters AS p JOIN parameters AS changed USING (function), unnest(changed.usual || changed.others) WITH ORDINALITY AS o (other, n)
GROUP BY p.function, changed.place, n
UNION
SELECT function, array_agg(others[1 + dice(throw, place, cardinality(others))] ORDER BY place)
FROM parameters, generate_series(1, 30) AS throw GROUP BY function, throw;

-- Undoes what the statement did.
CREATE FUNCTION outcome(statement text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE statement;
    RAISE SQLSTATE 'UB000';
EXCEPTION
    WHEN SQLSTATE 'UB000' THEN RETURN 'answer';
    WHEN OTHERS THEN RETURN SQLSTATE || ': ' || SQLERRM;
END
$$;

-- A user can put a function behind an operator or an aggregate, as far as its signature allows.
CREATE FUNCTION latest(anyelement, anyelement) RETURNS anyelement LANGUAGE sql AS 'SELECT $2';
CREATE TABLE outcomes AS
SELECT function, way, statement, outcome(statement)
FROM calls JOIN functions AS f ON f.oid = function, array_to_string(arguments, ', ') AS list, LATERAL (VALUES
    ('call', format('SELECT %I(%s%s)', proname, CASE WHEN provariadic = 'bigint'::regtype THEN 'VARIADIC ' END, list)),
    ('variadic', CASE WHEN provariadic <> 0 THEN
        format('SELECT %I(%s)', proname, array_to_string(arguments[:pronargs - 1] || ('VARIADIC ' || arguments[pronargs]), ', ')) END),
    ('operator', CASE WHEN pronargs <= 2 AND oidvectortypes(proargtypes) ~ 'any|regclass|range' THEN
        format('CREATE OPERATOR #!# (FUNCTION = %I, %s RIGHTARG = %s); SELECT %s #!# %s', proname,
               CASE pronargs WHEN 2 THEN format('LEFTARG = %s,', proargtypes[0]::regtype) END,
               proargtypes[pronargs - 1]::regtype, arguments[pronargs - 1], arguments[pronargs]) END),
    ('aggregate', CASE WHEN pronargs = 1 AND oidvectortypes(proargtypes) ~ 'any|regclass|range' THEN
        format('CREATE AGGREGATE finally(anyelement) (SFUNC = latest, STYPE = anyelement, FINALFUNC = %I); '
               'SELECT finally(%s)', proname, list) END)
) AS ways (way, statement)
WHERE statement IS NOT NULL;

SELECT way, count(*) FILTER (WHERE outcome = 'answer') > 0 FROM outcomes GROUP BY way ORDER BY way;

-- Internal errors.
SELECT left(statement, 200), outcome FROM outcomes WHERE outcome ~ '^XX' ORDER BY 1;

-- Functions that no call has reached: they need a line in `usual`.
SELECT oid::regprocedure FROM functions
WHERE 'internal'::regtype <> ALL (proargtypes)
  AND oid NOT IN (SELECT function FROM outcomes WHERE outcome = 'answer');

-- Each estimator behind operators that it was not made for. Older releases of the server let any
-- role attach it.
RESET ROLE;
CREATE FUNCTION unary(anyelement) RETURNS boolean LANGUAGE plpgsql AS 'BEGIN RETURN true; END';
CREATE FUNCTION dyadic(anyelement, anycompatible) RETURNS boolean LANGUAGE plpgsql AS 'BEGIN RETURN true; END';
ANALYZE vpddb;
SELECT count(DISTINCT proname) >= 3, array_agg(DISTINCT proname || ' ' || outcome) FILTER (WHERE outcome <> 'answer')
FROM functions,
     unnest(ARRAY['#!# xcoord', $$xcoord #!# ROW('before'::text, 1)$$, $$xcoord #!# E'\001'::text$$,
                  $$E'\001'::text #!# xcoord$$, $$parts #!# ROW('during'::text, '{}'::int4multirange)$$]) AS condition,
     outcome(format('CREATE OPERATOR #!# (FUNCTION = unary, RIGHTARG = anyelement, RESTRICT = %1$I);
                     CREATE OPERATOR #!# (FUNCTION = dyadic, LEFTARG = anyelement, RIGHTARG = anycompatible, RESTRICT = %1$I);
                     SELECT FROM vpddb WHERE %2$s', proname, condition))
WHERE oidvectortypes(proargtypes) = 'internal, oid, internal, integer';
ROLLBACK;
