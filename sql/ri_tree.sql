-- The Relational Interval Tree. Forks are stored in indexes, so those here must never change.
\pset format unaligned
SET datestyle = iso;
SET timezone = 'UTC';
CREATE SCHEMA ri;
SET search_path = ri, public;

SELECT ri_fork(1, 5), ri_fork(2, 9), ri_fork(8, 17), ri_fork(14, 19), ri_fork(21, 26);
SELECT ri_fork(-3, 4), ri_fork(-26, -21), ri_fork(7, 7), ri_fork(NULL, -5), ri_fork(NULL, 5),
       ri_fork(5, NULL), ri_fork(1, 9223372036854775807);
SELECT ri_fork(date '2000-01-02', date '2000-01-06'), ri_fork(date '2020-01-01', 'infinity'),
       ri_fork(timestamp '2020-01-01', '2020-01-02'), ri_fork(timestamptz '2020-01-01', '2020-01-02'),
       ri_fork(timestamp '-infinity', '1999-01-01');
SELECT ri_fork(int4range(1, 8)), ri_fork(int8range(1, 8, '[]')), ri_fork(int4range(1, NULL)),
       ri_fork('empty'::int4range), ri_fork(daterange('2000-01-02', '2000-01-09')),
       ri_fork(tsrange('2000-01-01', '2000-01-02', '()')), ri_fork(tstzrange('2020-01-01', 'infinity'));
SELECT ri_lower(int4range(1, 8)), ri_upper(int4range(1, 8)), ri_lower(date '2000-01-03'),
       ri_lower(NULL::date), ri_upper(NULL::int), ri_upper(date 'infinity'), ri_upper(NULL::tsrange);
SELECT ri_left_nodes(11, 1), ri_right_nodes(13, 31), ri_left_nodes(11), ri_left_nodes(0),
       ri_left_nodes(-11, -40), ri_right_nodes(-11), cardinality(ri_right_nodes(13));

-- Counts the rows that ri_search finds. Raises an error unless they are just those that meet the
-- condition, and were found without a sequential scan.
CREATE FUNCTION searched(relation regclass, arguments text, condition text) RETURNS int
LANGUAGE plpgsql AS $$
DECLARE
    rows_of CONSTANT text := 'SELECT ARRAY(SELECT t::text COLLATE "C" FROM %s AS t WHERE %s ORDER BY 1)';
    tables CONSTANT regclass[] := ARRAY(SELECT relid FROM pg_partition_tree(relation)) || relation;
    scans CONSTANT numeric := sum(pg_stat_get_xact_numscans(t)) FROM unnest(tables) AS t;
    found text[];
    expected text[];
BEGIN
    EXECUTE format(rows_of, format('ri_search(NULL::%s, %s)', relation, arguments), 'true') INTO found;
    IF scans <> sum(pg_stat_get_xact_numscans(t)) FROM unnest(tables) AS t THEN
        RAISE 'ri_search(%) scanned the table', arguments;
    END IF;
    EXECUTE format(rows_of, relation, condition) INTO expected;
    IF found <> expected THEN
        RAISE 'ri_search(%) has % rows, not %', arguments, cardinality(found), cardinality(expected);
    END IF;
    RETURN cardinality(found);
END
$$;

CREATE VIEW definitions AS
SELECT indrelid::regclass AS relation, substring(pg_get_indexdef(indexrelid) FROM 'btree (.*)')
FROM pg_index ORDER BY indexrelid;

-- Every scheme, on intervals of all lengths around zero, with missing bounds and values
CREATE TABLE spans AS
SELECT i AS id, CASE WHEN i % 97 > 0 THEN l END AS l,
       CASE WHEN i % 41 > 0 THEN l + dice(i, 2, 1 << dice(i, 3, 12)) END AS u,
       CASE WHEN i % 23 > 0 THEN dice(i, 4, 40) - 10 END AS v
FROM generate_series(1, 3000) AS i, LATERAL (SELECT dice(i, 1, 4000)::bigint - 1000) AS s (l);
INSERT INTO spans
SELECT 0, l, u, 5 FROM unnest('{-9223372036854775808,0,9223372036854775807}'::int8[]) AS l,
                       unnest('{-9223372036854775808,0,9223372036854775807}'::int8[]) AS u
WHERE l <= u;
CREATE TABLE probes AS
SELECT l, l + dice(i, 6, 2) * dice(i, 7, 300) AS u, v, v + dice(i, 9, 2) * dice(i, 10, 20) AS w
FROM generate_series(1, 24) AS i,
     LATERAL (SELECT dice(i, 5, 4400)::bigint - 1200, dice(i, 8, 40) - 10) AS s (l, v);
