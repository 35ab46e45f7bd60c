-- Range columns against the built-in operators, on every pair of ranges over awkward end points.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

CREATE TYPE floatrange AS RANGE (SUBTYPE = float8);
CREATE TYPE moneyrange AS RANGE (SUBTYPE = money);
CREATE TYPE timerange AS RANGE (SUBTYPE = time);

-- A subquery asks the index about each range in turn. Half the rows come after the build.
CREATE FUNCTION try_type(type regtype, ends text[]) RETURNS TABLE (ranges bigint, questions numeric, index_only boolean)
LANGUAGE plpgsql AS $$
DECLARE
    subtype CONSTANT regtype := rngsubtype FROM pg_range WHERE rngtypid = type;
    relations CONSTANT text[] := '{before,meets,overlaps,starts,during,finishes,equals,finished by,
                                   contains,started by,overlapped by,met by,after}';
BEGIN
    EXECUTE format($sql$
        CREATE TEMP TABLE ends AS SELECT unnest(%3$L::%2$s[]) AS e UNION ALL SELECT NULL;
        CREATE TEMP TABLE probes AS
        SELECT row_number() OVER () AS n, r FROM (
            SELECT %1$s(a.e, b.e, bounds) FROM ends AS a, ends AS b, unnest('{[],[),(],()}'::text[]) AS bounds
            WHERE (a.e <= b.e) IS NOT FALSE UNION ALL SELECT NULL) AS all_ranges (r);
        CREATE TEMP TABLE spans AS SELECT r FROM probes WHERE n %% 2 = 0;
        CREATE INDEX spans_idx ON spans USING %4$s (r);
        INSERT INTO spans SELECT r FROM probes WHERE n %% 2 = 1$sql$, type, subtype, ends, method());
    PERFORM ubtree_check('spans_idx', true);
    ranges := count(*) FROM spans;
    index_only := pg_index_column_has_property('spans_idx', 1, 'returnable');

    questions := sum(checked(format('SELECT p, (SELECT sum(hashtext(r::text)) FROM spans WHERE %s) FROM %s',
                                    condition, source)))
    FROM (SELECT format('r %s p.r', operator), 'probes AS p' FROM unnest('{&&,@>,<@,=,<<,>>,&<,&>,-|-}'::text[]) AS operator
          UNION ALL SELECT format('allen_holds(r, %L, p.r)', relation), 'probes AS p' FROM unnest(relations) AS relation
          UNION ALL VALUES ('r @> p.e', 'ends AS p'), ('p.e <@ r', 'ends AS p'), ('allen_holds(p.r, ''starts'', r)', 'probes AS p'),
              ('r && p.m', '(SELECT range_agg(r) AS m FROM probes WHERE upper(r) <= lower(r) GROUP BY n % 3) AS p'),
              ('r <@ p.m', '(SELECT range_agg(r) AS m FROM probes GROUP BY n % 41) AS p'),
              ('r && ANY (p.a)', '(SELECT array_agg(r ORDER BY n) AS a FROM probes GROUP BY n % 41) AS p')
    ) AS tests (condition, source);
    DROP TABLE ends, probes, spans;
    RETURN NEXT;
END
$$;

SELECT type, tried.* FROM (VALUES
    ('int4range', '{-2147483648,0,1,2147483646}'),
    ('int8range', '{-9223372036854775808,-1,9223372036854775806}'),
    ('numrange', '{-Infinity,1.00000000000000000001,1.00000000000000000002,NaN}'),
    ('daterange', '{-infinity,2020-01-01,2020-01-02,infinity}'),
    ('tsrange', '{-infinity,2020-01-01,2020-01-01 00:00:00.000001,infinity}'),
    ('tstzrange', '{-infinity,2020-10-25 00:30Z,infinity}'),
    ('floatrange', '{-0,0,NaN}'),
    ('timerange', '{00:00,24:00}'),
    ('moneyrange', '{-5,0,0.01}')
) AS types (type, ends), try_type(type::regtype, ends::text[]) AS tried;

CREATE TYPE textrange AS RANGE (SUBTYPE = text);
CREATE TABLE odd_ranges (t textrange);
SET search_path = pg_catalog;  -- as newer servers do for a build
CREATE INDEX ON public.odd_ranges USING :method (t);
RESET search_path;

