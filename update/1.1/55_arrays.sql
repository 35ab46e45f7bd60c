-- An instant and a point

CREATE FUNCTION trajectory_query_at(instant timestamptz) RETURNS trajectory_query
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_query_at(timestamptz) IS 'whole plane at a time';

CREATE FUNCTION present_at(t trajectory, instant timestamptz) RETURNS boolean
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN t && trajectory_query_at(instant);
COMMENT ON FUNCTION present_at(trajectory, timestamptz) IS 'whether there is a position at a time';

CREATE FUNCTION passes_through(t trajectory, location point) RETURNS boolean
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN t && trajectory_query(pg_catalog.box(location));
COMMENT ON FUNCTION passes_through(trajectory, point) IS 'whether the position is ever at a point';

-- Trips with gaps

-- The operands of && are domains, so that it never wins against an older operator where one side is
-- a bare literal or parameter: trips && '{...}' compares two arrays, and in '[...]' && query the
-- literal is a single trajectory.
CREATE DOMAIN ubtree_legs AS trajectory[];
COMMENT ON DOMAIN ubtree_legs IS 'trajectory[], as an operand of &&';
CREATE DOMAIN ubtree_legs_query AS trajectory_query;
COMMENT ON DOMAIN ubtree_legs_query IS 'trajectory_query, as an operand of && beside trajectory[]';

CREATE FUNCTION legs_overlap_query(ubtree_legs, ubtree_legs_query) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION legs_overlap_query(ubtree_legs, ubtree_legs_query) IS
'implementation of && operator';

CREATE FUNCTION query_overlaps_legs(ubtree_legs_query, ubtree_legs) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION query_overlaps_legs(ubtree_legs_query, ubtree_legs) IS
'implementation of && operator';

CREATE OPERATOR && (
    LEFTARG = ubtree_legs, RIGHTARG = ubtree_legs_query, FUNCTION = legs_overlap_query,
    RESTRICT = pg_catalog.matchingsel, JOIN = pg_catalog.matchingjoinsel
);
COMMENT ON OPERATOR && (ubtree_legs, ubtree_legs_query) IS 'has a leg that passes';

CREATE OPERATOR && (
    LEFTARG = ubtree_legs_query, RIGHTARG = ubtree_legs, FUNCTION = query_overlaps_legs,
    COMMUTATOR = &&, RESTRICT = pg_catalog.matchingsel, JOIN = pg_catalog.matchingjoinsel
);
COMMENT ON OPERATOR && (ubtree_legs_query, ubtree_legs) IS 'is passed by a leg of';

CREATE FUNCTION parts_of(legs trajectory[], parts int4multirange) RETURNS trajectory[]
AS 'MODULE_PATHNAME', 'region_parts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION parts_of(trajectory[], int4multirange) IS
'the elements at these positions, numbered from 1';

-- Operator classes for arrays

CREATE FUNCTION trajectory_array_class(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_array_class(internal) IS 'support function of ubtree_legs_ops';

CREATE FUNCTION ubtree_array_options(internal) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ubtree_array_options(internal) IS 'declares max_entries for ubtree_array_ops';

-- A default class that a user made under 1.0 stays the default. One for a single array type wins
-- over ubtree_array_ops by itself; beside one for a pseudo-type, neither would.
DO $$
DECLARE
    method pg_catalog.record;
    class pg_catalog.record;
BEGIN
    FOR method IN
        SELECT oid, amname FROM pg_catalog.pg_am
        WHERE amname OPERATOR(pg_catalog.=) ANY ('{ubtree,bubtree}'::pg_catalog.name[])
    LOOP
        FOR class IN
            SELECT name, type, members,
                   EXISTS (SELECT FROM pg_catalog.pg_opclass
                           WHERE opcmethod OPERATOR(pg_catalog.=) method.oid AND opcdefault
                             AND opcintype OPERATOR(pg_catalog.=)
                                 ANY (rivals::pg_catalog.regtype[]::pg_catalog.oid[])) AS has_rival
            FROM (VALUES
                ('ubtree_legs_ops', 'trajectory[]',
                 '{trajectory[],anyarray,anycompatiblearray,anyelement,anycompatible}',
                 'OPERATOR 3 && (ubtree_legs, ubtree_legs_query), '
                 'FUNCTION 1 trajectory_array_class(internal), '
                 'FUNCTION 2 ubtree_class_options(internal)'),
                ('ubtree_array_ops', 'anyarray',
                 '{record[],anyarray,anycompatiblearray,anyelement,anycompatible}',
                 'OPERATOR 3 pg_catalog.&& (anyarray, anyarray), '
                 'OPERATOR 7 pg_catalog.@> (anyarray, anyarray), '
                 'OPERATOR 8 pg_catalog.<@ (anyarray, anyarray), '
                 'FUNCTION 1 ubtree_class(internal), FUNCTION 2 ubtree_array_options(internal)')
            ) AS classes (name, type, rivals, members)
        LOOP
            EXECUTE pg_catalog.format(
                'CREATE OPERATOR CLASS %I %s FOR TYPE %s USING %I AS %s',
                class.name, CASE WHEN NOT class.has_rival THEN 'DEFAULT' END, class.type,
                method.amname, class.members);
            EXECUTE pg_catalog.format(
                'COMMENT ON OPERATOR CLASS %I USING %I IS %L',
                class.name, method.amname, pg_catalog.concat('columns of type ', class.type));
            EXECUTE pg_catalog.format(
                'COMMENT ON OPERATOR FAMILY %I USING %I IS %L',
                class.name, method.amname, pg_catalog.concat('searches for ', class.type));
        END LOOP;
    END LOOP;
END
$$;
