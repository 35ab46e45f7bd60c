-- Types that the index keeps in strings: returned as they were stored, and searched past any prefix.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE FUNCTION noise(seed int, bytes int) RETURNS text LANGUAGE sql IMMUTABLE
RETURN left((SELECT string_agg(md5(seed || ':' || i), '') FROM generate_series(0, bytes / 32) AS i), bytes);

CREATE VIEW made AS
SELECT i AS id,
       CASE dice(i, 1, 40) WHEN 0 THEN NULL WHEN 1 THEN '' WHEN 2 THEN noise(i % 3, 500 + i % 30) WHEN 3 THEN noise(0, 3000) || i
            WHEN 4 THEN 'Ünï_%' || i % 7 WHEN 5 THEN 'open' WHEN 6 THEN 'open '
            ELSE 'https://host' || i % 3 || '.example.org/files/' || lpad(i::text, 6, '0') END AS url,
       (ARRAY['', 'x', 'x y', ' x', 'xy'])[1 + dice(i, 2, 6)]::char(6) AS code,
       CASE WHEN i % 9 = 0 THEN md5(i::text) ELSE '018e00aa1111722280000000' || lpad(to_hex(i), 8, '0') END::uuid AS serial,
       CASE i % 4 WHEN 0 THEN set_masklen(inet '10.0.0.0' + dice(i, 3, 70000), 8 + dice(i, 4, 25))
            WHEN 1 THEN network(set_masklen(inet '10.0.0.0' + dice(i, 3, 70000), dice(i, 4, 33)))
            ELSE set_masklen(inet 'fd00:1:2:3::' + i * 1003, CASE WHEN i % 50 = 2 THEN dice(i, 4, 129) ELSE 128 END) END AS address,
       CASE dice(i, 5, 30) WHEN 0 THEN 'NaN' WHEN 1 THEN '-Infinity' WHEN 2 THEN 0.000 WHEN 3 THEN 2.50 WHEN 4 THEN 2.5
            WHEN 5 THEN 2.5 + i * 1e-30 WHEN 6 THEN round(i, 70) WHEN 7 THEN -power(10::numeric, 900) - i WHEN 8 THEN 1 / 3.0 + 1e-1500
            ELSE (dice(i, 6, 4000000) - 1000000) * 0.01 END::numeric AS amount,
       make_interval(months => i % 3, days => 30 * (2 - i % 3) - i % 2, hours => 24 * (i % 2), secs => i % 100) AS lasts,
       decode(noise(i % 500, 2 * (i % 20)), 'hex') AS digest
FROM generate_series(1, 6000) AS i;

-- A third is there at the build. The rest opens generations, and VACUUM repacks and merges.
CREATE TABLE things WITH (autovacuum_enabled = off) AS SELECT * FROM made WHERE id <= 2000;
CREATE INDEX as_keys ON things USING :method (url, code, serial, address, amount, lasts, digest);
CREATE INDEX included ON things USING :method (id) INCLUDE (url, code, serial, address, amount, lasts, digest);
INSERT INTO things SELECT * FROM made WHERE id > 2000;
DELETE FROM things WHERE id % 5 = 3 OR id BETWEEN 1000 AND 1500;
VACUUM ANALYZE things;
UPDATE things SET id = -id WHERE id % 100 = 1;
SELECT ubtree_check('as_keys', true), ubtree_check('included', true), ubtree_format('as_keys'), generations > 1
FROM ubtree_stats('as_keys');
SELECT cardinality(rows_by('SELECT * FROM things WHERE id < 9000', '{index,indexonly}', 'Index Only Scan using included')),
       checked('SELECT * FROM things WHERE id < 9000');
DROP INDEX included;

-- Constants are taken from rows, and from just beside them.
CREATE TABLE conditions AS
SELECT name, format('%I %s %L', name, operator, constant) AS condition
FROM made, LATERAL (VALUES ('url', url), ('url', left(url, -1)), ('code', code), ('serial', serial::text), ('address', address::text),
                           ('amount', amount::text), ('amount', (amount + 1e-25)::text), ('lasts', lasts::text),
                           ('digest', digest::text)) AS v (name, constant),
     unnest('{<,<=,=,>=,>}'::text[]) AS operator
