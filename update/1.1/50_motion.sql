
-- query && column. With a commutator, the planner turns it round for an index.

CREATE FUNCTION moving_value_query_overlaps(moving_value_query, moving_value) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_query_overlaps(moving_value_query, moving_value) IS
'implementation of && operator';

CREATE OPERATOR && (
    LEFTARG = moving_value_query, RIGHTARG = moving_value, FUNCTION = moving_value_query_overlaps,
    COMMUTATOR = &&, RESTRICT = pg_catalog.matchingsel, JOIN = pg_catalog.matchingjoinsel
);
COMMENT ON OPERATOR && (moving_value_query, moving_value) IS 'is reached by';

CREATE FUNCTION trajectory_query_overlaps(trajectory_query, trajectory) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION trajectory_query_overlaps(trajectory_query, trajectory) IS
'implementation of && operator';

CREATE FUNCTION trajectory_query_overlaps_selectivity(internal, oid, internal, int) RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_query_overlaps_selectivity(internal, oid, internal, int) IS
'restriction selectivity of && operator';

CREATE OPERATOR && (
    LEFTARG = trajectory_query, RIGHTARG = trajectory, FUNCTION = trajectory_query_overlaps,
    COMMUTATOR = &&, RESTRICT = trajectory_query_overlaps_selectivity,
    JOIN = pg_catalog.matchingjoinsel
);
COMMENT ON OPERATOR && (trajectory_query, trajectory) IS 'is passed by';
