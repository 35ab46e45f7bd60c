\echo Use "CREATE EXTENSION ubtree" to load this file. \quit

-- The access methods

CREATE FUNCTION ubtree_handler(internal) RETURNS index_am_handler
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION ubtree_handler(internal) IS 'handler of the ubtree access method';

CREATE FUNCTION bubtree_handler(internal) RETURNS index_am_handler
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION bubtree_handler(internal) IS 'handler of the bubtree access method';

CREATE ACCESS METHOD ubtree TYPE INDEX HANDLER ubtree_handler;
COMMENT ON ACCESS METHOD ubtree IS 'UB-Tree: one index for conditions on any mix of its columns';

CREATE ACCESS METHOD bubtree TYPE INDEX HANDLER bubtree_handler;
COMMENT ON ACCESS METHOD bubtree IS 'BUB-Tree: a UB-Tree that knows where there are no rows';

CREATE FUNCTION ubtree_class(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ubtree_class(internal) IS 'support function of the built-in operator classes';

CREATE FUNCTION ubtree_class_options(internal) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ubtree_class_options(internal) IS
'declares max_entries for an operator class with several entries a row';

CREATE FUNCTION ubtree_in_order(anyelement, text) RETURNS anyelement
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ubtree_in_order(anyelement, text) IS 'implementation of the |>| operator';

CREATE OPERATOR |>| (FUNCTION = ubtree_in_order, LEFTARG = anyelement, RIGHTARG = text);
COMMENT ON OPERATOR |>| (anyelement, text) IS
'returns its left operand; in a plan, tells an index the order to read a column in';

-- Looking after an index

CREATE FUNCTION ubtree_check(index regclass, heap boolean DEFAULT false) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE c STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION ubtree_check(regclass, boolean) IS
'raises an error if the index is damaged or, with heap, does not match its table';

CREATE FUNCTION ubtree_key(index regclass, VARIADIC "any") RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION ubtree_key(regclass, "any") IS 'the place of a row on the curve of an index';

CREATE FUNCTION ubtree_stats(
    index regclass, OUT height int, OUT leaves bigint, OUT inner_pages bigint,
    OUT free_pages bigint, OUT entries bigint, OUT bytes_per_entry float8, OUT leaf_fill float8,
    OUT generations int, OUT coverage float8)
AS 'MODULE_PATHNAME' LANGUAGE c STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION ubtree_stats(regclass) IS 'the size and shape of an index';

CREATE FUNCTION ubtree_regions(index regclass)
RETURNS TABLE (page bigint, level int, generation bigint, first_address bytea, last_address bytea,
               entries int, low text[], high text[])
AS 'MODULE_PATHNAME' LANGUAGE c STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION ubtree_regions(regclass) IS 'the addresses and bounds of each page of an index';

CREATE FUNCTION ubtree_svg(index regclass, x int DEFAULT 1, y int DEFAULT 2) RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE c STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION ubtree_svg(regclass, int, int) IS
'draws the leaves of an index over a sample of its entries';

CREATE FUNCTION ubtree_reorganize(
    index regclass, OUT pages_tightened bigint, OUT boundaries_moved bigint, OUT pages_merged bigint)
AS 'MODULE_PATHNAME' LANGUAGE c STRICT PARALLEL UNSAFE;
COMMENT ON FUNCTION ubtree_reorganize(regclass) IS
'tightens bounds, moves boundaries to gaps and merges thin pages, beside readers and writers';

-- Allen's relations

CREATE FUNCTION allen_relation(a anyrange, b anyrange) RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION allen_relation(anyrange, anyrange) IS
'which of Allen''s thirteen relations holds between two ranges';

CREATE FUNCTION allen_holds_support(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION allen_holds_support(internal) IS 'planner support for allen_holds';

CREATE FUNCTION allen_holds(a anyrange, relation text, b anyrange) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT allen_holds_support;
COMMENT ON FUNCTION allen_holds(anyrange, text, anyrange) IS
'whether the named one of Allen''s relations holds between two ranges';

CREATE FUNCTION allen_answers(anyrange, record) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION allen_answers(anyrange, record) IS 'implementation of the @@ operator';

CREATE FUNCTION allen_answers_selectivity(internal, oid, internal, int) RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION allen_answers_selectivity(internal, oid, internal, int) IS
'restriction selectivity of the @@ operator';

CREATE OPERATOR @@ (FUNCTION = allen_answers, LEFTARG = anyrange, RIGHTARG = record,
                    RESTRICT = allen_answers_selectivity, JOIN = contjoinsel);
COMMENT ON OPERATOR @@ (anyrange, record) IS 'allen_holds as an index condition';
