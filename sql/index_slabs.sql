-- WITH (curve = kd)
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE VIEW made AS
SELECT i, nullif(dice(i, 1, 10000), 7) AS b, (ARRAY['new', 'paid', 'sent'])[1 + dice(i, 2, 3)] AS state,
       int4range(dice(i, 3, 5000), dice(i, 3, 5000) + dice(i, 4, 60)) AS span, point(dice(i, 5, 100), dice(i, 6, 100)) AS p,
       int4multirange(int4range(i, i + 2), int4range(-i, 3 - i)) AS parts, moving_value(dice(i, 7, 1000), i % 5, 'epoch') AS m
FROM generate_series(1, 12000) AS i;
CREATE TABLE tiles WITH (autovacuum_enabled = off) AS SELECT * FROM made WHERE false;
CREATE VIEW answers AS
SELECT (SELECT count(ubtree_check(indexrelid, true)) FROM pg_index WHERE indrelid = 'tiles'::regclass),
       sum(checked('SELECT i FROM tiles WHERE ' || condition)),
       checked_order('SELECT b FROM tiles WHERE i < 9000 ORDER BY b DESC LIMIT 300') AS sorted,
       checked_order('SELECT p <-> point(7, 7) FROM tiles ORDER BY 1 LIMIT 300') AS nearest,
       (SELECT rows_by(query, '{index,indexonly}', 'plain') = rows_by(query, '{seq}', 'Seq Scan')
        FROM concat('SELECT state, count(*), sum(b) FROM tiles WHERE i > 3000 GROUP BY 1') AS query)
FROM unnest(ARRAY['i BETWEEN 100 AND 900', $$b < 2000 AND state = 'paid'$$, 'b IN (1, 5000, 9999)', 'b IS NULL',
                  $$span @> 70 AND p <@ circle '(30,30),40'$$, 'parts && int4range(-90, 50)',
                  $$reaches(m, 100, 120, to_timestamp(9))$$]) AS condition;

-- From empty, then built, then thinned out
SELECT format('CREATE INDEX %s ON tiles USING %s (%s) WITH (curve = kd, fillfactor = 20)', name, method(), columns) AS statement
FROM (VALUES ('plain', 'i, b, state'), ('shapes', 'span, p'), ('others', 'parts, m'), ('alone', 'state')) AS v (name, columns)
\set ECHO none
\gexec
\set ECHO all
INSERT INTO tiles TABLE made;
SELECT generations > 1 FROM ubtree_stats('plain');
TABLE answers;
REINDEX TABLE tiles;
TABLE answers;
DELETE FROM tiles WHERE b % 3 > 0;
VACUUM tiles;
TABLE answers;

-- CLUSTER puts the table in the order of the keys, and the picture has each leaf.
REINDEX INDEX plain;
CLUSTER tiles USING plain;
SELECT count(*) FILTER (WHERE key < earlier)
FROM (SELECT key, lag(key) OVER (ORDER BY ctid) AS earlier
      FROM (SELECT ctid, ubtree_key('plain', i, b, state) AS key FROM tiles OFFSET 0) AS keyed) AS pairs;
SELECT (xpath('count(//s:g/s:path[@d != ""])', ubtree_svg('plain')::xml, '{{s,http://www.w3.org/2000/svg}}'))[1]::text::int = leaves
FROM ubtree_stats('plain');

-- A weight makes more slabs.
CREATE TABLE plane AS SELECT dice(i, 1, 100000) AS x, dice(i, 2, 100000) AS y FROM generate_series(1, 60000) AS i;
CREATE INDEX plane_idx ON plane USING :method (x, y) WITH (curve = 'KD', weights = '16, 1', fillfactor = 30);
SELECT 4 * pages_touched('plane_idx', 'SELECT * FROM plane WHERE x = 50000') < pages_touched('plane_idx', 'SELECT * FROM plane WHERE y = 50000');

DROP VIEW answers, made;
DROP TABLE tiles, plane;
