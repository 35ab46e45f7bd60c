-- No role's code runs with another's rights, and nothing tells of rows that a role may not see.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
BEGIN;
CREATE ROLE regress_keeper;
CREATE ROLE regress_reader;

-- ubtree_check evaluates expressions and predicates as the table's owner. It finds nothing of the
-- caller's: neither on the search path, nor inlined by an earlier query.
SAVEPOINT start;
CREATE SCHEMA own AUTHORIZATION regress_reader;
GRANT USAGE ON SCHEMA own TO PUBLIC;
CREATE FUNCTION called(n int) RETURNS int LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN abs(n); END';
CREATE FUNCTION inlined(n int) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT abs(n)';
CREATE TABLE kept AS SELECT -1 AS a, 2 AS b;
CREATE INDEX by_call ON kept USING :method (called(a), b);
CREATE INDEX by_inlining ON kept USING :method (inlined(a), b);
CREATE INDEX by_predicate ON kept USING :method (a, b) WHERE inlined(a) > 0 AND called(b) > inlined(0);
ALTER TABLE kept OWNER TO regress_keeper;
ALTER INDEX by_inlining SET (fillfactor = 80);  -- empties the caches
ALTER INDEX by_predicate SET (fillfactor = 80);
GRANT SELECT ON kept TO regress_reader;
SET ROLE regress_reader;
CREATE FUNCTION own.abs(n int) RETURNS int LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF current_user <> 'regress_reader' THEN RAISE 'runs as %', current_user; END IF;
    RETURN pg_catalog.abs(n);
END $$;
SET search_path = own, pg_catalog, public;
SELECT count(*), min(called(a)) FROM kept;
SELECT index, error_of(format('SELECT ubtree_check(%L, true)', index))
FROM unnest('{by_call,by_inlining,by_predicate}'::text[]) AS index;
SELECT current_user, current_setting('search_path');

-- Nor inlined in the constraint of a domain.
RESET ROLE;
RESET search_path;
CREATE DOMAIN nonzero AS int CHECK (inlined(VALUE) > 0);
CREATE INDEX by_domain ON kept USING :method ((a::nonzero + 1), b);
ALTER DOMAIN nonzero ADD CHECK (true);  -- empties the cache
SET ROLE regress_reader;
SET search_path = own, pg_catalog, public;
SELECT 1::nonzero;
SELECT error_of($$SELECT ubtree_check('by_domain', true)$$);

-- Every search path has the temporary schema, so only the owner may have one.
CREATE TEMP TABLE anything ();
SELECT error_of($$SELECT ubtree_check('by_call', true)$$);
SET ROLE regress_keeper;
RESET search_path;
SELECT error_of($$SELECT ubtree_check('by_call', true)$$);
ROLLBACK TO start;

-- Each function that takes a relation refuses a role without rights, whichever kind it wants.
CREATE TABLE closed (xcoord int, ycoord int, parts int4multirange);
CREATE INDEX closed_idx ON closed USING :method (parts, xcoord);
CREATE TABLE vpddb (LIKE closed);
GRANT ALL ON vpddb TO regress_reader;
CREATE VIEW refusals AS
SELECT proname, bool_or(error ~ '^42501') AND bool_and(error <> 'no error') AS refuses
FROM pg_proc JOIN pg_depend ON (classid, objid, deptype) = (pg_proc.tableoid, pg_proc.oid, 'e'),
     unnest('{closed,closed_idx}'::text[]) AS relation,
     LATERAL (SELECT string_agg(CASE type
                  WHEN 'regclass'::regtype THEN quote_literal(relation)
                  WHEN 'name'::regtype THEN quote_literal(CASE n % 2 WHEN 0 THEN 'xcoord' ELSE 'ycoord' END)
                  WHEN 'text'::regtype THEN quote_literal('SELECT *')
                  WHEN 'anyelement'::regtype THEN '1'
                  WHEN '"any"'::regtype THEN '1'
                  ELSE quote_literal(1) || '::' || type::regtype END, ', ' ORDER BY n)
              FROM unnest(proargtypes) WITH ORDINALITY AS a (type, n)
              WHERE n <= pronargs - pronargdefaults OR 'regclass'::regtype = ANY (proargtypes[n - 1:])) AS a (arguments),
     error_of(format('SELECT %I(%s)', proname, arguments)) AS error