INSERT INTO probes VALUES
    (0, 0, NULL, NULL), (1024, 1024, NULL, NULL), (-70, 900, NULL, NULL), (NULL, NULL, NULL, NULL),
    (NULL, -900, 0, NULL), (2900, NULL, NULL, 0), (5, 600, 9, 3),
    (-9223372036854775808, -9223372036854775808, 5, 5), (9223372036854775807, 9223372036854775807, 5, 5);

CREATE FUNCTION try_scheme(scheme text, OUT indexes bigint, OUT total bigint) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ri_create_indexes('spans', 'l', 'u', 'v', scheme);
    indexes := count(*) FROM definitions WHERE relation = 'spans'::regclass;
    total := sum(searched('spans', format('%L, %L, %L, %L', l, u, v, w), concat_ws(' AND ', 'true',
        '(l IS NULL OR l <= ' || u || ')', '(u IS NULL OR u >= ' || l || ')', 'v >= ' || v, 'v <= ' || w)))
        FROM probes;
    PERFORM ri_drop_indexes('spans');
END
$$;
SELECT scheme, result.* FROM unnest(ARRAY[
    'plain', 'value-node-bound', 'node-value-bound', 'node-bound-value',
    'z(node,value)-bound', 'hilbert(node,value)-bound', 'node-z(value,bound)', 'node-hilbert(value,bound)',
    'z-stabbing-mix', 'hilbert-stabbing-mix', 'z-interval-mix', 'hilbert-interval-mix',
    'z-full-mix', 'hilbert-full-mix']) AS scheme, try_scheme(scheme) AS result;

SELECT ri_create_indexes('spans', 'l', 'u', 'v', 'z-full-mix');
SELECT substring FROM definitions WHERE relation = 'spans'::regclass;

-- Changes need nothing but the indexes.
UPDATE spans SET id = -id WHERE id % 3 = 0;
UPDATE spans SET u = u + 500 WHERE id % 5 = 1;
DELETE FROM spans WHERE id % 7 = 0;
ALTER TABLE spans DROP COLUMN id, ADD COLUMN note text DEFAULT 'added';
ALTER TABLE spans RENAME l TO start;
SELECT searched('spans', '100, 200, 0, 9', $$int8range(start, u, '[]') && '[100,200]' AND v BETWEEN 0 AND 9$$);
SELECT * FROM ri_search(NULL::spans, 100, 101, 7, 7) ORDER BY start, u;

-- A scan along a curve jumps over what is outside the box. All these intervals have one node.
CREATE TABLE crowd AS
SELECT 65536 - dice(i, 1, 30000) AS l, 65536 + dice(i, 2, 30000) AS u, dice(i, 3, 30000) AS v
FROM generate_series(1, 40000) AS i;
CREATE FUNCTION try_jumps(scheme text, OUT total int, OUT read_a_tenth_at_most boolean) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ri_create_indexes('crowd', 'l', 'u', 'v', scheme);
    total := searched('crowd', '85000, 85000, 16300, 16500', 'u >= 85000 AND v BETWEEN 16300 AND 16500');
    read_a_tenth_at_most := sum(pg_stat_get_xact_tuples_returned(indexrelid)) BETWEEN total AND 4000
        FROM pg_index WHERE indrelid = 'crowd'::regclass;
    PERFORM ri_drop_indexes('crowd');
END
$$;
SELECT scheme, result.* FROM unnest(ARRAY['node-z(value,bound)', 'node-hilbert(value,bound)',
    'z(node,value)-bound', 'hilbert(node,value)-bound']) AS scheme, try_jumps(scheme) AS result;

-- Ranges agree with &&, whatever their bounds.
CREATE TABLE moments AS
SELECT unnest('{NULL,-infinity,1999-12-31,2000-01-01,2020-01-01,2020-01-01 00:00:00.000001,
                2020-01-02,infinity}'::timestamp[]) AS t;
CREATE TABLE stays AS
SELECT tsrange(a.t, b.t, ends) AS ts, tstzrange(a.t, b.t, ends) AS tz,
       daterange(a.t::date, b.t::date, ends) AS days, a.t::date AS first_day, b.t::date AS last_day
FROM moments AS a, moments AS b, unnest('{[],[),(],()}'::text[]) AS ends WHERE (a.t > b.t) IS NOT TRUE;
INSERT INTO stays DEFAULT VALUES;
CREATE FUNCTION try_ranges(lower name, upper name, range text, type text) RETURNS bigint
LANGUAGE plpgsql AS $$
DECLARE
    found bigint;
BEGIN
    PERFORM ri_create_indexes('stays', lower, upper);
    found := sum(searched('stays', format('%L, %L', a.t, b.t),
                          format($f$%s && %s(%L, %L, '[]')$f$, range, type, a.t, b.t)))
        FROM moments AS a, moments AS b WHERE (a.t > b.t) IS NOT TRUE;
    PERFORM ri_drop_indexes('stays');
    RETURN found;
