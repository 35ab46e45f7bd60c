
-- Moving values, trajectories, and the queries that an index on them answers

DO $$
DECLARE
    type record;
    io record;
BEGIN
    FOR type IN
        SELECT * FROM (VALUES
            ('moving_value', 'main', 'number that changes at a steady rate'),
            ('moving_value_query', 'main', 'range of values during a period'),
            -- Only a value that is not compressed can be read in slices.
            ('trajectory', 'external', 'straight motion in a plane between timed points'),
            ('trajectory_query', 'main', 'area during a period')
        ) AS types (name, storage, description)
    LOOP
        EXECUTE format('CREATE TYPE %I', type.name);
        -- The text of a time depends on the session's time zone.
        FOR io IN
            SELECT * FROM (VALUES
                ('in', 'cstring', type.name, 'STABLE'),
                ('out', type.name, 'cstring', 'STABLE'),
                ('recv', 'internal', type.name, 'IMMUTABLE'),
                ('send', type.name, 'bytea', 'IMMUTABLE')
            ) AS functions (suffix, argument, result, volatility)
        LOOP
            EXECUTE format('CREATE FUNCTION %s_%s(%I) RETURNS %I AS %L LANGUAGE c %s STRICT '
                           'PARALLEL SAFE', type.name, io.suffix, io.argument, io.result,
                           'MODULE_PATHNAME', io.volatility);
            EXECUTE format('COMMENT ON FUNCTION %s_%s(%I) IS %L',
                           type.name, io.suffix, io.argument, 'I/O');
        END LOOP;
        EXECUTE format('CREATE TYPE %1$I (INPUT = %1$s_in, OUTPUT = %1$s_out, RECEIVE = %1$s_recv, '
                       'SEND = %1$s_send, INTERNALLENGTH = VARIABLE, STORAGE = %2$s)',
                       type.name, type.storage);
        EXECUTE format('COMMENT ON TYPE %I IS %L', type.name, type.description);
    END LOOP;
END
$$;

-- An order serves DISTINCT and GROUP BY. It also makes ANALYZE keep a histogram, which is the
-- sample on which matchingsel tries the && operators below.
DO $$
DECLARE
    type name;
    op record;
BEGIN
    FOREACH type IN ARRAY '{moving_value,trajectory}'::name[] LOOP
        FOR op IN
            SELECT * FROM (VALUES
                ('lt', '<', '>', '>=', 'scalarlt', 'less than'),
                ('le', '<=', '>=', '>', 'scalarle', 'less than or equal'),
                ('eq', '=', '=', '<>', 'eq', 'equal'),
                ('ne', '<>', '<>', '=', 'neq', 'not equal'),
                ('ge', '>=', '<=', '<', 'scalarge', 'greater than or equal'),
                ('gt', '>', '<', '<=', 'scalargt', 'greater than')
            ) AS operators (suffix, symbol, commutator, negator, estimator, description)
        LOOP
            EXECUTE format('CREATE FUNCTION %1$s_%2$s(%1$I, %1$I) RETURNS boolean AS %3$L '
                           'LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE',
                           type, op.suffix, 'MODULE_PATHNAME');
            EXECUTE format('COMMENT ON FUNCTION %1$s_%2$s(%1$I, %1$I) IS %3$L',
                           type, op.suffix, format('implementation of %s operator', op.symbol));
            EXECUTE format('CREATE OPERATOR %3$s (LEFTARG = %1$I, RIGHTARG = %1$I, '
                           'FUNCTION = %1$s_%2$s, COMMUTATOR = %4$s, NEGATOR = %5$s, '
                           'RESTRICT = %6$ssel, JOIN = %6$sjoinsel, MERGES = %7$L)',
                           type, op.suffix, op.symbol, op.commutator, op.negator, op.estimator,
                           (op.symbol = '=')::text);
            EXECUTE format('COMMENT ON OPERATOR %2$s (%1$I, %1$I) IS %3$L',
                           type, op.symbol, op.description);
        END LOOP;
        EXECUTE format('CREATE FUNCTION %1$s_cmp(%1$I, %1$I) RETURNS int AS %2$L '
                       'LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE', type, 'MODULE_PATHNAME');
        EXECUTE format('COMMENT ON FUNCTION %1$s_cmp(%1$I, %1$I) IS %2$L',
                       type, 'less-equal-greater');
        EXECUTE format('CREATE OPERATOR CLASS %1$s_ops DEFAULT FOR TYPE %1$I USING btree AS '
                       'OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >, '
                       'FUNCTION 1 %1$s_cmp(%1$I, %1$I)', type);
        EXECUTE format('COMMENT ON OPERATOR CLASS %s_ops USING btree IS %L',
                       type, format('columns of type %s', type));
        EXECUTE format('COMMENT ON OPERATOR FAMILY %s_ops USING btree IS %L',
                       type, format('comparisons of %s', type));
    END LOOP;
