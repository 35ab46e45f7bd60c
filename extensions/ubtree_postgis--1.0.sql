\echo Use "CREATE EXTENSION ubtree_postgis" to load this file. \quit

-- This runs as a superuser, on a search path where others may have put objects. So PostgreSQL's own
-- are named with pg_catalog, and those of PostGIS are found among its members.

CREATE FUNCTION ubtree_geometry_class(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ubtree_geometry_class(internal) IS 'support function of geometry_ops';

CREATE FUNCTION ubtree_geography_class(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ubtree_geography_class(internal) IS 'support function of geography_ops';

DO $$
DECLARE
    kind pg_catalog.name;
    class pg_catalog.record;
    members pg_catalog.text;
    distance pg_catalog.text;
    shown pg_catalog.text;
    overlap pg_catalog.record;
    method pg_catalog.name;
BEGIN
    FOREACH kind IN ARRAY '{geometry,geography}'::pg_catalog.name[] LOOP
        SELECT c.opcintype AS type, c.opcfamily AS family INTO STRICT class
        FROM pg_catalog.pg_extension AS e
        JOIN pg_catalog.pg_depend AS d ON (d.refclassid, d.refobjid) OPERATOR(pg_catalog.=) (e.tableoid, e.oid)
        JOIN pg_catalog.pg_opclass AS c ON (d.classid, d.objid) OPERATOR(pg_catalog.=) (c.tableoid, c.oid)
        JOIN pg_catalog.pg_am AS m ON m.oid OPERATOR(pg_catalog.=) c.opcmethod
        JOIN pg_catalog.pg_type AS t ON t.oid OPERATOR(pg_catalog.=) c.opcintype
        WHERE e.extname OPERATOR(pg_catalog.=) 'postgis' AND d.deptype OPERATOR(pg_catalog.=) 'e'
          AND m.amname OPERATOR(pg_catalog.=) 'gist' AND c.opcdefault AND t.typname OPERATOR(pg_catalog.=) kind;

        -- The twelve comparisons of boxes, as far as the type's GiST class has them, and <->.
        SELECT pg_catalog.string_agg(pg_catalog.format('OPERATOR %s %s', a.amopstrategy, o.oid::pg_catalog.regoperator), ', ')
                   FILTER (WHERE a.amopstrategy OPERATOR(pg_catalog.<=) 12),
               pg_catalog.min(pg_catalog.format('OPERATOR 15 %s FOR ORDER BY pg_catalog.float_ops', o.oid::pg_catalog.regoperator))
                   FILTER (WHERE o.oprname OPERATOR(pg_catalog.=) '<->')
        INTO members, distance
        FROM pg_catalog.pg_amop AS a
        JOIN pg_catalog.pg_operator AS o ON o.oid OPERATOR(pg_catalog.=) a.amopopr
        WHERE (a.amopfamily, a.amoplefttype, a.amoprighttype) OPERATOR(pg_catalog.=) (class.family, class.type, class.type);
        members := pg_catalog.format('%s, %s', members, distance);
        shown := members;

        -- Two geographies may intersect although && does not hold. PostGIS derives the operator that
        -- the planner is shown as strategy 3, so that is one with some tolerance.
        IF kind OPERATOR(pg_catalog.=) 'geography' THEN
            SELECT o.oid::pg_catalog.regoperator AS operator, o.oprrest, o.oprjoin INTO STRICT overlap
            FROM pg_catalog.pg_amop AS a
            JOIN pg_catalog.pg_operator AS o ON o.oid OPERATOR(pg_catalog.=) a.amopopr
            WHERE (a.amopfamily, a.amoplefttype, a.amoprighttype, a.amopstrategy) OPERATOR(pg_catalog.=)
                  (class.family, class.type, class.type, 3);
            EXECUTE pg_catalog.format(
                $sql$
                CREATE FUNCTION ubtree_nearly_overlaps(%1$s, %1$s) RETURNS boolean
                AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
                COMMENT ON FUNCTION ubtree_nearly_overlaps(%1$s, %1$s) IS 'implementation of &&~';
                CREATE OPERATOR &&~ (LEFTARG = %1$s, RIGHTARG = %1$s, FUNCTION = ubtree_nearly_overlaps,
                                     COMMUTATOR = OPERATOR(%2$I.&&~), RESTRICT = %3$s, JOIN = %4$s);
                COMMENT ON OPERATOR &&~ (%1$s, %1$s) IS 'boxes overlap, or nearly'
                $sql$,
                class.type::pg_catalog.regtype, pg_catalog.current_schema(), overlap.oprrest, overlap.oprjoin);
            shown := pg_catalog.format('%1$s, OPERATOR 3 &&~ (%2$s, %2$s), OPERATOR 31 %3$s',
                                       distance, class.type::pg_catalog.regtype, overlap.operator);
            members := pg_catalog.format('%1$s, OPERATOR 31 &&~ (%2$s, %2$s)', members, class.type::pg_catalog.regtype);
        END IF;

        FOREACH method IN ARRAY '{ubtree,bubtree}'::pg_catalog.name[] LOOP
            EXECUTE pg_catalog.format(
                $sql$
                CREATE OPERATOR CLASS %1$s_ops DEFAULT FOR TYPE %3$s USING %2$I AS
                    %4$s, FUNCTION 1 ubtree_%1$s_class(internal);
                COMMENT ON OPERATOR CLASS %1$s_ops USING %2$I IS 'columns of type %1$s';
                COMMENT ON OPERATOR FAMILY %1$s_ops USING %2$I IS 'comparisons and distances of %1$s'
                $sql$,
                kind, method, class.type::pg_catalog.regtype, members);
        END LOOP;

        -- PostGIS turns ST_Intersects and the like into index conditions only for a family of GiST,
        -- SP-GiST or BRIN. The planner sees this one in place of ours.
        EXECUTE pg_catalog.format(
            $sql$
            CREATE OPERATOR FAMILY ubtree_%1$s_stand_in USING gist;
            ALTER OPERATOR FAMILY ubtree_%1$s_stand_in USING gist ADD %2$s;
            COMMENT ON OPERATOR FAMILY ubtree_%1$s_stand_in USING gist IS 'what the planner sees of %1$s_ops'
            $sql$,
            kind, shown);
    END LOOP;
END
$$;
