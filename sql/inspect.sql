-- The functions that look inside an index, and what only a BUB-Tree does.
\pset tuples_only on
\pset format unaligned

-- Four islands in a wide sea
CREATE TABLE islands WITH (autovacuum_enabled = off) AS
SELECT 1000 * (i % 4) + dice(i, 1, 400) AS "x <&> ""1""",
       date '2020-01-01' + 1000 * ('{0,2,3,1}'::int[])[1 + i % 4] + dice(i, 2, 400) AS day
FROM generate_series(1, 60000) AS i;
CREATE VIEW island (x, day) AS TABLE islands;
CREATE INDEX plain ON islands USING ubtree ("x <&> ""1""", day);
CREATE INDEX bounded ON islands USING bubtree ("x <&> ""1""", day);

SELECT index, height, entries, generations, free_pages,
       leaves + inner_pages + 2 = pg_relation_size(index) / 8192,
       round(bytes_per_entry * entries) = pg_relation_size(index), leaf_fill BETWEEN 0.75 AND 0.95,
       CASE WHEN coverage < 0.5 THEN 'little' ELSE coverage::text END
FROM unnest('{plain,bounded}'::regclass[]) AS index, ubtree_stats(index);

-- Each row lies within the bounds of the one leaf whose addresses hold its key.
SELECT index, count(*), count(*) FILTER (WHERE x BETWEEN low[1]::int AND high[1]::int
                                         AND day BETWEEN low[2]::date AND high[2]::date)
FROM unnest('{plain,bounded}'::regclass[]) AS index, ubtree_regions(index),
     (SELECT x, day, ubtree_key('plain', x, day) AS key FROM island WHERE x % 20 = 0 OFFSET 0) AS keyed
WHERE level = 0 AND key BETWEEN first_address AND last_address GROUP BY index ORDER BY index;
SELECT level, generation, low, high FROM ubtree_regions('plain') WHERE level > 0;
SELECT sum(entries) FILTER (WHERE level = 0), sum(entries) FILTER (WHERE level = 1) = count(*) - 1
FROM ubtree_regions('bounded');

-- A box in the sea ends on an inner page: it touches the metapage and the root.
SELECT $$SELECT count(*) FROM island WHERE x BETWEEN 100 AND 200 AND day BETWEEN '2028-07-01' AND '2028-09-01'$$ AS sea \gset
BEGIN;
DROP INDEX bounded;
SELECT checked(replace(:'sea', 'count(*)', 'x')), pages_touched('plain', :'sea');
ROLLBACK;
DROP INDEX plain;
SELECT checked(replace(:'sea', 'count(*)', 'x')), pages_touched('bounded', :'sea');

-- A row there widens a leaf, and VACUUM tightens it again.
SELECT coverage AS tight FROM ubtree_stats('bounded') \gset
INSERT INTO islands VALUES (150, '2028-08-01');
SELECT coverage > :tight, checked(replace(:'sea', 'count(*)', 'x')), ubtree_check('bounded', true) FROM ubtree_stats('bounded');
DELETE FROM island WHERE x = 150 AND day = '2028-08-01';
VACUUM (INDEX_CLEANUP on) islands;
SELECT coverage = :tight FROM ubtree_stats('bounded');

-- Rows in time order leave slack behind, which ubtree_reorganize takes up.
INSERT INTO islands SELECT 1000 * (i % 4) + dice(i, 3, 400), date '2029-06-01' + i / 100 FROM generate_series(1, 30000) AS i;
SELECT leaves FROM ubtree_stats('bounded') \gset
ALTER INDEX bounded SET (min_fill = 10);
SELECT * FROM ubtree_reorganize('bounded') \gset
SELECT :pages_tightened > 0, :boundaries_moved > 0;
SELECT leaves = :leaves - :pages_merged, ubtree_check('bounded', true) FROM ubtree_stats('bounded');
SELECT pages_tightened FROM ubtree_reorganize('bounded');
SELECT checked($$SELECT * FROM island WHERE x < 1100 AND day > '2029-12-01'$$);

