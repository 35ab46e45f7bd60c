-- Commands that change what an index was built on.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TABLE pairs AS SELECT i AS a, i % 97 AS b, i - 2500 AS c, timestamp '2025-01-01' + i * interval '1 hour' AS at
FROM generate_series(1, 5000) AS i;
CREATE INDEX pairs_idx ON pairs USING :method (a, b) INCLUDE (c, at);
CREATE VIEW storage AS SELECT pg_relation_filenode('pairs_idx'::text::regclass) AS file;
SELECT file FROM storage \gset

-- The server wraps the call of a function that has settings.
BEGIN;
SELECT format('ALTER FUNCTION %I(internal) SET work_mem = 8192', name)
FROM unnest('{ubtree_handler,bubtree_handler,ubtree_class}'::text[]) AS name \gexec
ALTER INDEX pairs_idx RENAME TO pairs_index;
CREATE INDEX wrapped ON pairs USING :method (b, a);
SELECT pg_index_has_property('wrapped', 'bounded') = (method() = 'bubtree');
ALTER TABLE pairs ALTER at TYPE timestamp(6);  -- opens the first index afresh
SELECT ubtree_check('pairs_index', true), checked('SELECT a FROM pairs WHERE a < 10');
ROLLBACK;

-- An included column changes its type, and the index is kept.
SET timezone = 'UTC';
ALTER TABLE pairs ALTER c TYPE oid, ALTER at TYPE timestamptz;
INSERT INTO pairs SELECT * FROM pairs WHERE b = 5;
VACUUM pairs;
SELECT ubtree_check('pairs_idx', true), checked('SELECT * FROM pairs WHERE b < 10'), file = :file FROM storage;
ALTER TABLE pairs ALTER c TYPE int;
SELECT ubtree_check('pairs_idx', true), checked('SELECT * FROM pairs WHERE b < 10'), file = :file FROM storage;
DROP VIEW storage;

-- An index holds the classes that it uses without naming them, also after it was made anew.
CREATE DOMAIN term AS int8range;
CREATE TABLE held (a int, at time, span term, days datemultirange, amounts numrange, periods tsrange);
CREATE INDEX included ON held USING :method (a) INCLUDE (at, periods);
CREATE INDEX subtypes ON held USING :method (span, days, (amounts * amounts));
REINDEX INDEX CONCURRENTLY subtypes;
REINDEX INDEX included;
ALTER TABLE held ALTER at TYPE time(6);
SELECT objid::regclass, string_agg(opcname, ' ' ORDER BY opcname)
FROM pg_depend JOIN pg_opclass AS c ON (refclassid, refobjid) = (c.tableoid, c.oid)
WHERE objid IN ('included'::regclass, 'subtypes'::regclass) GROUP BY 1 ORDER BY objid::regclass::text;
BEGIN;
ALTER EXTENSION ubtree DROP OPERATOR CLASS int8_ops USING :method;
SELECT left(error_of(format('DROP OPERATOR CLASS int8_ops USING %s', method())), 5);
SET LOCAL client_min_messages = warning;
DROP OPERATOR CLASS int8_ops USING :method CASCADE;
SELECT count(*), to_regclass('subtypes') FROM held;
ROLLBACK;

-- A partitioned index refuses what its partitions would.
CREATE TABLE parent (a int, b box, j jsonb, p path, m int4multirange) PARTITION BY RANGE (a);
SELECT error_of(format('CREATE INDEX parent_idx ON parent USING %s %s', method(), definition))
FROM unnest(ARRAY[$$(a, b) WITH (weights = '4, 2, 1')$$, '(a, b, b, b, b)', '(a) INCLUDE (j)', '(p, m)',
                  '(m multirange_ops (max_entries = 0))', $$(a, b) WITH (weights = '4, 2')$$]) AS definition;
CREATE TABLE child PARTITION OF parent DEFAULT;

DROP TABLE pairs, held, parent;
DROP DOMAIN term;