END
$$;
SELECT try_ranges('ts', 'ts', 'ts', 'tsrange'), try_ranges('tz', 'tz', 'tz', 'tstzrange'),
       try_ranges('days', 'days', 'days', 'daterange'),
       try_ranges('first_day', 'last_day', $$daterange(first_day, last_day, '[]')$$, 'daterange');

-- Other types of value, domains, and names that need quotes
CREATE TYPE mood AS ENUM ('sad', 'calm', 'glad');
CREATE DOMAIN day AS date;
CREATE TABLE "odd ""table""; --" ("Lower" day, "select" date, "a, b" varchar(5), price numeric(6, 2),
                                  weight real, mood mood, place point);
\set odd '"odd ""table""; --"'
INSERT INTO :odd
SELECT date '2020-01-01' + i, date '2020-01-01' + i + i % 9, chr(97 + i % 5), i / 4.0, i % 20 / 10.0,
       (enum_range(NULL::mood))[1 + i % 3]
FROM generate_series(1, 200) AS i;
CREATE FUNCTION try_value(relation regclass, value name, scheme text, least_value text, greatest_value text)
RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    found int;
BEGIN
    PERFORM ri_create_indexes(relation, 'Lower', 'select', value, scheme);
    found := searched(relation,
        format($f$date '2020-02-01', '2020-05-01', %s, %s$f$, least_value, greatest_value),
        format($f$"Lower" <= '2020-05-01' AND "select" >= '2020-02-01' AND %I BETWEEN %s AND %s$f$,
               value, least_value, greatest_value));
    PERFORM ri_drop_indexes(relation);
    RETURN found;
END
$$;
SELECT *, try_value(:'odd', value, scheme, least_value, greatest_value) FROM (VALUES
    ('a, b', NULL, $$'b'$$, $$'c'::text$$), ('a, b', 'value-node-bound', $$'b'$$, $$'b'$$),
    ('price', NULL, '10', '20.255'), ('price', 'z-interval-mix', '10', '20.255'),
    ('weight', 'node-bound-value', '0.1', '1.1'), ('weight', 'hilbert-full-mix', $$'0.1'$$, $$'1.1'$$),
    ('mood', NULL, $$'calm'$$, $$'glad'::mood$$),
    ('mood', 'plain', $$'sad'$$, $$'sad'$$)
) AS cases (value, scheme, least_value, greatest_value);

-- Narrow integers, a domain over a range, a materialized view, and a call in the select list
CREATE DOMAIN stretch AS int4range;
CREATE MATERIALIZED VIEW narrow AS
SELECT i::int2 AS l, i + 3 AS u, int4range(i, i + 3)::stretch AS r FROM generate_series(-50, 50) AS i;
SELECT ri_create_indexes('narrow', 'l', 'u');
SELECT searched('narrow', '-3000000000, -45', 'l <= -45'), ri_search(NULL::narrow, 53, 60);
SELECT ri_drop_indexes('narrow'), ri_create_indexes('narrow', 'r', 'r', 'l', 'node-z(value,bound)');
SELECT searched('narrow', '-1, 1, -2', $$r && '[-1,1]' AND l >= -2$$);
REFRESH MATERIALIZED VIEW narrow WITH NO DATA;
SELECT error_of('SELECT ri_search(NULL::narrow, 1, 2)');

-- Partitions, whose columns may be in other places
CREATE TABLE parts (l int, u int, v int) PARTITION BY RANGE (l);
CREATE TABLE early PARTITION OF parts FOR VALUES FROM (MINVALUE) TO (500);
SELECT ri_create_indexes('parts', 'l', 'u', 'v');
CREATE TABLE late (v int, gone int, u int, l int);
ALTER TABLE late DROP gone;
ALTER TABLE parts ATTACH PARTITION late DEFAULT;
INSERT INTO parts SELECT i, i + dice(i, 1, 50), i % 10 FROM generate_series(1, 1000) AS i;
SELECT searched('parts', '490, 510, 2, 3000000000', 'l <= 510 AND u >= 490 AND v >= 2'),
       searched('late', '490, 510', 'l <= 510 AND u >= 490');
SELECT p, count(*) FROM (VALUES (100), (500), (2000)) AS v (p), ri_search(NULL::parts, p, p)
GROUP BY p ORDER BY p;