WHERE id IN (36, 2222, 5990) AND constant IS NOT NULL AND (operator = '=' OR dice(id, length(name || operator || constant), 3) = 0)
UNION ALL
SELECT 'subnets', format('address %s %L', operator, constant)
FROM unnest('{<<,<<=,>>,>>=,&&}'::text[]) AS operator, unnest('{10.0.200.7/17,10.0.0.0/8,fd00:1:2:3::1:0/112,::/0}'::text[]) AS constant
UNION ALL
SELECT 'patterns', condition FROM unnest(ARRAY[
    $$url LIKE 'https://host1.example.org/files/0022%'$$, $$url LIKE 'https://host_.example.org/%77'$$, $$url LIKE '%7'$$,
    $$url LIKE 'Ünï\_\%%'$$, $$url LIKE 'open'$$, $$url LIKE ''$$, $$url ^@ 'open'$$, $$url ^@ ''$$, $$url ^@ noise(0, 3000)$$,
    $$url LIKE noise(1, 512) || '%'$$, $$url LIKE ANY ('{op%,Ü%,%99}')$$, $$code LIKE 'x %'$$, $$code LIKE 'x'$$,
    $$code LIKE 'x     '$$]) AS condition
UNION ALL
SELECT 'lists', format('%I %s ANY (ARRAY(SELECT %1$I FROM made WHERE id %% 97 = 0 AND id > 5000))', name, operator)
FROM unnest('{url,serial,address,amount}'::text[]) AS name, unnest('{=,<}'::text[]) AS operator
UNION ALL
SELECT 'long', format('url %s (SELECT url FROM made WHERE length(url) > %s LIMIT 1)', operator, bytes)
FROM unnest('{=,<,>=}'::text[]) AS operator, unnest('{512,3000}'::int[]) AS bytes;
CREATE TABLE source AS TABLE made;
UPDATE conditions SET condition = replace(condition, 'FROM made', 'FROM source');
SELECT name, count(*), sum(checked(format('SELECT md5(url), amount FROM things WHERE %s', condition), 'Cond'))
FROM conditions GROUP BY name ORDER BY name;
DROP INDEX as_keys;

-- Under a collation that does not sort by bytes, where the server has ICU
SELECT coalesce(to_regcollation('"und-x-icu"')::text, '"default"') AS spoken \gset
ALTER TABLE things ALTER url TYPE text COLLATE :spoken;
CREATE INDEX ON things USING :method (url, id);
SELECT count(*), sum(checked(format('SELECT id FROM things WHERE id < 700 AND %s', condition), 'Cond[^\n]*url'))
FROM conditions WHERE condition ~ '^url' AND condition !~ '^url = \(SELECT';
SELECT checked($$SELECT id FROM things WHERE url BETWEEN 'P' AND 'z'$$) > 100;

-- A search for one value takes a few pages, also among values that came later.
CREATE TABLE devices AS SELECT url, serial, address FROM source WHERE false;
CREATE INDEX by_url ON devices USING :method (url);
CREATE INDEX by_serial ON devices USING :method (serial);
INSERT INTO devices
SELECT 'https://host' || i % 300 || '.example.org/firmware/stable/' || i, ('018e00aa1111722280000000' || lpad(to_hex(i), 8, '0'))::uuid
FROM generate_series(1, 40000) AS i;
SET maintenance_work_mem = '1MB';
CREATE INDEX spilled ON devices USING :method (address) INCLUDE (url, serial);
SELECT ubtree_check('spilled', true), ubtree_check('by_url', true), ubtree_check('by_serial', true);
DROP INDEX spilled;
SELECT pages_touched('by_url', $$SELECT address FROM devices WHERE url = 'https://host77.example.org/firmware/stable/39977'$$) < 20,
       pages_touched('by_serial', $$SELECT address FROM devices WHERE serial = '018e00aa-1111-7222-8000-000000009309'$$) < 20;

-- A long value is fetched from the table if it is needed, and only then; that of an expression too.
CREATE TABLE essays AS SELECT i AS id, noise(i, 600 + 9400 * (i % 2)) AS body, 'x'::char(9000) AS padded FROM generate_series(1, 50) AS i;
CREATE INDEX ON essays USING :method (id, body, upper(body), padded);
VACUUM essays;
SELECT checked('SELECT body, upper(body), padded FROM essays WHERE id > 10'),
       rows_by('SELECT max(upper(body)), min(body) FROM (SELECT body FROM essays ORDER BY body OFFSET 0) AS e', '{index,indexonly}', 'Index Only')
       = rows_by('SELECT max(upper(body)), min(body) FROM essays', '{seq}', 'Seq Scan');
BEGIN;
SELECT pages_touched('essays', 'SELECT id FROM essays WHERE id > 10') < 5, pages_touched('essays', 'SELECT md5(body) FROM essays WHERE id > 10') >= 40;
COMMIT;

-- An included column may change to a type with the same bytes.
CREATE INDEX changing ON things USING :method (id) INCLUDE (url);
ALTER TABLE things ALTER url TYPE bpchar COLLATE :spoken;
SELECT ubtree_check('changing', true), checked('SELECT url FROM things WHERE id < 100');

DROP VIEW made;
DROP TABLE things, conditions, source, devices, essays;
DROP FUNCTION noise;
