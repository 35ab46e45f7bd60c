-- Generations do not run out, and a scan skips those that it cannot meet.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TABLE fed (at bigint, a int, b int) WITH (autovacuum_enabled = off);
CREATE INDEX fed_idx ON fed USING :method (at, a, b);

-- Twenty bursts, each a thousandth of its period long.
INSERT INTO fed SELECT i / 2000 * 2000000 + i % 2000, dice(i, 1, 1000), dice(i, 2, 1000) FROM generate_series(0, 39999) AS i;
SELECT generations BETWEEN 3 AND 7 FROM ubtree_stats('fed_idx');
SELECT checked('SELECT * FROM fed WHERE at BETWEEN 2000000 AND 6000100 AND a < 100');

-- Outside all of them there is only the metapage to read, until a row goes there.
SELECT pages_touched('fed_idx', 'SELECT * FROM fed WHERE at < -1000000000');
INSERT INTO fed VALUES (-2000000000, 1, 1), (NULL, 1, 1);
SELECT checked('SELECT * FROM fed WHERE at < -1000000000'), checked('SELECT * FROM fed WHERE at IS NULL');
SELECT ubtree_check('fed_idx', true);

-- A window moves on by a hundred times its length, and leaves rows behind in every generation.
TRUNCATE fed;
\set ECHO none
SELECT format('INSERT INTO fed SELECT i, dice(i, 1, 1000), dice(i, 2, 1000) FROM generate_series(%s, %1$s + 999) AS i;
               DELETE FROM fed WHERE at < %1$s AND at %% 500 <> 0', 1000 * step), 'VACUUM fed'
FROM generate_series(1, 100) AS step \gexec
\set ECHO all
SELECT generations BETWEEN 2 AND 6 FROM ubtree_stats('fed_idx');
SELECT checked('SELECT * FROM fed WHERE at > 50000 AND a < 500'), ubtree_check('fed_idx', true);
DROP TABLE fed;

-- A constraint's index is divided by the columns that it compares with =, however it was built.
CREATE TABLE versions (id int, valid int4range);
CREATE FUNCTION divided_by_id() RETURNS boolean LANGUAGE sql AS $$
    SELECT pages_touched('versions_idx'::text::regclass, 'SELECT * FROM versions WHERE id = 7919 AND valid && ''[1,)''') <= 7
$$;
CREATE VIEW source AS SELECT i * 7919 % 100003, int4range(i, NULL) FROM generate_series(1, 30000) AS i;
INSERT INTO versions TABLE source;
ALTER TABLE versions ADD CONSTRAINT versions_idx EXCLUDE USING :method (id WITH =, valid WITH &&);
SELECT divided_by_id();
REINDEX INDEX versions_idx;
SELECT divided_by_id();
VACUUM FULL versions;
SELECT divided_by_id();
ALTER TABLE versions ALTER id TYPE bigint, SET UNLOGGED;
SELECT divided_by_id();
TRUNCATE versions;
INSERT INTO versions TABLE source;
SELECT divided_by_id();
SELECT left(error_of($$INSERT INTO versions VALUES (7919, '[5,6)')$$), 5);
ALTER INDEX versions_idx SET (weights = '1, 1');
REINDEX INDEX versions_idx;
SELECT divided_by_id();

CREATE TABLE all_versions (id int, valid int4range) PARTITION BY HASH (id);
CREATE TABLE partition PARTITION OF all_versions (EXCLUDE USING :method (id WITH =, valid WITH &&))
FOR VALUES WITH (MODULUS 1, REMAINDER 0);
CREATE TABLE copied (LIKE partition INCLUDING ALL);
SELECT left(error_of(format($$INSERT INTO %s VALUES (1, '[5,)'), (1, '[7,)')$$, name)), 5)
FROM unnest('{all_versions,copied}'::text[]) AS name;

DROP TABLE versions, all_versions, copied;
DROP VIEW source;
DROP FUNCTION divided_by_id;
