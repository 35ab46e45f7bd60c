-- Sorted reading by several columns, and by values whose ordinals are only coarse.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

-- Values count up, so that each generation learns another scale. Some share more than a knot holds,
-- and some more than the index keeps.
CREATE TABLE things (i int, id uuid, url text COLLATE "C", code char(8) COLLATE "C", blob bytea, host inet,
                     amount numeric, took interval, status varchar COLLATE "POSIX", f float8, stay int4range)
WITH (autovacuum_enabled = off);
CREATE INDEX things_keys ON things USING :method (id, url, code, blob, host);
CREATE INDEX things_rest ON things USING :method (amount, took, status, f, stay, i);
INSERT INTO things
SELECT i, ('01890a5d-ac96-774b-bcce-' || lpad(to_hex(i / 2 * 977), 12, '0'))::uuid,
       CASE dice(i, 1, 40) WHEN 0 THEN NULL WHEN 1 THEN '' WHEN 2 THEN repeat('x', 300) || dice(i, 2, 50)
            WHEN 3 THEN repeat('y', 600) || dice(i, 2, 50) WHEN 4 THEN md5(i::text) || repeat('z', 3000)
            ELSE 'https://example.org/articles/' || lpad(i::text, 6, '0') END,
       (ARRAY['a', 'a b', E'a\t', 'B', NULL])[1 + dice(i, 3, 5)] || nullif(dice(i, 4, 30), 0),
       decode(repeat((ARRAY['ff', '00'])[1 + dice(i, 5, 2)], dice(i, 6, 12)) || substr(md5(i::text), 1, 2 * dice(i, 7, 3)), 'hex'),
       CASE WHEN i % 3 = 0 THEN set_masklen(inet '10.0.0.0' + dice(i, 8, 5000), 20 + dice(i, 9, 13)) ELSE inet '2001:db8::' + i END,
       CASE dice(i, 10, 30) WHEN 0 THEN 'NaN' WHEN 1 THEN NULL WHEN 2 THEN '-Infinity' WHEN 3 THEN 10.0 ^ 1500 / 7 + dice(i, 11, 9)
            WHEN 4 THEN -1 - dice(i, 11, 99) * 1e-30 WHEN 5 THEN dice(i, 11, 9) * 1e-900 ELSE dice(i, 11, 300) / 4.0 END,
       CASE dice(i, 12, 20) WHEN 0 THEN make_interval(years => 300000 * (dice(i, 13, 9) - 4)) WHEN 1 THEN interval '1 month'
            ELSE make_interval(days => dice(i, 13, 40)) END,
       (ARRAY['new', 'paid', 'sent', NULL])[1 + dice(i, 14, 4)],
       ('{0,-0,NaN,-NaN,1.5,-Infinity,NULL}'::float8[])[1 + dice(i, 15, 7)],
       CASE WHEN i % 11 > 0 THEN int4range(nullif(dice(i, 16, 4), 0), nullif(3 + dice(i, 17, 4), 6)) END
FROM generate_series(1, 6000) AS i;
DELETE FROM things WHERE i % 13 = 0;
VACUUM ANALYZE things;
DELETE FROM things WHERE i % 17 = 0;
SELECT generations > 2 FROM ubtree_stats('things_keys');

-- Equal values may be spelled differently, so rows are compared as values. No rows count as a fault.
CREATE FUNCTION misplaced(keys text, box text, ending text) RETURNS bigint LANGUAGE plpgsql SET enable_sort = on AS $$
DECLARE
    columns CONSTANT text := regexp_replace(keys, ' (ASC|DESC|NULLS \w+)', '', 'g');
    query CONSTANT text := format('SELECT %s FROM things WHERE %s ORDER BY %s %s', columns, box, keys, ending);
    expected CONSTANT text[] := rows_by(query, '{seq}', 'Seq Scan', true);
    found text[];
    scans text;
    wrong bigint := 0;
    differing bigint;
BEGIN
    SET LOCAL enable_sort = off;
    EXECUTE format('CREATE TEMP VIEW shown AS SELECT %s FROM things', columns);
    FOREACH scans IN ARRAY ARRAY['{index}', '{index,indexonly}'] LOOP
        found := rows_by(query, scans::text[], '^(?!.*Sort).*Order By', true);
        EXECUTE 'SELECT count(*) FROM unnest($1::shown[]) WITH ORDINALITY AS a FULL JOIN unnest($2::shown[]) WITH ORDINALITY AS b
                 USING (ordinality) WHERE a IS DISTINCT FROM b' INTO differing USING expected, found;
        wrong := wrong + differing + (cardinality(found) = 0)::int;
    END LOOP;
    DROP VIEW shown;
    RETURN wrong;
