-- Arrays, with an entry for each element.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
SET jit = off;

CREATE TYPE shade AS ENUM ('dark', 'light', 'pale');
CREATE DOMAIN code AS varchar(9);
CREATE DOMAIN codes AS code[];
CREATE DOMAIN reading AS float8;

-- Every array of up to two of the values or NULL is compared with every other. The first two values
-- are equal, wherever the type has two ways to write one.
CREATE FUNCTION try_elements(type text, samples text[], options text DEFAULT '') RETURNS int[] LANGUAGE plpgsql AS $$
DECLARE
    counts int[];
BEGIN
    EXECUTE format('CREATE TEMP TABLE lists (a %s)', type);
    EXECUTE format($f$INSERT INTO lists
        SELECT ARRAY[x, y]::text::%1$s FROM unnest($1) AS x, unnest($1) AS y
        UNION ALL SELECT ARRAY[x]::text::%1$s FROM unnest($1) AS x
        UNION ALL SELECT ARRAY[$1, $1]::text::%1$s UNION ALL SELECT $1[:4]::text::%1$s
        UNION ALL SELECT '{}' UNION ALL SELECT NULL$f$, split_part(type, ' ', 1)) USING samples || NULL::text;
    CREATE TEMP TABLE probes AS TABLE lists;
    EXECUTE format('CREATE INDEX lists_idx ON lists USING %I (a %s)', method(), options);
    PERFORM ubtree_check('lists_idx', true), ubtree_regions('lists_idx');
    counts := ARRAY(
        SELECT checked(format('SELECT p.ctid, ARRAY(SELECT ctid FROM lists WHERE a %s p.a ORDER BY 1) FROM probes AS p', operator))
        FROM unnest('{&&,@>,<@}'::text[]) AS operator);
    counts := counts[1] || ARRAY(SELECT count(*)::int FROM lists, probes WHERE lists.a && probes.a);
    DROP TABLE lists, probes;
    RETURN counts;
END
$$;
SELECT type, try_elements(type, samples::text[]) FROM (VALUES
    ('int2[]', '{1,01,-32768,32767}'), ('int[]', '{0,-0,-1,2147483647}'),
    ('int8[]', '{1,01,-9223372036854775808,9223372036854775807}'), ('oid[]', '{1,01,0,4294967295}'),
    ('bool[]', '{t,true,f,false}'), ('shade[]', '{dark,dark,light,pale}'),
    ('float4[]', '{0,-0,NaN,Infinity}'), ('float8[]', '{NaN,-NaN,0,-0}'), ('reading[]', '{0,-0,5e-324,-Infinity}'),
    ('numeric[]', '{1.0,1.00,-1,1.00000000000000000000001}'), ('money[]', '{1,1.00,-1,0}'),
    ('date[]', '{2026-01-01,20260101,infinity,5874897-12-31}'), ('time[]', '{1:00,01:00:00,24:00,0:00}'),
    ('timestamp[]', '{2026-01-01,20260101,infinity,-infinity}'),
    ('timestamptz[]', '{2026-01-01 1:00+1,2026-01-01 0:00+0,infinity,epoch}'),
    ('timetz[]', '{1:00+1,01:00+01,0:00+0,2:00+2}'), ('interval[]', '{1 month,30 days,0,-1 day}'),
    ('uuid[]', '{00000000-0000-0000-0000-00000000000a,0000000000000000000000000000000A,'
               'f0000000000000000000000000000001,f0000000000000000000000000000002}'),
    ('inet[]', '{::1,::1/128,10.0.0.1/8,10.0.0.1}'), ('cidr[]', '{10/8,10.0.0.0/8,10.0.0.0/9,::/0}'),
    ('macaddr[]', '{0800.2b01.0203,08002b010203,08002b010204,000000000000}'),
    ('text[]', '{a,a,"a ",""}'), ('varchar[]', '{a,a,A,""}'), ('bpchar[]', '{a,"a  ",A,""}'), ('name[]', '{a,a,A,""}'),
    ('codes', '{a,a,A,""}'), ('bytea[]', '{a,a,aa,""}'), ('varbit[]', '{x1,0001,00010,""}'), ('bit(2)[]', '{01,b01,10,00}'),
    ('pg_lsn[]', '{0/1,00/01,1/0,0/0}'), ('jsonb[]', '{1.0,1,[1],true}'), ('int4range[]', '{"[1,2]","[1,3)",empty,"(,)"}')
) AS types (type, samples);

-- More elements than entries
SELECT type, try_elements(type, '{1,2,3,4}', format('ubtree_array_ops (max_entries = %s)', entries))
FROM unnest('{int[],text[]}'::text[]) AS type, generate_series(1, 2) AS entries;

