-- The aggregate scan needs the rights that the query does, and shows no function a hidden row.
SELECT method() \gset
\pset format unaligned
\pset tuples_only on

CREATE ROLE regress_clerk;
CREATE TABLE wages AS SELECT i % 10 AS team, i % 100 AS grade, 1000 + i AS wage FROM generate_series(1, 5000) AS i;
CREATE INDEX ON wages USING :method (team, grade, wage);
VACUUM ANALYZE wages;
CREATE FUNCTION peek(team int) RETURNS boolean LANGUAGE plpgsql IMMUTABLE COST 0.0001 AS $$
BEGIN
    ASSERT team < 3, 'a hidden row was seen';
    RETURN true;
END
$$;

SET ROLE regress_clerk;
SELECT error_of('SELECT count(*) FROM wages');
RESET ROLE;
GRANT SELECT (team, grade) ON wages TO regress_clerk;
SET ROLE regress_clerk;
SELECT checked_aggregate('SELECT team, max(grade) FROM wages GROUP BY team');
SELECT error_of('SELECT sum(wage) FROM wages'), error_of('SELECT count(*) FROM wages WHERE wage > 3000');
RESET ROLE;

BEGIN;
REVOKE EXECUTE ON FUNCTION pg_catalog.sum(int), pg_catalog.int4mul, pg_catalog.int4gt FROM PUBLIC;
SET ROLE regress_clerk;
SELECT error_of(query), plan_of('SELECT max(grade + 1) FROM wages') ~ 'UbtreeAggregate'
FROM unnest(ARRAY['SELECT sum(grade) FROM wages', 'SELECT max(grade * team) FROM wages',
                  'SELECT count(*) FROM wages WHERE team > 5']) AS query;
ROLLBACK;

-- A policy that the index serves, and one that is tested on the decoded rows.
ALTER TABLE wages ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_teams ON wages USING (team < 3);
CREATE VIEW peeking AS
SELECT query FROM unnest(ARRAY['SELECT count(*) FROM wages WHERE peek(team)', 'SELECT count(*) FILTER (WHERE peek(team)) FROM wages',
                               'SELECT count(*) FROM wages GROUP BY peek(team)', 'SELECT count(peek(team)) FROM wages']) AS query;
GRANT SELECT ON peeking TO regress_clerk;
SET ROLE regress_clerk;
SELECT rows_by(query, '{index,indexonly,aggregate}', 'UbtreeAggregate.*Index Cond: \(team < 3\)') FROM peeking;
RESET ROLE;
ALTER POLICY own_teams ON wages USING (abs(team) + abs(grade) * 0 < 3);
SET ROLE regress_clerk;
SELECT rows_by(query, '{index,indexonly,aggregate}', 'UbtreeAggregate.*Filter: [(]+abs') FROM peeking;
RESET ROLE;

-- Nor does a function see a row that was deleted, or one behind a security barrier.
CREATE VIEW low_teams WITH (security_barrier) AS SELECT * FROM wages WHERE abs(team) < 3;
SELECT count(*) FROM low_teams WHERE peek(team);
DELETE FROM wages WHERE team >= 3;
SELECT rows_by(query, '{index,indexonly,aggregate}', 'UbtreeAggregate') FROM peeking;

DROP VIEW peeking, low_teams;
DROP TABLE wages;
DROP FUNCTION peek;
DROP ROLE regress_clerk;
