-- The SQL interface, as lines that each stay true when something is added. That includes the names
-- of arguments, which calls may use, and those of C functions, which pg_upgrade looks for.
\ir members.sql

SELECT line COLLATE "C" FROM (
    SELECT format('function %s(%s) returns %s: %s', proname, pg_get_function_arguments(p.oid),
                  pg_get_function_result(p.oid), concat_ws(', ',
                  CASE provolatile WHEN 'i' THEN 'immutable' WHEN 's' THEN 'stable' ELSE 'volatile' END,
                  'parallel ' || CASE proparallel WHEN 's' THEN 'safe' WHEN 'r' THEN 'restricted' ELSE 'unsafe' END,
                  CASE WHEN proisstrict THEN 'strict' END,
                  CASE WHEN proleakproof THEN 'leakproof' END,
                  CASE WHEN prosecdef THEN 'security definer' END,
                  CASE WHEN probin IS NOT NULL THEN 'symbol ' || prosrc END))
    FROM members JOIN pg_proc AS p ON (classid, objid) = (p.tableoid, p.oid)
  UNION ALL
    SELECT format('%s returns %s: %s', name, oprresult::regtype, oprcode)
    FROM members JOIN pg_operator AS o ON (classid, objid) = (o.tableoid, o.oid)
  UNION ALL
    SELECT format('%s: length %s, alignment %s, storage %s', name, typlen, typalign, typstorage)
    FROM members JOIN pg_type AS t ON (classid, objid) = (t.tableoid, t.oid)
  UNION ALL
    SELECT format('%s: context %s', name, castcontext)
    FROM members JOIN pg_cast AS c ON (classid, objid) = (c.tableoid, c.oid)
  UNION ALL
    SELECT format('%s: %sfor %s, in %s', name, CASE WHEN opcdefault THEN 'default ' END,
                  opcintype::regtype, opfname)
    FROM members JOIN pg_opclass AS c ON (classid, objid) = (c.tableoid, c.oid)
         JOIN pg_opfamily AS f ON f.oid = opcfamily
  UNION ALL
    SELECT format('%s: %s', name, member)
    FROM members JOIN pg_opfamily AS f ON (classid, objid) = (f.tableoid, f.oid), LATERAL (
        SELECT format('%s %s %s', CASE amoppurpose WHEN 's' THEN 'search' ELSE 'order' END,
                      amopstrategy, amopopr::regoperator)
        FROM pg_amop WHERE amopfamily = f.oid
      UNION ALL
        SELECT format('support %s %s for %s', amprocnum, amproc, amproclefttype::regtype)
        FROM pg_amproc WHERE amprocfamily = f.oid) AS m (member)
  UNION ALL
    SELECT name FROM members
    WHERE classid <> ALL ('{pg_proc,pg_operator,pg_type,pg_cast,pg_opclass,pg_opfamily}'::regclass[])
) AS lines (line)
ORDER BY 1;
