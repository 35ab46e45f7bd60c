-- The SQL objects that belong to the extension. Array types and the row types of tables are left out,
-- which only newer servers record as members.
CREATE TEMPORARY VIEW members AS
SELECT classid, objid, pg_describe_object(classid, objid, 0) AS name
FROM pg_depend
WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e'
  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'ubtree')
  AND (classid, objid) NOT IN (SELECT classid, objid FROM pg_depend WHERE classid = 'pg_type'::regclass AND deptype = 'i');