-- Under a nondeterministic collation, where the server has ICU
DO $$
BEGIN
    CREATE COLLATION any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
    ASSERT try_elements('text[] COLLATE any_case', '{a,A,b,c}') = try_elements('text[]', '{a,a,b,c}');
    DROP COLLATION any_case;
EXCEPTION WHEN feature_not_supported THEN
    IF SQLERRM !~ 'ICU|encoding' THEN RAISE; END IF;
END
$$;

-- Many leaves, beside another column, from a build and from inserts. Element 0 is in every row.
CREATE TABLE goods (tags int[], price int) WITH (autovacuum_enabled = off);
CREATE INDEX goods_grown ON goods USING :method ((tags::text[]), price);
INSERT INTO goods
SELECT CASE WHEN i % 500 > 1 THEN ARRAY[0, dice(i, 1, 20), dice(i, 2, 300), dice(i, 3, 3000)] WHEN i % 500 = 1 THEN '{}' END,
       dice(i, 4, 1000)
FROM generate_series(1, 6000) AS i;
INSERT INTO goods VALUES (ARRAY(SELECT generate_series(1, 65535)), 1), (ARRAY(SELECT generate_series(1, 65536)), 2);
CREATE INDEX goods_built ON goods USING :method (tags, price);
ANALYZE goods;
SELECT ubtree_check(index, true), entries FROM unnest('{goods_grown,goods_built}'::regclass[]) AS index, ubtree_stats(index);
SELECT condition, checked('SELECT ctid FROM goods WHERE ' || condition),
       checked('SELECT ctid FROM goods WHERE ' || replace(condition, 'tags', 'tags::text[]'))
FROM unnest(ARRAY[$$tags && '{7,250,65536}' AND price < 50$$, $$tags @> '{7,0,7}'$$, $$'{65536}' <@ tags$$,
                  $$tags <@ '{0,1,2,3,4,5,6,7,8,9,NULL}'$$, $$tags @> '{}' AND price < 9$$, $$tags && '{}'$$, $$tags @> '{0,NULL}'$$,
                  $$tags && '{7}' AND tags && '{8}'$$, $$tags <@ '{0}' AND tags @> '{}'$$, $$tags IS NULL$$,
                  $$price = 2$$]) AS condition;
CREATE DOMAIN numbers AS int[];
SELECT operator, checked(format($$SELECT ctid FROM goods WHERE tags %s ANY ('{"{7,8}","{2999}"}'::numbers[])$$, operator)),
       checked(format($$SELECT ctid FROM goods WHERE price < 9 AND tags %s ANY ('{"{}","{7}"}'::numbers[])$$, operator))
FROM unnest('{&&,@>,<@}'::text[]) AS operator;

-- Of several elements, @> follows the rarest: in a column, and in an expression.
CREATE FUNCTION entries_read(index regclass, query text) RETURNS bigint LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    before CONSTANT bigint := pg_stat_get_xact_tuples_returned(index);
BEGIN
    EXECUTE query;
    RETURN pg_stat_get_xact_tuples_returned(index) - before;
END
$$;
SELECT entries_read(index, format(query, '{0,7,250}')) BETWEEN 1 AND entries_read(index, format(query, '{250}')),
       entries_read(index, format(query, '{0,7}')) BETWEEN 1 AND entries_read(index, format(query, '{7}'))
FROM (VALUES ('goods_built'::regclass, 'SELECT FROM goods WHERE tags @> %L'),
             ('goods_grown', 'SELECT FROM goods WHERE tags::text[] @> %L')) AS indexes (index, query);

CREATE TABLE teams (members text[], marks point[], land polygon[], EXCLUDE USING :method (members WITH &&));
INSERT INTO teams VALUES ('{a,b,a}'), ('{c,NULL}'), ('{NULL}'), ('{}'), ('{}');
SELECT error_of($$INSERT INTO teams VALUES ('{d,b}')$$);
SELECT error_of(format('CREATE INDEX ON teams USING %I %s', method(), columns))
FROM unnest(ARRAY['(marks)', '(members, land)', '(land) INCLUDE (members)']) AS columns;
SELECT error_of($$SELECT ubtree_parts('goods_built', ARRAY[1])$$);
CREATE INDEX teams_land ON teams USING :method (land);
SELECT opcname FROM pg_index JOIN pg_opclass ON oid = indclass[0] WHERE indexrelid = 'teams_land'::regclass;

DROP FUNCTION try_elements, entries_read;
DROP TABLE goods, teams;
DROP DOMAIN codes, code, reading, numbers;
DROP TYPE shade;
