\echo Use "CREATE EXTENSION ubtree_citext" to load this file. \quit

-- This runs as a superuser, with the schemas of three extensions on the search path. Others may have
-- put objects there. So PostgreSQL's own are named with pg_catalog, and those of the required
-- extensions are found among their members. The text of an OID is qualified as far as it must be.

CREATE FUNCTION ubtree_citext_class(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ubtree_citext_class(internal) IS 'support function of citext_ops';

DO $$
DECLARE
    class pg_catalog.record;
    members pg_catalog.text;
    method pg_catalog.name;
BEGIN
    SELECT c.opcintype::pg_catalog.regtype AS type, c.opcfamily AS family INTO STRICT class
    FROM pg_catalog.pg_extension AS e
    JOIN pg_catalog.pg_depend AS d ON (d.refclassid, d.refobjid) OPERATOR(pg_catalog.=) (e.tableoid, e.oid)
    JOIN pg_catalog.pg_opclass AS c ON (d.classid, d.objid) OPERATOR(pg_catalog.=) (c.tableoid, c.oid)
    JOIN pg_catalog.pg_am AS m ON m.oid OPERATOR(pg_catalog.=) c.opcmethod
    WHERE e.extname OPERATOR(pg_catalog.=) 'citext' AND d.deptype OPERATOR(pg_catalog.=) 'e'
      AND m.amname OPERATOR(pg_catalog.=) 'btree' AND c.opcdefault;

    -- The operators of citext's B-tree class, and the negator of its =.
    SELECT pg_catalog.string_agg(
        pg_catalog.format('OPERATOR %s %s', strategy, member::pg_catalog.regoperator), ', ')
    INTO members
    FROM pg_catalog.pg_amop AS a
    JOIN pg_catalog.pg_operator AS o ON o.oid OPERATOR(pg_catalog.=) a.amopopr,
    LATERAL (SELECT a.amopstrategy, o.oid
             UNION ALL
             SELECT 19, o.oprnegate WHERE o.oprname OPERATOR(pg_catalog.=) '=') AS m (strategy, member)
    WHERE (a.amopfamily, a.amoplefttype, a.amoprighttype) OPERATOR(pg_catalog.=)
          (class.family, class.type::pg_catalog.oid, class.type::pg_catalog.oid);

    FOREACH method IN ARRAY '{ubtree,bubtree}'::pg_catalog.name[] LOOP
        EXECUTE pg_catalog.format(
            $sql$
            CREATE OPERATOR CLASS citext_ops DEFAULT FOR TYPE %2$s USING %1$I AS
                %3$s, FUNCTION 1 ubtree_citext_class(internal);
            COMMENT ON OPERATOR CLASS citext_ops USING %1$I IS 'columns of type citext';
            COMMENT ON OPERATOR FAMILY citext_ops USING %1$I IS 'comparisons of citext'
            $sql$,
            method, class.type, members);
    END LOOP;
END
$$;
