-- The RI-tree's functions refuse a stranger, and use none of a stranger's functions.
\pset format unaligned
CREATE SCHEMA ri_rights;
SET search_path = ri_rights, public;
CREATE ROLE regress_ri_stranger;
GRANT USAGE ON SCHEMA ri_rights TO regress_ri_stranger;
GRANT CREATE ON SCHEMA public TO regress_ri_stranger;
CREATE TABLE spans AS SELECT i AS l, i + 2 AS u, i % 5 AS v FROM generate_series(1, 100) AS i;

-- Rights come before the other arguments.
SET ROLE regress_ri_stranger;
SELECT call, error_of('SELECT ' || call) FROM unnest(ARRAY[
    $$ri_create_indexes('spans', 'l', 'u')$$, $$ri_create_indexes('spans', NULL, NULL)$$,
    $$ri_create_indexes('spans', 'x', 'y', 'z', 'best')$$, $$ri_drop_indexes('spans')$$,
    $$ri_search(NULL::spans, 'x', 'y')$$, $$ri_search(NULL::spans, 1, 2)$$]) AS call;

-- These are in the extension's schema, and match the columns more closely than its own.
CREATE FUNCTION public.ri_fork(int, int) RETURNS bigint IMMUTABLE RETURN 1 / ($1 - $1);
CREATE FUNCTION public.ri_lower(int) RETURNS bigint IMMUTABLE RETURN 1 / ($1 - $1);
CREATE FUNCTION public.ri_upper(int) RETURNS bigint IMMUTABLE RETURN 0;
CREATE FUNCTION public.z_key(int, bigint) RETURNS bytea IMMUTABLE RETURN int8send(1 / ($1 - $1));
CREATE FUNCTION public.z_key(bigint, int) RETURNS bytea IMMUTABLE RETURN int8send(1 / ($1 - $1));
RESET ROLE;
SELECT ri_create_indexes('spans', 'l', 'u', 'v', 'z-full-mix');
SELECT count(*) FROM ri_search(NULL::spans, 50, 59, 0, 1);
SELECT indexrelid::regclass FROM pg_index WHERE indrelid = 'spans'::regclass ORDER BY 1;
SELECT count(*) AS uses_of_them FROM pg_depend JOIN pg_proc AS p ON (refclassid, refobjid) = (p.tableoid, p.oid)
WHERE proowner = 'regress_ri_stranger'::regrole;
SELECT ri_drop_indexes('spans');

-- An index on one of them is not part of a tree.
CREATE INDEX ON spans (ri_fork(l::bigint, u::bigint), ri_upper(u));
SELECT error_of('SELECT ri_search(NULL::spans, 50, 59)');

SET client_min_messages = warning;
DROP SCHEMA ri_rights CASCADE;
DROP OWNED BY regress_ri_stranger;
DROP ROLE regress_ri_stranger;