END
$$;

CREATE FUNCTION direction(seed int, salt int) RETURNS text LANGUAGE sql
RETURN (ARRAY[' ASC', ' DESC', ' ASC NULLS FIRST', ' DESC NULLS LAST'])[1 + dice(seed, salt, 4)];

SELECT name, sum(misplaced(name || way, 'true', ending))
FROM unnest('{id,url,code,blob,host,amount,took,status}'::text[]) AS name,
     (VALUES (' ASC', ''), (' DESC NULLS LAST', 'LIMIT 700')) AS v (way, ending)
GROUP BY name ORDER BY name;

-- Any columns of an index, in any directions, with little memory and with enough.
SELECT count(*), sum(misplaced(keys, box, CASE WHEN seed % 3 > 0 THEN 'LIMIT ' || 1 + dice(seed, 1, 500) ELSE '' END))
FROM generate_series(1, 24) AS seed,
     LATERAL (SELECT CASE WHEN seed % 4 = 0 THEN '{id,url,code,blob,host}' ELSE '{amount,took,status,f,stay,i}' END::text[],
                     CASE WHEN seed % 4 = 0 THEN $$url > 'https://example.org/articles/002'$$ ELSE 'i > 2000' END) AS of_index (names, box),
     LATERAL (SELECT string_agg(name || direction(seed, n::int), ', ')
              FROM (SELECT * FROM unnest(names) WITH ORDINALITY AS c (name, n) ORDER BY dice(seed, 20 + n::int, 1000) LIMIT 2 + dice(seed, 2, 4)) AS drawn) AS k (keys)
WHERE set_config('work_mem', CASE WHEN dice(seed, 3, 2) = 0 THEN '64kB' ELSE '4MB' END, true) <> keys;

-- Ties on a column outside the index, min and max, and a merge join.
SET enable_sort = off;
SELECT rows_by(query, '{index}', shows, true) = rows_by(query, '{seq}', 'Seq Scan', true)
FROM (VALUES ('SELECT status, id FROM things ORDER BY status DESC, id LIMIT 2000', 'Order By.*DESC, TID'),
             ('SELECT min(url), max(url), max(code), min(host), max(amount), min(took) FROM things', '(Order By.*){6}')) AS v (query, shows);
SET enable_hashjoin = off;
SET enable_nestloop = off;
SELECT rows_by(query, '{index}', 'Merge Join.*Order By.*Order By') = rows_by(query, '{seq}', 'Seq Scan')
FROM unnest('{id,url,host}'::text[]) AS name,
     format('SELECT count(*), sum(a.i - b.i / 2) FROM things AS a JOIN things AS b USING (%s)', name) AS query;
RESET enable_hashjoin;
RESET enable_nestloop;

-- The first rows lie in few leaves, whichever generation has them.
SELECT bool_and(pages_touched('things_keys', format('SELECT FROM things ORDER BY id %s LIMIT 3', way)) <= 4 + 2 * generations)
FROM unnest('{ASC,DESC}'::text[]) AS way, ubtree_stats('things_keys');

-- VACUUM tightens the bounds that inserts have widened, also if it finds no dead row.
CREATE TABLE events (at int, kind int) WITH (autovacuum_enabled = off);
CREATE INDEX events_idx ON events USING :method (at, kind);
INSERT INTO events SELECT i, dice(i, 1, 1000) FROM generate_series(1, 40000) AS i;
SELECT pages_touched('events_idx', 'SELECT at FROM events ORDER BY at DESC LIMIT 1') AS loose \gset
VACUUM events;
SELECT pages_touched('events_idx', 'SELECT at FROM events ORDER BY at DESC LIMIT 1') < :loose;

-- The collation that counts is the index's.
CREATE TABLE words AS SELECT md5(i::text) COLLATE "POSIX" AS word, int4multirange(int4range(i, i + 2), int4range(-i, 1 - i)) AS parts,
                             (repeat('p', 250) || dice(i, 1, 3000)) COLLATE "C" AS padded
FROM generate_series(1, 3000) AS i;
CREATE INDEX ON words USING :method (word COLLATE "C");
SELECT checked_order('SELECT word COLLATE "C" FROM words ORDER BY 1 DESC'), plan_of('SELECT word FROM words ORDER BY 1') ~ 'Sort';

-- A row with parts comes once, and in its place, when ties and the rows returned outgrow work_mem.
CREATE INDEX ON words USING :method (parts, padded);
SET work_mem = '64kB';
SELECT checked_order('SELECT padded FROM words WHERE parts && int4range(-9000, 9000) ORDER BY 1 DESC');

DROP TABLE things, events, words;
DROP FUNCTION misplaced, direction;
