-- Synthetic vehicles on a road of 1,000 km: the index beside the FP-index, the quadtree and a scan.

\ir own_queries.psql
SET timezone = 'UTC';
CREATE TEMP TABLE targets (target text, figure float8, met boolean);

-- The two B-tree structures cover the ten minutes after the last report.
CREATE FUNCTION pg_temp.entries(m moving_value) RETURNS TABLE (bucket int, time_in timestamptz, time_out timestamptz)
LANGUAGE sql STABLE AS $$ SELECT * FROM fp_entries(m, 0, 1e6, 500, '[2026-01-01 10:00,2026-01-01 10:10]') $$;
CREATE FUNCTION pg_temp.cells(m moving_value) RETURNS SETOF bigint
LANGUAGE sql STABLE AS $$ SELECT * FROM quadtree_cells(m, 0, 1e6, 3, '[2026-01-01 10:00,2026-01-01 10:10]') $$;

-- Microseconds to give a vehicle a new rate, and to bring a structure up to date.
CREATE FUNCTION pg_temp.time_updates(structure text, remainder int) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    ids CONSTANT int[] := ARRAY(SELECT id FROM vehicles WHERE id % 10 = remainder ORDER BY random() LIMIT 2000);
    start CONSTANT timestamptz := clock_timestamp();
    chosen int;
    before moving_value;
    after moving_value;
BEGIN
    FOREACH chosen IN ARRAY ids LOOP
        SELECT m INTO before FROM vehicles WHERE id = chosen;
        after := rebase(before, '2026-01-01 10:01', 60 * random() - 30);
        UPDATE vehicles SET m = after WHERE id = chosen;
        IF structure = 'FP-index' THEN
            DELETE FROM visits WHERE id = chosen;
            INSERT INTO visits SELECT *, chosen FROM pg_temp.entries(after);
        ELSIF structure = 'quadtree' THEN
            DELETE FROM cells WHERE cell = ANY (ARRAY(SELECT pg_temp.cells(before))) AND id = chosen;
            INSERT INTO cells SELECT *, chosen FROM pg_temp.cells(after);
        END IF;
    END LOOP;
    RETURN rounded(1e6 * seconds_since(start) / cardinality(ids), 1);
END
$$;

\set objects 100000
\ir motion_moving_values.psql
TRUNCATE targets;
\set objects 1000000
\ir motion_moving_values.psql

SELECT target, rounded(figure, 1) AS measured, verdict(met) FROM targets;