-- Allen's relations, against their definitions
SELECT a, allen_relation(a, '[10,20)'), allen_relation('[10,20)', a)
FROM unnest('{"[1,9)","[1,10)","[1,11)","[10,15)","[11,15)","[15,20)","[10,20)","(,20)","(,)","[10,)","[15,)","[20,)","[21,)",empty}'::int4range[]) AS a;
SELECT allen_relation(numrange(1, 2, '[]'), numrange(2, 3, '(]')), allen_relation(numrange(1, 2, '[)'), numrange(2, 3, '(]')),
       allen_relation(numrange(1, 2, '[]'), numrange(2, 3, '[]'));
SELECT bool_and(allen_holds(int4range(5, 9), name, int4range(1, 5))) FROM unnest('{met by,MET-BY, Met_By ,metby}'::text[]) AS name;
SELECT allen_holds('empty'::int4range, 'during', '[1,5)'), error_of($$SELECT allen_holds(int4range(1, 2), 'near', '[1,5)')$$),
       error_of($$SELECT int4range(1, 2) @@ ROW(1, 2)$$);

-- Many pages, beside a scalar column
CREATE TABLE contracts WITH (autovacuum_enabled = off) AS
SELECT CASE WHEN i % 500 = 0 THEN 'empty' WHEN i % 501 = 0 THEN NULL
            ELSE daterange(start, CASE WHEN i % 100 > 1 THEN start + dice(i, 2, 90) END) END AS period, dice(i, 3, 20) AS budget
FROM generate_series(1, 30000) AS i, LATERAL (SELECT date '2000-01-01' + dice(i, 1, 7000)) AS s (start);
CREATE INDEX contracts_idx ON contracts USING :method (period, budget);
INSERT INTO contracts SELECT period, budget + 1 FROM contracts WHERE budget < 5;
VACUUM ANALYZE contracts;
SELECT condition, checked(query, 'Index Cond: [^\n]*period'),
       pages_touched('contracts_idx', query) < pg_relation_size('contracts_idx') / 8192 / 2
FROM unnest(ARRAY[$$period && '[2005-01-01,2005-02-01)'::daterange$$, $$period <@ '[2005-01-01,2005-06-01)'::daterange$$,
                  $$period @> date '2010-05-05'$$, $$period -|- '[2005-01-01,2005-02-01)'$$, $$period = 'empty'$$, 'period IS NULL',
                  $$allen_holds(period, 'during', '[2005-01-01,2005-06-01)')$$]) AS condition,
     concat('SELECT * FROM contracts WHERE budget BETWEEN 5 AND 8 AND ', condition) AS query;
SELECT checked_order('SELECT period FROM contracts WHERE budget = 7 ORDER BY period ' || direction)
FROM unnest('{ASC,DESC NULLS LAST}'::text[]) AS direction;

-- Exclusion constraints
CREATE TABLE bookings (room int, during tsrange, CONSTRAINT no_overlap EXCLUDE USING :method (room WITH =, during WITH &&));
INSERT INTO bookings SELECT i % 50, tsrange(start, start + interval '1 hour')
FROM generate_series(0, 9999) AS i, LATERAL (SELECT timestamp '2020-01-01' + i / 50 * interval '1 hour') AS s (start);
SELECT error_of($$INSERT INTO bookings VALUES (7, '[2020-01-03 10:30,2020-01-03 10:40)')$$);
SELECT error_of($$UPDATE bookings SET room = 8 WHERE room = 7$$);
WITH added AS (
    INSERT INTO bookings SELECT room, tsrange(start, start + interval '90 minutes')
    FROM generate_series(49, 50) AS room, generate_series(timestamp '2020-01-01', '2020-01-01 09:00', '1 hour') AS start
    ORDER BY start ON CONFLICT DO NOTHING RETURNING room)
SELECT room, count(*) FROM added GROUP BY room;
INSERT INTO bookings VALUES (7, 'empty'), (7, 'empty'), (7, NULL), (NULL, '(,)');
REINDEX INDEX no_overlap;
SELECT count(*), ubtree_check('no_overlap', true) FROM bookings;
SELECT error_of(format('ALTER TABLE contracts ADD CONSTRAINT c EXCLUDE USING %s (period WITH &&)', method()));

DROP TABLE odd_ranges, contracts, bookings;
DROP TYPE floatrange, timerange, textrange, moneyrange;
DROP FUNCTION try_type;
