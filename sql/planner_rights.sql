-- The planner support of our operators and functions tells nothing of hidden rows, and needs no
-- privilege that the query does not.
\pset format unaligned
CREATE SCHEMA planner_rights;
SET search_path = planner_rights, public;
CREATE ROLE regress_planner_reader;
GRANT USAGE ON SCHEMA planner_rights TO regress_planner_reader;

-- Nine rows in ten are secret, and lie at 7000.
CREATE TABLE guarded AS
SELECT id, moving_value(at, 0, 'epoch') AS m, int4range(at, at + 1) AS r,
       trajectory(ARRAY[to_timestamp(0)], ARRAY[point(at, at)]) AS t
FROM generate_series(1, 1000) AS id, LATERAL (SELECT CASE WHEN id > 100 THEN 7000 ELSE id END) AS v (at);
CREATE INDEX ON guarded USING ubtree (m, r);
CREATE INDEX ON guarded USING ubtree (during(t, '(,)'));
CREATE TABLE parted (LIKE guarded INCLUDING INDEXES) PARTITION BY HASH (id);
CREATE TABLE parted_0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE parted_1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO parted TABLE guarded;
CREATE TABLE private AS TABLE guarded;
CREATE TABLE open (LIKE guarded INCLUDING INDEXES);
INSERT INTO open TABLE guarded;
CREATE VIEW barrier WITH (security_barrier) AS SELECT * FROM private WHERE id <= 100;
ANALYZE guarded, parted, private, open;
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
ALTER TABLE parted ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_rows ON guarded USING (id <= 100);
CREATE POLICY first_rows ON parted USING (id <= 100);
GRANT SELECT ON guarded, parted, barrier, open TO regress_planner_reader;

-- Whether the estimate for the secret place differs from that for an empty one.
CREATE FUNCTION tells(source text, condition text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    query CONSTANT text := format('SELECT FROM %s WHERE %s', source, condition);
BEGIN
    RETURN rows_expected(format(query, 6999, 7002)) <> rows_expected(format(query, 8999, 9002));
END
$$;
CREATE VIEW told AS
SELECT condition, tells('guarded', condition) AS guarded, tells('parted', condition) AS parted,
       tells('barrier', condition) AS barrier, tells('open', condition) AS open
FROM unnest(ARRAY[
    $$passes(t, '(%1$s,%1$s),(%2$s,%2$s)')$$, $$'[%1$s,%2$s],[%1$s,%2$s]@(,)' && t$$,
    $$passes(during(t, '(,)'), '(%1$s,%1$s),(%2$s,%2$s)')$$,
    $$m && '[%s,%s]@(,)'$$, $$'[%s,%s]@(,)' && m$$, $$reaches(m, m, '(%1$s,%1$s),(%2$s,%2$s)', '(,)')$$,
    $$allen_holds(r, 'during', '[%s,%s)')$$,
    $$r @@ ROW(text 'during', int4range(%s, %s + 0 * pg_backend_pid()))$$]) AS condition;
GRANT SELECT ON told TO regress_planner_reader;
TABLE told;
SET ROLE regress_planner_reader;
TABLE told;
RESET ROLE;

-- The reader may execute what the query names, but not what the planner would put in its place.
PREPARE plane AS SELECT count(*) FROM open WHERE reaches(m, m, '(1,1),(5,5)', '(,)');
PREPARE allen AS SELECT count(*) FROM open WHERE allen_holds(r, 'during', '[0,9)');
BEGIN;
SET LOCAL enable_seqscan = off;
SET LOCAL jit = off;
REVOKE EXECUTE ON FUNCTION reaches_by_axis, moving_value_overlaps, allen_answers FROM PUBLIC;
SELECT plan_of('EXECUTE plane') ~ 'Index Cond' AS plane, plan_of('EXECUTE allen') ~ 'Index Cond' AS allen;
SET LOCAL ROLE regress_planner_reader;
EXECUTE plane;
EXECUTE allen;
RESET ROLE;
GRANT EXECUTE ON FUNCTION moving_value_overlaps TO PUBLIC;
REVOKE EXECUTE ON FUNCTION moving_value_query(box, tstzrange, int) FROM PUBLIC;
SET LOCAL ROLE regress_planner_reader;
SELECT count(*) FROM open WHERE reaches(m, m, '(1,1),(5,5)', '(,)');

-- Nor does a rewritten call get round a REVOKE.
RESET ROLE;
GRANT EXECUTE ON FUNCTION reaches_by_axis TO PUBLIC;
REVOKE EXECUTE ON FUNCTION reaches(moving_value, moving_value, box, tstzrange) FROM PUBLIC;
SET LOCAL ROLE regress_planner_reader;
SELECT error_of($$SELECT FROM open WHERE reaches(m, m, '(1,1),(5,5)', '(,)')$$);
ROLLBACK;

SET client_min_messages = warning;
DROP SCHEMA planner_rights CASCADE;
DROP ROLE regress_planner_reader;
