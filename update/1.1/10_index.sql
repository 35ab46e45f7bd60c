
-- The index

-- An index depends on the classes of its included columns and of its ranges' subtypes. Release 1.0
-- did not record that.
CREATE FUNCTION ubtree_record_dependencies(pg_catalog.oid) RETURNS pg_catalog.void
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;

SELECT ubtree_record_dependencies(c.oid)
FROM pg_catalog.pg_class AS c JOIN pg_catalog.pg_am AS m ON m.oid OPERATOR(pg_catalog.=) c.relam
WHERE m.amname OPERATOR(pg_catalog.=) ANY ('{ubtree,bubtree}'::pg_catalog.name[])
  AND c.relpersistence OPERATOR(pg_catalog.<>) 't'::pg_catalog."char";

DROP FUNCTION ubtree_record_dependencies(pg_catalog.oid);

CREATE FUNCTION ubtree_format(index pg_catalog.regclass) RETURNS pg_catalog.int4
AS 'MODULE_PATHNAME' LANGUAGE c STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION ubtree_format(pg_catalog.regclass) IS 'the version of the format that an index is stored in';
