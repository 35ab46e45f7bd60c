\echo Use "CREATE EXTENSION circles" to load this file. \quit

CREATE FUNCTION circle_class(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

CREATE OPERATOR CLASS circle_ops DEFAULT FOR TYPE circle USING ubtree AS
    OPERATOR 16 @> (circle, point),
    FUNCTION 1 circle_class(internal);

CREATE OPERATOR CLASS circle_ops DEFAULT FOR TYPE circle USING bubtree AS
    OPERATOR 16 @> (circle, point),
    FUNCTION 1 circle_class(internal);