END
$$;

-- Moving values

CREATE FUNCTION moving_value(value float8, rate_per_second float8, since timestamptz)
RETURNS moving_value
AS 'MODULE_PATHNAME', 'moving_value_make' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value(float8, float8, timestamptz) IS
'number that has this value at this time, and changes at this rate';

CREATE FUNCTION rate_of(m moving_value) RETURNS float8
AS 'MODULE_PATHNAME', 'moving_value_rate' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION rate_of(moving_value) IS 'change per second';

CREATE FUNCTION since_of(m moving_value) RETURNS timestamptz
AS 'MODULE_PATHNAME', 'moving_value_since' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION since_of(moving_value) IS 'time at which the value was noted';

CREATE FUNCTION value_at(m moving_value, instant timestamptz) RETURNS float8
AS 'MODULE_PATHNAME', 'moving_value_at' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION value_at(moving_value, timestamptz) IS 'value at a time';

CREATE FUNCTION rebase(m moving_value, instant timestamptz, new_rate float8) RETURNS moving_value
AS 'MODULE_PATHNAME', 'moving_value_rebase' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION rebase(moving_value, timestamptz, float8) IS
'moving value that goes on from this one at a new rate';

CREATE FUNCTION time_in_range(m moving_value, low float8, high float8) RETURNS tstzrange
AS 'MODULE_PATHNAME', 'moving_value_time_in_range' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 10;
COMMENT ON FUNCTION time_in_range(moving_value, float8, float8) IS
'when the value is between low and high';

CREATE FUNCTION crossing_time(a moving_value, b moving_value) RETURNS timestamptz
AS 'MODULE_PATHNAME', 'moving_value_crossing_time' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION crossing_time(moving_value, moving_value) IS 'when two moving values cross';

-- The support functions find a query's constructor by the name of its type and by the arguments of
-- the predicate, so the two must be kept in step.

CREATE FUNCTION moving_value_query(low float8, high float8, during tstzrange)
RETURNS moving_value_query
AS 'MODULE_PATHNAME', 'moving_value_query_during' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_query(float8, float8, tstzrange) IS
'range of values during a period';

CREATE FUNCTION moving_value_query(low float8, high float8, instant timestamptz)
RETURNS moving_value_query
AS 'MODULE_PATHNAME', 'moving_value_query_at' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_query(float8, float8, timestamptz) IS 'range of values at a time';

CREATE FUNCTION moving_value_query(area box, during tstzrange, axis int) RETURNS moving_value_query
AS 'MODULE_PATHNAME', 'moving_value_query_axis' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_query(box, tstzrange, int) IS
'extent of a box along x (0) or y (1), during a period';

CREATE FUNCTION moving_value_overlaps(moving_value, moving_value_query) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_overlaps(moving_value, moving_value_query) IS
'implementation of && operator';

