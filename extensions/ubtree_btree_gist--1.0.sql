\echo Use "CREATE EXTENSION ubtree_btree_gist" to load this file. \quit

-- This runs as a superuser, with the schemas of three extensions on the search path. Others may have
-- put objects there. So PostgreSQL's own are named with pg_catalog, and those of the required
-- extensions are found among their members. The text of an OID is qualified as far as it must be.

-- Wherever a family of ubtree has |-|, it gains btree_gist's <-> for the same type. An operator that
-- is merely added to a family would outlast this extension. So each comes in a class, which takes it
-- along when it is dropped. No index needs to name that class.
DO $$
DECLARE
    class pg_catalog.record;
BEGIN
    FOR class IN
        WITH members AS (
            SELECT e.extname, a.*
            FROM pg_catalog.pg_extension AS e
            JOIN pg_catalog.pg_depend AS d ON (d.refclassid, d.refobjid) OPERATOR(pg_catalog.=) (e.tableoid, e.oid)
            JOIN pg_catalog.pg_opfamily AS f ON (d.classid, d.objid) OPERATOR(pg_catalog.=) (f.tableoid, f.oid)
            JOIN pg_catalog.pg_amop AS a ON a.amopfamily OPERATOR(pg_catalog.=) f.oid
            WHERE d.deptype OPERATOR(pg_catalog.=) 'e' AND a.amoppurpose OPERATOR(pg_catalog.=) 'o')
        SELECT t.typname, theirs.amopopr::pg_catalog.regoperator AS distance,
               (pg_catalog.pg_identify_object('pg_catalog.pg_am'::pg_catalog.regclass, ours.amopmethod, 0)).name AS method,
               pg_catalog.format('%s.%I', f.opfnamespace::pg_catalog.regnamespace, f.opfname) AS family,
               pg_catalog.format('%s.%I', s.opfnamespace::pg_catalog.regnamespace, s.opfname) AS sort_family
        FROM members AS ours
        JOIN members AS theirs ON (theirs.amoplefttype, theirs.amoprighttype) OPERATOR(pg_catalog.=)
                                  (ours.amoplefttype, ours.amoprighttype)
        JOIN pg_catalog.pg_type AS t ON t.oid OPERATOR(pg_catalog.=) ours.amoplefttype
        JOIN pg_catalog.pg_opfamily AS f ON f.oid OPERATOR(pg_catalog.=) ours.amopfamily
        JOIN pg_catalog.pg_opfamily AS s ON s.oid OPERATOR(pg_catalog.=) theirs.amopsortfamily
        WHERE ours.extname OPERATOR(pg_catalog.=) 'ubtree' AND theirs.extname OPERATOR(pg_catalog.=) 'btree_gist'
          AND ours.amopstrategy OPERATOR(pg_catalog.=) 44::pg_catalog.int2
    LOOP
        EXECUTE pg_catalog.format(
            $sql$
            CREATE OPERATOR CLASS %1$s_distance_ops FOR TYPE pg_catalog.%1$I USING %2$I FAMILY %3$s AS
                OPERATOR 15 %4$s FOR ORDER BY %5$s;
            COMMENT ON OPERATOR CLASS %1$s_distance_ops USING %2$I IS 'brings <-> to the default class of %1$s'
            $sql$,
            class.typname, class.method, class.family, class.distance, class.sort_family);
    END LOOP;
    IF NOT FOUND THEN
        RAISE object_not_in_prerequisite_state
        USING MESSAGE = 'extension "ubtree_btree_gist" needs version 1.1 of extension "ubtree"',
              HINT = 'Run ALTER EXTENSION ubtree UPDATE first.';
    END IF;
END
$$;
