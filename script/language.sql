
-- Recurring windows

-- Immutable in the sense that AT TIME ZONE is: but for changes to the zones' definitions.
CREATE FUNCTION recurring(during tsrange, every text) RETURNS tsmultirange
AS 'MODULE_PATHNAME', 'ubtree_recurring' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION recurring(tsrange, text) IS
'the windows of a daily or weekly schedule within a range';

CREATE FUNCTION recurring(during tstzrange, every text, zone text) RETURNS tstzmultirange
AS 'MODULE_PATHNAME', 'ubtree_recurring' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION recurring(tstzrange, text, text) IS
'the windows of a daily or weekly schedule within a range, by the clocks of a time zone';

-- ESQL

CREATE FUNCTION esql_every(during tsrange, every text) RETURNS tsmultirange
AS 'MODULE_PATHNAME', 'ubtree_esql_every' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION esql_every(tsrange, text) IS
'the windows of ESQL''s EVERY: like recurring, but each includes the time at which it ends';

CREATE FUNCTION esql_every(during tstzrange, every text, zone text) RETURNS tstzmultirange
AS 'MODULE_PATHNAME', 'ubtree_esql_every' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION esql_every(tstzrange, text, text) IS
'the windows of ESQL''s EVERY, by the clocks of a time zone';

CREATE FUNCTION esql_every(during daterange, every text) RETURNS datemultirange
AS 'MODULE_PATHNAME', 'ubtree_esql_every' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION esql_every(daterange, text) IS
'the dates that start within a window of ESQL''s EVERY';

-- Not strict, because streets may be null.
CREATE FUNCTION esql(query text, x name DEFAULT 'xcoord', y name DEFAULT 'ycoord',
                     at name DEFAULT 'compdatetime', streets regclass DEFAULT NULL) RETURNS text
AS 'MODULE_PATHNAME', 'ubtree_esql' LANGUAGE c STABLE PARALLEL RESTRICTED COST 100;
COMMENT ON FUNCTION esql(text, name, name, name, regclass) IS 'translates an ESQL query into SQL';

-- The query may name a view, which may call anything.
CREATE FUNCTION esql_run(query text, x name DEFAULT 'xcoord', y name DEFAULT 'ycoord',
                         at name DEFAULT 'compdatetime', streets regclass DEFAULT NULL)
RETURNS SETOF jsonb
AS 'MODULE_PATHNAME', 'ubtree_esql_run' LANGUAGE c STABLE PARALLEL UNSAFE COST 1000;
COMMENT ON FUNCTION esql_run(text, name, name, name, regclass) IS
'runs an ESQL query, read-only, and returns each row as an object';
