-- What GiST and btree_gist take, and whether we do. docs/limits.md has the reasons for the rest.
SELECT method() \gset
BEGIN;
CREATE EXTENSION btree_gist;
CREATE EXTENSION ubtree_btree_gist;

-- Each operator of GiST's families, and whether an index on its left type has it.
CREATE FUNCTION family_for(type regtype) RETURNS oid LANGUAGE plpgsql AS $$
DECLARE
    family oid;
BEGIN
    EXECUTE format('CREATE TABLE tried (v %s)', CASE type::text WHEN 'anyrange' THEN 'int4range'
        WHEN 'anymultirange' THEN 'int4multirange' WHEN 'anyenum' THEN 'answer' ELSE type::text END);
    EXECUTE format('CREATE INDEX ON tried USING %s (v)', method());
    SELECT opcfamily INTO family FROM pg_index JOIN pg_opclass AS c ON c.oid = indclass[0] WHERE indrelid = to_regclass('tried');
    DROP TABLE tried;
    RETURN family;
EXCEPTION WHEN undefined_object THEN
    RETURN NULL;
END
$$;
CREATE TYPE answer AS ENUM ('yes');
CREATE TABLE families AS
SELECT opcintype::regtype AS type, family_for(opcintype) AS ours, opcfamily AS theirs
FROM pg_opclass WHERE opcmethod = (SELECT oid FROM pg_am WHERE amname = 'gist');
CREATE VIEW compared AS
SELECT amopopr::regoperator AS operator,
       EXISTS (SELECT FROM pg_amop WHERE (amopfamily, amopopr, amoppurpose, amopsortfamily) =
                                         (ours, a.amopopr, a.amoppurpose, a.amopsortfamily)) AS served
FROM families JOIN pg_amop AS a ON amopfamily = theirs;
SELECT count(*) > 250 FROM compared WHERE served;
SELECT operator FROM compared WHERE NOT served ORDER BY operator::text COLLATE "C";
SELECT bool_and(amvalidate(c.oid)) FROM pg_opclass AS c JOIN pg_am AS m ON m.oid = opcmethod WHERE amname = method();

-- Every operator that GiST searches a figure, a range or a multirange by, against a sequential scan.
CREATE TABLE samples (type regtype, declared regtype, value text, is_constant boolean);
INSERT INTO samples
SELECT type, type, value, i <= 2
FROM generate_series(1, 400) AS i,
     LATERAL (SELECT point(dice(i, 1, 12), dice(i, 2, 12)) + point(5e-7, -5e-7) * point(dice(i, 3, 2), 0),
                     1 + dice(i, 4, 4)) AS v (p, size),
     LATERAL (VALUES ('point'::regtype, p::text), ('box', box(p, p + point(size, 2))::text), ('circle', circle(p, size)::text),
                     ('polygon', polygon(3 + i % 3 * 9, circle(p, size))::text)) AS f (type, value)
UNION ALL
SELECT type::regtype, type::regtype, value, true FROM (VALUES
    ('point', '(NaN,1)'), ('box', '(NaN,0),(1,NaN)'), ('box', '(-Infinity,3),(Infinity,4)'),
    ('circle', '<(NaN,1),2>'), ('circle', '<(1,1),Infinity>'), ('circle', '<(Infinity,1),0>'), ('circle', '<(3,3),NaN>'),
    ('circle', '<(5,5),0>'), ('circle', '<(5,5),40>'), ('polygon', '(5,5)'), ('polygon', '(NaN,0),(1,1),(2,0)'),
    ('polygon', '(-9,-9),(40,-9),(-9,40)')) AS odd (type, value)
UNION ALL
SELECT type, declared, value, i <= 2
FROM generate_series(1, 400) AS i, dice(i, 1, 12) AS a, dice(i, 2, 3) AS b, dice(i, 3, 3) AS c,
     LATERAL (VALUES ('int4range'::regtype, 'anyrange'::regtype, int4range(a, a + 1 + b * c)::text),
                     ('int4multirange', 'anymultirange',
                      int4multirange(int4range(a, a + 1), int4range(a + 2, a + 2 + b), int4range(a + 5, a + 5 + c))::text)
             ) AS r (type, declared, value)
UNION ALL
SELECT 'int4range', 'anyrange', unnest('{empty,"(,)","(,4)"}'::text[]), true
UNION ALL
SELECT 'int4multirange', 'anymultirange', unnest('{"{}","{(,)}","{(,2),[8,)}"}'::text[]), true;

CREATE FUNCTION try_operators(tried regtype, class text DEFAULT '')
RETURNS TABLE (operators bigint, all_find_rows boolean, index_only boolean) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE TABLE tried AS SELECT value::%s AS v FROM samples WHERE type = %L::regtype UNION ALL SELECT NULL', tried, tried);
    EXECUTE format('CREATE INDEX tried_idx ON tried USING %s (v %s) WITH (fillfactor = 10)', method(), class);
    RETURN QUERY
    SELECT count(*), bool_and(rows > 0), pg_index_column_has_property(to_regclass('tried_idx'), 1, 'returnable')
    FROM (SELECT sum(checked(format('SELECT v FROM tried WHERE v %s (SELECT %L::%s)', oprname, value, s.type))) AS rows
          FROM families AS f JOIN pg_amop ON amopfamily = theirs JOIN pg_operator AS o ON o.oid = amopopr
               JOIN samples AS s ON declared = amoprighttype AND is_constant
          WHERE f.type = (SELECT declared FROM samples WHERE type = tried LIMIT 1) AND amoppurpose = 's'
          GROUP BY o.oid) AS each;
    DROP TABLE tried;
