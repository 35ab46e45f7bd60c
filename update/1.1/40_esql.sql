
-- ESQL

CREATE FUNCTION esql_during_support(pg_catalog.internal) RETURNS pg_catalog.internal
AS 'MODULE_PATHNAME', 'ubtree_esql_during_support' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION esql_during_support(pg_catalog.internal) IS 'planner support for esql_during';

CREATE FUNCTION esql_during(at pg_catalog.timestamp, every pg_catalog.text) RETURNS boolean
AS 'MODULE_PATHNAME', 'ubtree_esql_during_timestamp' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 3 SUPPORT esql_during_support;
COMMENT ON FUNCTION esql_during(pg_catalog.timestamp, pg_catalog.text) IS
'whether a time is in a window of ESQL''s EVERY';

CREATE FUNCTION esql_during(at pg_catalog.timestamptz, every pg_catalog.text, zone pg_catalog.text)
RETURNS boolean
AS 'MODULE_PATHNAME', 'ubtree_esql_during_timestamp' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 3 SUPPORT esql_during_support;
COMMENT ON FUNCTION esql_during(pg_catalog.timestamptz, pg_catalog.text, pg_catalog.text) IS
'whether a time is in a window of ESQL''s EVERY, by the clocks of a time zone';

CREATE FUNCTION esql_during(at pg_catalog.date, every pg_catalog.text) RETURNS boolean
AS 'MODULE_PATHNAME', 'ubtree_esql_during_date' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 3 SUPPORT esql_during_support;
COMMENT ON FUNCTION esql_during(pg_catalog.date, pg_catalog.text) IS
'whether a date starts within a window of ESQL''s EVERY';

CREATE FUNCTION esql_digits(real) RETURNS pg_catalog.text
AS 'MODULE_PATHNAME', 'ubtree_esql_digits_real' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION esql_digits(real) IS
'the shortest decimal that reads as this number, whatever extra_float_digits is';

CREATE FUNCTION esql_digits(double precision) RETURNS pg_catalog.text
AS 'MODULE_PATHNAME', 'ubtree_esql_digits_double' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION esql_digits(double precision) IS
'the shortest decimal that reads as this number, whatever extra_float_digits is';