-- Rows that the indexes do not hold are not lost: those of a child table, and those of an index
-- that was built over a broken HOT chain.
CREATE TABLE parent (l int, u int);
CREATE TABLE child (extra int) INHERITS (parent);
INSERT INTO parent VALUES (1, 5), (7, 9);
BEGIN;
UPDATE parent SET u = 6 WHERE l = 1;
SELECT ri_create_indexes('parent', 'l', 'u'), ri_create_indexes('child', 'l', 'u');
SELECT bool_and(indcheckxmin) FROM pg_index WHERE indrelid = 'parent'::regclass;
SELECT * FROM ri_search(NULL::parent, 6, 6);
COMMIT;
INSERT INTO child VALUES (2, 8, 0), (20, 30, 0);
SELECT ri_drop_indexes('child');
SELECT * FROM ri_search(NULL::parent, 6, 6) ORDER BY l;

-- The caller's rights
CREATE ROLE regress_ri_reader;
GRANT USAGE ON SCHEMA ri TO regress_ri_reader;
GRANT SELECT (l, u) ON parts TO regress_ri_reader;
SET ROLE regress_ri_reader;
SELECT error_of($$SELECT ri_search(NULL::parts, 1, 2)$$), error_of($$SELECT ri_drop_indexes('parts')$$),
       error_of($$SELECT ri_create_indexes('crowd', 'l', 'u')$$);
RESET ROLE;
GRANT SELECT (v) ON parts TO regress_ri_reader;
CREATE POLICY even ON parts USING (v % 2 = 0);
SET ROLE regress_ri_reader;
SELECT searched('parts', '490, 510', 'l <= 510 AND u >= 490');
RESET ROLE;
ALTER TABLE parts ENABLE ROW LEVEL SECURITY;
SET ROLE regress_ri_reader;
SELECT count(*), bool_and(v % 2 = 0) FROM ri_search(NULL::parts, 490, 510);
RESET ROLE;
GRANT SELECT ON parts TO regress_ri_reader;
SET ROLE regress_ri_reader;
SET enable_seqscan = off;
SELECT searched('parts', '490, 510', 'l <= 510 AND u >= 490'),
       searched('parts', '490, 510, 3, 4', 'l <= 510 AND u >= 490 AND v = 4');
RESET enable_seqscan;
RESET ROLE;

-- Indexes made by hand count if they have the same definitions, and others are left alone.
CREATE INDEX ON crowd (ri_fork(l, u), u);
CREATE INDEX ON crowd (ri_fork(l, u), ri_upper(u) DESC);
CREATE INDEX ON crowd (ri_fork(l, u), ri_upper(u)) WHERE v = 1;
CREATE INDEX ON crowd (ri_fork(l, u), ri_upper(l));
CREATE INDEX CONCURRENTLY ON crowd (ri_fork(l, u), ri_lower(l));
SELECT error_of('SELECT ri_search(NULL::crowd, 1, 2)');
CREATE INDEX CONCURRENTLY ON crowd (ri_fork(l, u), ri_upper(u));
SELECT searched('crowd', '95500, 95600', 'u >= 95500');
SELECT ri_drop_indexes('crowd');
SELECT count(*) FROM definitions WHERE relation = 'crowd'::regclass;

-- Bad arguments
SELECT call, error_of('SELECT ' || call) FROM unnest(ARRAY[
    'ri_fork(5, 1)', 'ri_lower(1.5)',
    $$ri_create_indexes('parts', 'l', 'u')$$, $$ri_create_indexes('crowd', 'l', 'u); --')$$,
    $$ri_create_indexes('crowd', 'l', NULL)$$, $$ri_create_indexes('crowd', 'l', 'u', 'v', 'best')$$,
    $$ri_create_indexes('crowd', 'l', 'u', scheme => 'node-value-bound')$$,
    $$ri_create_indexes('crowd', 'u', 'l')$$, $$ri_create_indexes('definitions', 'l', 'u')$$,
    $$ri_create_indexes('stays', 'ts', 'last_day')$$, $$ri_create_indexes(0, 'l', 'u')$$,
    format($$ri_create_indexes(%L, 'price', 'price')$$, :'odd'),
    format($$ri_create_indexes(%L, 'Lower', 'select', 'mood', 'z-full-mix')$$, :'odd'),
    format($$ri_create_indexes(%L, 'Lower', 'select', 'place')$$, :'odd'),
    $$ri_drop_indexes('crowd')$$, 'ri_search(NULL::crowd, 1, 2)', 'ri_search(NULL::int, 1, 2)',
    'ri_search(NULL::parts, 2, 1)', 'ri_search(NULL::parts, 1, 2.5)', 'ri_search(NULL::parts, now(), now())',
    $$ri_search(NULL::parts, 1, 2, 'x', 'y')$$, 'ri_search(NULL::parent, 1, 2, 3, 4)'
]) AS call;

SET client_min_messages = warning;
DROP SCHEMA ri CASCADE;
DROP ROLE regress_ri_reader;