END
$$;
SELECT type, class, result.*
FROM (VALUES ('box', ''), ('circle', ''), ('polygon', ''), ('int4range', ''), ('int4multirange', ''),
             ('int4multirange', 'multirange_ops (max_entries = 2)')) AS v (type, class),
     try_operators(type::regtype, class) AS result;

CREATE TABLE discs AS SELECT value::circle AS v FROM samples WHERE type = 'circle'::regtype;
CREATE INDEX discs_idx ON discs USING :method (v) WITH (fillfactor = 10);
SELECT value, checked(format('SELECT v FROM discs WHERE point %L <@ v', value)),
       checked_order(format('SELECT v <-> point %L FROM discs ORDER BY 1', value))
FROM unnest('{"(3,3)","(-50,7)","(NaN,1)"}'::text[]) AS value;

-- One team may hold a pitch twice at once, but two teams may not.
CREATE FUNCTION try_unequal(type text, one text, other text) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    outcomes text[];
BEGIN
    EXECUTE format('CREATE TABLE games (during int4range, team %s, EXCLUDE USING %s (during WITH &&, team WITH <>))', type, method());
    SELECT array_agg(left(error_of(format('INSERT INTO games VALUES (%L, %L)', during, team)), 5)) INTO outcomes
    FROM (VALUES ('[9,11)', one), ('[10,12)', one), ('[10,11)', other), ('[12,13)', other), ('[12,14)', one), ('[9,14)', NULL))
         AS v (during, team);
    DROP TABLE games;
    RETURN outcomes;
END
$$;
CREATE TYPE side AS ENUM ('home', 'away');
SELECT try_unequal(type, one, other), count(*) FROM (VALUES
    ('int', '7', '8'), ('float8', '0', 'NaN'), ('bool', 'on', 'off'), ('timestamptz', 'epoch', 'infinity'),
    ('numeric', '1.00000000000000000001', '1.00000000000000000002'), ('interval', '1 day', '25 hours'),
    ('uuid', md5('a'), md5('b')), ('inet', '::1', '::1/64'), ('text', repeat('x', 900), repeat('x', 901)),
    ('varchar', 'a', 'A'), ('char(3)', 'a', 'b'), ('side', 'home', 'away'), ('bytea', '', '\x00'), ('money', '1', '2'),
    ('timetz', '12:00+00', '13:00+01'), ('macaddr', '000000000001', '000000000002'),
    ('macaddr8', '000000000001', '000000000002'), ('bit(2)', '01', '10'), ('varbit', '0', '00')) AS v (type, one, other)
GROUP BY 1;

-- The planner does not expect <> to spare it any pages.
CREATE TABLE mostly AS SELECT (i % 1000 = 0)::int AS rare FROM generate_series(1, 20000) AS i;
CREATE INDEX ON mostly USING :method (rare);
ANALYZE mostly;
CREATE FUNCTION cost_of(query text) RETURNS float8 LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
    RETURN plan #> '{0,Plan,Total Cost}';
END
$$;
SELECT cost_of('SELECT * FROM mostly WHERE rare <> 0') > 2 * cost_of('SELECT * FROM mostly WHERE rare > 0');

-- The new types as included columns, and as the subtypes of ranges.
CREATE TYPE prices AS RANGE (subtype = money);
CREATE TYPE cards AS RANGE (subtype = macaddr);
CREATE TABLE carried AS
SELECT i, i::money AS a, timetz '12:00+00' AT TIME ZONE (i * interval '1 hour') AS b, lpad(i::text, 12, '0')::macaddr AS c,
       lpad(i::text, 16, '0')::macaddr8 AS d, i::bit(11) AS e, left(i::bit(20)::text, i % 20)::varbit AS f,
       circle(point(i, -i), i) AS g, prices(i::money, (i + 3)::money) AS h,
       cards(lpad(i::text, 12, '0')::macaddr, NULL) AS j
FROM generate_series(1, 90) AS i;
CREATE INDEX carried_idx ON carried USING :method (i) INCLUDE (a, b, c, d, e, f, g);
SELECT checked('SELECT a, b, c, d, e, f, g FROM carried WHERE i > 9'),
       rows_by('SELECT a, b, c, d, e, f, g FROM carried WHERE i = 9', '{index,indexonly}', 'Index Only') IS NOT NULL;
DROP INDEX carried_idx;
CREATE INDEX ON carried USING :method (a, b, c, h, j);
SELECT checked('SELECT b FROM carried WHERE b < (SELECT b FROM carried WHERE i = 50)'),
       checked('SELECT h FROM carried WHERE h @> 7::money'), checked('SELECT a FROM carried WHERE a <@ prices(3::money, 9::money)'),
       checked($$SELECT j FROM carried WHERE j @> macaddr '000000000012'$$),
       checked_order('SELECT a FROM carried ORDER BY a DESC'), checked_order('SELECT c FROM carried ORDER BY c'),
       checked_order('SELECT b FROM carried ORDER BY b');
ROLLBACK;
