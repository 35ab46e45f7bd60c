-- Many boxes in one scan: lists, ranges and multiranges on scalar columns. Flags. INCLUDE.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TABLE orders WITH (autovacuum_enabled = off) AS
SELECT dice(i, 1, 3000) AS a, dice(i, 2, 3000)::bigint AS b, dice(i, 3, 3000) / 4.0 AS price,
       timestamp '2020-01-01' + i * interval '10 minutes' AS at, nullif(dice(i, 4, 20), 1) < 9 AS flag,
       'https://example.org/a/long/shared/prefix/' || dice(i, 5, 2000) AS page
FROM generate_series(1, 40000) AS i;
CREATE INDEX orders_idx ON orders USING :method (a, b, price) INCLUDE (at, flag);
VACUUM ANALYZE orders;

CREATE FUNCTION list_of(salt int, n int) RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(dice(i, salt, 3000)::text, ',') FROM generate_series(1, n) AS i);

-- Three lists of a thousand are one pass, which reads no page twice.
SELECT format('SELECT a, b FROM orders WHERE a IN (%s) AND b IN (%s) AND price IN (%s)',
              list_of(1, 1000), list_of(7, 1000), list_of(8, 1000)) AS lists \gset
SELECT checked(:'lists', 'Index Cond: [^\n]*ANY[^\n]*ANY[^\n]*ANY'),
       pages_touched('orders_idx', :'lists') < pg_relation_size('orders_idx') / 8192;

SELECT condition, checked('SELECT a, b, at, flag FROM orders WHERE ' || condition)
FROM unnest(ARRAY[
    'a IN (5, 5, NULL, 7)', $$a = ANY ('{}')$$, $$a = ANY ('{NULL}')$$, 'a = ANY ((SELECT NULL::int[])::int[])',
    $$a < ANY ('{3,9}') AND b >= ANY ('{100,2000}')$$, $$a = ANY ('{{1,2},{3,4}}')$$,
    $$a = ANY ('{4,3000000000}'::bigint[])$$, 'a IN (1, 2, 3) AND a IN (3, 4) AND a > 1',
    $$a <@ int4range(10, 20)$$, $$int4range(10, 20) @> a$$, $$a <@ (SELECT 'empty'::int4range)$$,
    $$b <@ '(,3]'::int8range$$, $$price <@ '(10,10.5]'::numrange$$, $$price <@ '(749,)'::numrange$$,
    $$a <@ '{}'::int4multirange$$, $$a <@ '{(,2),[7,7],[2990,)}'::int4multirange AND b < 1500$$,
    'a <@ (SELECT NULL::int4multirange)',
    $$a <@ ANY (ARRAY[int4range(1, 5), int4range(3, 9), 'empty'])$$]) AS condition;

-- A range type with an order of its own tells the index nothing.
CREATE FUNCTION backwards(a int, b int) RETURNS int LANGUAGE sql IMMUTABLE RETURN btint4cmp(b, a);
CREATE OPERATOR CLASS backwards FOR TYPE int USING btree AS OPERATOR 3 =, FUNCTION 1 backwards(int, int);
CREATE TYPE countdown AS RANGE (SUBTYPE = int, SUBTYPE_OPCLASS = backwards);
SELECT checked('SELECT a FROM orders WHERE b < 300 AND a <@ countdown(20, 10)', 'Index Cond: [^\n]*<@');
SELECT error_of(format('CREATE INDEX ON orders USING %s (countdown(a, 0))', method()));

-- A thousand windows, and an estimate that knows their width
DROP INDEX orders_idx;
CREATE INDEX orders_idx ON orders USING :method (at, a, flag, page);
SELECT range_agg(tsrange(start, start + interval '1 hour', '[]')) AS windows
FROM generate_series(timestamp '2020-01-01', '2020-09-06 18:00', '6 hours') AS start \gset
SELECT format('SELECT at FROM orders WHERE at <@ %L::tsmultirange AND a < 1000', :'windows') AS query \gset
SELECT checked(:'query', 'Index Cond: [^\n]*<@'),
       pages_touched('orders_idx', :'query') < pg_relation_size('orders_idx') / 8192;

SELECT rows_expected(query) / checked(query) BETWEEN 0.7 AND 1.4
FROM unnest(ARRAY[:'query', 'SELECT a FROM orders WHERE a <@ int4range(100, 2500)',
                  $$SELECT a FROM orders WHERE '[2020-02-01,2020-02-08)'::tsrange @> at$$]) AS query;

SELECT condition, checked('SELECT a, flag FROM orders WHERE ' || condition)
FROM unnest(ARRAY['flag', 'NOT flag', 'flag = true', 'flag = false', 'flag IS TRUE', 'flag IS FALSE',
                  'flag IS NULL', 'flag = (SELECT true)']) AS condition;
SELECT checked('SELECT flag FROM orders WHERE flag');
SELECT checked('SELECT a FROM orders WHERE a < 300 AND flag IS NOT TRUE');

-- Strings with a long prefix in common are still told apart.
DROP INDEX orders_idx;
CREATE INDEX orders_idx ON orders USING :method (page, a);
SELECT $$SELECT * FROM orders WHERE page = 'https://example.org/a/long/shared/prefix/7'$$ AS query \gset
SELECT checked(:'query'), pages_touched('orders_idx', :'query') < pg_relation_size('orders_idx') / 8192 / 3;

-- integer and oid are stored alike, but do not sort alike.
CREATE TYPE oidrange AS RANGE (subtype = oid);
CREATE TABLE alike AS SELECT i, i::oid AS o, i AS as_oid FROM generate_series(-500, 500) AS i;
CREATE INDEX ON alike USING :method (i, o, as_oid oid_ops);
SELECT checked('SELECT i FROM alike WHERE ' || condition)
FROM unnest(ARRAY['o::int <@ (SELECT int4range(-5, 5))', 'i::oid <@ (SELECT oidrange(400, NULL))',
                  'as_oid <@ (SELECT int4range(-5, 5))',
                  'o <@ oidrange(400, NULL)']) AS condition;
SET enable_sort = off;
SELECT rows_by('SELECT as_oid FROM alike ORDER BY as_oid LIMIT 3', '{index,indexonly}', 'Sort', true);
RESET enable_sort;
DROP TABLE alike;
DROP TYPE oidrange;

DROP TABLE orders;
DROP TYPE countdown;
DROP OPERATOR FAMILY backwards USING btree;
DROP FUNCTION list_of, backwards;