-- The picture is well-formed XML whatever the names, and has a path for each leaf.
SELECT ubtree_svg('bounded')::xml AS picture \gset
SELECT (xpath('count(//s:g/s:path)', :'picture', '{{s,http://www.w3.org/2000/svg}}'))[1]::text::int = leaves
FROM ubtree_stats('bounded');
SELECT xpath('//s:text[position() < last()]/text()', :'picture', '{{s,http://www.w3.org/2000/svg}}');
SELECT error_of($$SELECT ubtree_svg('bounded', 1, 3)$$), error_of($$SELECT ubtree_svg('bounded', 0)$$);

CREATE TABLE dots AS SELECT 1 AS U&"x\FFFF\FFFE\0001", 2 AS U&"gr\00F6\00DFe \+01F600";
CREATE INDEX dots_idx ON dots USING ubtree (U&"x\FFFF\FFFE\0001", U&"gr\00F6\00DFe \+01F600");
SELECT (xpath('//s:text[position() > last() - 3]/text()', ubtree_svg('dots_idx')::xml, '{{s,http://www.w3.org/2000/svg}}'))[:2]::text[]
       = ARRAY[U&'x\FFFD\FFFD ', U&'gr\00F6\00DFe \+01F600'];
DROP TABLE dots;

-- Bounds and pictures of the other types, and of nothing
CREATE TABLE sundry (n numeric, i interval, u uuid, a inet, t text, r tsrange, p point, f real, o time);
CREATE INDEX sundry_idx ON sundry USING bubtree (n, i, u, a, t, r, p, f, o);
SELECT * FROM ubtree_stats('sundry_idx');
SELECT low, ubtree_svg('sundry_idx')::xml IS DOCUMENT FROM ubtree_regions('sundry_idx');
INSERT INTO sundry VALUES
    (-12.5, '1 day 02:00', '00000000-0000-0000-0000-00000000002a', '10.0.0.1', 'a',
     '[2020-01-01,2020-01-02)', '(1.5,-2)', '-Infinity', '00:00'),
    (1e20, '3 days', 'ffff0000-0000-0000-0000-000000000000', '2001:db8::', 'b',
     '[2021-01-01,)', '(3,NaN)', 0.1, '24:00');
SELECT unnest(low), unnest(high) FROM ubtree_regions('sundry_idx');
SELECT bool_and(ubtree_svg('sundry_idx', d, 12 - d) !~* 'nan|inf') FROM generate_series(1, 11) AS d;

-- Who may look, and at what
CREATE ROLE regress_ubtree_reader;
CREATE INDEX of_other_kind ON sundry (n);
CREATE TABLE parted (a int) PARTITION BY RANGE (a);
CREATE INDEX parted_idx ON parted USING ubtree (a);
CREATE FUNCTION errors_for(relation text) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT string_agg(split_part(call, '(', 1), ' ' ORDER BY call) || ': ' || error
    FROM unnest('{check(%L),stats(%L),regions(%L),svg(%L),"key(%L, 1, current_date)",reorganize(%L)}'::text[]) AS call,
         error_of(format('SELECT ubtree_' || call, relation)) AS error
    GROUP BY error ORDER BY error
$$;
SELECT errors_for(relation) FROM unnest('{sundry,of_other_kind,island,parted_idx,0}'::text[]) AS relation;
SET ROLE regress_ubtree_reader;
SELECT errors_for('bounded');
RESET ROLE;
GRANT SELECT ON islands TO regress_ubtree_reader;
SET ROLE regress_ubtree_reader;
SELECT errors_for('bounded');
RESET ROLE;
ALTER TABLE islands ENABLE ROW LEVEL SECURITY;
SET ROLE regress_ubtree_reader;
SELECT errors_for('bounded');
RESET ROLE;

DROP VIEW island;
DROP TABLE islands, sundry, parted;
DROP ROLE regress_ubtree_reader;
DROP FUNCTION errors_for;