CREATE OPERATOR && (
    LEFTARG = moving_value, RIGHTARG = moving_value_query, FUNCTION = moving_value_overlaps,
    RESTRICT = matchingsel, JOIN = matchingjoinsel
);
COMMENT ON OPERATOR && (moving_value, moving_value_query) IS 'reaches';

CREATE FUNCTION moving_value_support(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_support(internal) IS 'planner support for reaches';

CREATE FUNCTION reaches(m moving_value, low float8, high float8, during tstzrange) RETURNS boolean
AS 'MODULE_PATHNAME', 'moving_value_reaches' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
SUPPORT moving_value_support;
COMMENT ON FUNCTION reaches(moving_value, float8, float8, tstzrange) IS
'whether the value is between low and high at some moment of a period';

CREATE FUNCTION reaches(m moving_value, low float8, high float8, instant timestamptz)
RETURNS boolean
AS 'MODULE_PATHNAME', 'moving_value_reaches_at' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
SUPPORT moving_value_support;
COMMENT ON FUNCTION reaches(moving_value, float8, float8, timestamptz) IS
'whether the value is between low and high at a time';

CREATE FUNCTION moving_value_area_support(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_area_support(internal) IS 'planner support for reaches in a plane';

CREATE FUNCTION reaches(x moving_value, y moving_value, area box, during tstzrange) RETURNS boolean
AS 'MODULE_PATHNAME', 'moving_value_reaches_area' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 2 SUPPORT moving_value_area_support;
COMMENT ON FUNCTION reaches(moving_value, moving_value, box, tstzrange) IS
'whether the point (x, y) is inside a box at some moment of a period';

CREATE FUNCTION reaches_by_axis(
    x moving_value, y moving_value, area box, during tstzrange, axis int)
RETURNS boolean
AS 'MODULE_PATHNAME', 'moving_value_reaches_area' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 2 SUPPORT moving_value_area_support;
COMMENT ON FUNCTION reaches_by_axis(moving_value, moving_value, box, tstzrange, int) IS
'reaches, as the planner rewrites it to search an index by x (0) or by y (1)';

-- Moving values in a B-tree

CREATE FUNCTION fp_bucket(value float8, low float8, high float8, buckets int) RETURNS int
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION fp_bucket(float8, float8, float8, int) IS
'bucket of an FP-index that holds a value';

CREATE FUNCTION fp_entries(m moving_value, low float8, high float8, buckets int, session tstzrange)
RETURNS TABLE (bucket int, time_in timestamptz, time_out timestamptz)
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 10;
COMMENT ON FUNCTION fp_entries(moving_value, float8, float8, int, tstzrange) IS
'buckets of an FP-index that the value visits during a session';

CREATE FUNCTION quadtree_cells(
    m moving_value, low float8, high float8, depth int, session tstzrange)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 100;
COMMENT ON FUNCTION quadtree_cells(moving_value, float8, float8, int, tstzrange) IS
'cells of a quadtree that the value crosses during a session';

CREATE FUNCTION quadtree_cover(
    query moving_value_query, low float8, high float8, depth int, session tstzrange)
RETURNS TABLE (first_cell bigint, last_cell bigint)
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 10;
COMMENT ON FUNCTION quadtree_cover(moving_value_query, float8, float8, int, tstzrange) IS
'runs of the cells of a quadtree that a query overlaps';

-- Trajectories

CREATE FUNCTION trajectory(times timestamptz[], points point[]) RETURNS trajectory
AS 'MODULE_PATHNAME', 'trajectory_make' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION trajectory(timestamptz[], point[]) IS
'straight motion from each timed point to the next';

CREATE FUNCTION sample_count(t trajectory) RETURNS int
AS 'MODULE_PATHNAME', 'trajectory_sample_count' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sample_count(trajectory) IS 'number of samples';

CREATE FUNCTION period_of(t trajectory) RETURNS tstzrange
AS 'MODULE_PATHNAME', 'trajectory_period' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION period_of(trajectory) IS 'time from the first sample to the last';

CREATE FUNCTION bounds_of(t trajectory) RETURNS box
AS 'MODULE_PATHNAME', 'trajectory_bounds' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bounds_of(trajectory) IS 'bounding box';

CREATE FUNCTION samples_of(t trajectory) RETURNS TABLE (instant timestamptz, location point)
AS 'MODULE_PATHNAME', 'trajectory_samples' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE ROWS 100;
COMMENT ON FUNCTION samples_of(trajectory) IS 'samples, in order';

CREATE FUNCTION path(trajectory) RETURNS path
AS 'MODULE_PATHNAME', 'trajectory_path' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION path(trajectory) IS 'open path through the samples';

CREATE CAST (trajectory AS path) WITH FUNCTION path(trajectory);
COMMENT ON CAST (trajectory AS path) IS 'open path through the samples';

CREATE FUNCTION position_at(t trajectory, instant timestamptz) RETURNS point
AS 'MODULE_PATHNAME', 'trajectory_position_at' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION position_at(trajectory, timestamptz) IS 'position at a time';

CREATE FUNCTION during(t trajectory, period tstzrange) RETURNS trajectory
AS 'MODULE_PATHNAME', 'trajectory_during' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION during(trajectory, tstzrange) IS 'part of the trajectory within a period';

CREATE FUNCTION times_inside(t trajectory, area box) RETURNS tstzmultirange
AS 'MODULE_PATHNAME', 'trajectory_times_inside' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION times_inside(trajectory, box) IS 'when the position is inside a box';

CREATE FUNCTION parts_of(t trajectory, parts int4multirange) RETURNS trajectory[]
AS 'MODULE_PATHNAME', 'trajectory_parts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION parts_of(trajectory, int4multirange) IS
'each range of segments, numbered from 1, as a trajectory';

CREATE FUNCTION trajectory_query(area box, during tstzrange) RETURNS trajectory_query
AS 'MODULE_PATHNAME', 'trajectory_query_area_during' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_query(box, tstzrange) IS 'area during a period';

CREATE FUNCTION trajectory_query(area box) RETURNS trajectory_query
AS 'MODULE_PATHNAME', 'trajectory_query_area' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_query(box) IS 'area at any time';

CREATE FUNCTION trajectory_query(during tstzrange) RETURNS trajectory_query
AS 'MODULE_PATHNAME', 'trajectory_query_during' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_query(tstzrange) IS 'whole plane during a period';

CREATE FUNCTION trajectory_overlaps(trajectory, trajectory_query) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION trajectory_overlaps(trajectory, trajectory_query) IS
'implementation of && operator';

CREATE OPERATOR && (
    LEFTARG = trajectory, RIGHTARG = trajectory_query, FUNCTION = trajectory_overlaps,
    RESTRICT = matchingsel, JOIN = matchingjoinsel
);
COMMENT ON OPERATOR && (trajectory, trajectory_query) IS 'passes';

CREATE FUNCTION trajectory_support(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_support(internal) IS 'planner support for present and passes';

CREATE FUNCTION present(t trajectory, during tstzrange) RETURNS boolean
AS 'MODULE_PATHNAME', 'trajectory_present' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 2 SUPPORT trajectory_support;
COMMENT ON FUNCTION present(trajectory, tstzrange) IS
'whether there is a position at some moment of a period';

CREATE FUNCTION passes(t trajectory, area box) RETURNS boolean
AS 'MODULE_PATHNAME', 'trajectory_passes' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 20 SUPPORT trajectory_support;
COMMENT ON FUNCTION passes(trajectory, box) IS 'whether the position is ever inside a box';

CREATE FUNCTION passes(t trajectory, area box, during tstzrange) RETURNS boolean
AS 'MODULE_PATHNAME', 'trajectory_passes_during' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 20 SUPPORT trajectory_support;
COMMENT ON FUNCTION passes(trajectory, box, tstzrange) IS
'whether the position is inside a box at some moment of a period';