WHERE 'regclass'::regtype = ANY (proargtypes)
GROUP BY proname;
GRANT SELECT ON refusals TO regress_reader;
SET ROLE regress_reader;
SELECT count(*) >= 11, array_agg(proname) FILTER (WHERE NOT refuses) FROM refusals;
ROLLBACK TO start;

-- Estimates. Most rows have the hidden value 7777, and none has 8888.
CREATE TABLE pay (id int, amount numeric, cents int, busy int4multirange, route path) PARTITION BY RANGE (id);
CREATE TABLE pay_low PARTITION OF pay FOR VALUES FROM (0) TO (2000) PARTITION BY RANGE (id);
CREATE TABLE pay_lowest PARTITION OF pay_low DEFAULT;
CREATE TABLE pay_high PARTITION OF pay DEFAULT;
INSERT INTO pay
SELECT i, v, v, int4multirange(int4range(0, 1), int4range(v, v + 1), int4range(9998, 9999)),
       popen(format('[(%s,0),(%1$s,9)]', v)::path)
FROM generate_series(1, 3000) AS i, LATERAL (SELECT CASE WHEN i > 100 THEN 7777 ELSE i END) AS v (v);
CREATE INDEX ON pay USING :method (amount, (cents + 0), busy);
CREATE INDEX ON pay USING :method (route);
CREATE VIEW barrier WITH (security_barrier) AS SELECT * FROM pay_lowest WHERE id <= 100;
CREATE POLICY first_rows ON pay USING (id <= 100);
CREATE POLICY first_rows ON pay_high USING (id <= 100);
ALTER TABLE pay ENABLE ROW LEVEL SECURITY;
ALTER TABLE pay_high ENABLE ROW LEVEL SECURITY;
GRANT ALL ON pay, pay_high, barrier TO regress_reader;
CREATE FUNCTION full_plan(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
    RETURN jsonb_path_query_array(plan, 'strict $.**."Plan Rows"')::text ||
           jsonb_path_query_array(plan, 'strict $.**."Total Cost"');
END
$$;
CREATE VIEW telling AS
SELECT statement, count(*) FILTER (
           WHERE full_plan(statement || ' WHERE ' || replace(condition, 'V', '7777')) <>
                 full_plan(statement || ' WHERE ' || replace(condition, 'V', '8888'))) || ' of ' || count(*)
FROM unnest(ARRAY['SELECT FROM pay', 'SELECT FROM pay_high', 'SELECT FROM barrier', 'DELETE FROM barrier']) AS statement,
     unnest(ARRAY['amount <@ numrange(V, V + 1)', 'nummultirange(numrange(V, V + 1)) @> amount',
                  'cents + 0 <@ int4multirange(int4range(V, V + 1))', 'busy @> V',
                  '(busy @> V OR amount <@ numrange(V, V + 1))',
                  $$route ?# '[(V,-1),(V,5)]'::path$$]) AS condition
WHERE condition !~ '^amount <@' OR current_user = 'regress_reader'  -- newer servers rewrite it
GROUP BY statement ORDER BY statement;
GRANT SELECT ON telling TO regress_reader;
SET ROLE regress_reader;
TABLE telling;
RESET ROLE;
ANALYZE pay;
SET ROLE regress_reader;
TABLE telling;
RESET ROLE;
SELECT * FROM telling WHERE statement ~ 'pay';
ROLLBACK TO start;

-- Leakproof conditions get past a barrier, and there must be no count of the entries that meet them.
CREATE TABLE recent AS SELECT i AS id, i AS n FROM generate_series(1, 3000) AS i;
CREATE INDEX ON recent USING :method (n, id);
ANALYZE recent;
INSERT INTO recent SELECT 5000, 7777 FROM generate_series(1, 1000) UNION ALL VALUES (5000, 9999);
CREATE VIEW direct WITH (security_barrier) AS SELECT * FROM recent WHERE id <= 3000;
CREATE VIEW nested WITH (security_barrier) AS SELECT * FROM (SELECT DISTINCT * FROM recent) AS r WHERE id <= 3000;
SELECT source, rows_expected(query || '7777 AND 7778') > rows_expected(query || '8888 AND 8889') + 2 AS tells
FROM unnest('{recent,direct,nested}'::text[]) AS source, format('SELECT FROM %s WHERE n BETWEEN ', source) AS query;
ROLLBACK TO start;

-- A long value of an expression is computed again, but not by the function that first looks at it.
CREATE FUNCTION signed(n int) RETURNS text LANGUAGE plpgsql IMMUTABLE
AS 'BEGIN RETURN repeat(md5(n::text), 100) || current_user; END';
CREATE FUNCTION signer(t text) RETURNS text LANGUAGE plpgsql IMMUTABLE SECURITY DEFINER
AS 'BEGIN RETURN substr(t, 3201); END';
ALTER FUNCTION signer OWNER TO regress_keeper;
CREATE TABLE letters AS SELECT 1 AS n;
ALTER TABLE letters OWNER TO regress_reader;
CREATE INDEX ON letters USING :method (signed(n), n);
SET ROLE regress_reader;
SELECT rows_by('SELECT signer(signed(n)) FROM letters WHERE n > 0', '{index,indexonly}', 'Index Only');
SELECT rows_by('SELECT signer(signed(n)) FROM letters ORDER BY signed(n)', '{index,indexonly}', 'Index Only');
SELECT rows_by('SELECT max(signer(signed(n))) FROM letters WHERE n > 0', '{index,indexonly,aggregate}', 'UbtreeAggregate');
ROLLBACK TO start;

-- Nor is it computed for a row that a policy or a barrier hides.
CREATE FUNCTION padded(n int) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF current_user = 'regress_reader' AND n > 2 THEN RAISE NOTICE 'saw row %', n; END IF;
    RETURN repeat('x', 4000) || n;
END
$$;
CREATE TABLE sealed AS SELECT n FROM generate_series(1, 3) AS n;
CREATE INDEX ON sealed USING :method (padded(n) COLLATE "C", n);
CREATE INDEX ON sealed USING :method (n, padded(n));
ALTER TABLE sealed ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_rows ON sealed USING (n % 3 > 0);
CREATE VIEW screened WITH (security_barrier) AS SELECT n FROM sealed WHERE n % 3 > 0 ORDER BY padded(n) COLLATE "C";
GRANT SELECT ON sealed, screened TO regress_reader;
\set ordered 'SELECT n FROM sealed ORDER BY padded(n) COLLATE "C"'
SELECT rows_by(:'ordered', '{index}', 'Order By', true);
SET ROLE regress_reader;
SELECT rows_by(query, '{index}', 'Scan', true)
FROM unnest(ARRAY[:'ordered', 'TABLE screened', 'SELECT right(max(padded(n) COLLATE "C"), 1) FROM sealed']) AS query;
SELECT rows_by('SELECT n FROM sealed ORDER BY n', '{index}', 'Order By', true);
SELECT rows_by('SELECT sum(length(padded(n))) FROM sealed WHERE n > 0' || rest, '{index,indexonly,aggregate}', 'UbtreeAggregate')
FROM unnest(ARRAY['', ' GROUP BY padded(n)', ' AND length(padded(n)) > 1', ' AND length(padded(n)) > n']) AS rest;
ROLLBACK TO start;

-- What the planner adds to a query needs no right that the query does not.
CREATE TABLE items AS
SELECT i AS a, i % 97 AS b, i % 2 = 0 AS flag, 'item' AS note, int4range(i, i + 5) AS span,
       moving_value(i, 0, '2026-01-01') AS x, moving_value(i % 50, 0, '2026-01-01') AS y
FROM generate_series(1, 5000) AS i;
CREATE INDEX ON items USING :method (a, b, flag, span);
CREATE INDEX ON items USING :method (x, y);
ANALYZE items;
GRANT SELECT ON items TO regress_reader;
REVOKE EXECUTE ON ALL FUNCTIONS IN SCHEMA public FROM PUBLIC;
GRANT EXECUTE ON FUNCTION plan_of, rows_by, checked, allen_holds, reaches(moving_value, moving_value, box, tstzrange)
TO regress_reader;
SET ROLE regress_reader;
SELECT rows_by('SELECT a, note FROM items WHERE flag ORDER BY a LIMIT 3', '{index}', 'Order By', true);
SELECT checked($$SELECT note FROM items WHERE allen_holds(span, 'during', int4range(10, 30))$$, 'Scan');
SELECT checked($$SELECT note FROM items WHERE reaches(x, y, box '(0,0),(9,9)', '[2026-01-01,2026-01-02)')$$, 'Scan');
ROLLBACK;
