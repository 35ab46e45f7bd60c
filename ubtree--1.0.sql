\echo Use "CREATE EXTENSION ubtree" to load this file. \quit

-- This runs as a superuser, with the extension's schema on the search path. Others may have put
-- functions and operators there, and a closer match would win over PostgreSQL's own, so each of
-- those is named with pg_catalog. The extension's own cannot be qualified, because it is
-- relocatable: they are given arguments of exactly their types. A type's name is always looked up
-- in pg_catalog first.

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
                    RESTRICT = allen_answers_selectivity, JOIN = pg_catalog.contjoinsel);
COMMENT ON OPERATOR @@ (anyrange, record) IS 'allen_holds as an index condition';

-- Addresses that fit a bigint

CREATE FUNCTION z_address(VARIADIC coords bigint[]) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_z_address' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION z_address(VARIADIC bigint[]) IS
'address on the Z-curve of n coordinates of 63/n bits';

CREATE FUNCTION z_address(x bigint, y bigint) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_z_address_2' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION z_address(bigint, bigint) IS
'address on the Z-curve of two coordinates of 31 bits';

CREATE FUNCTION z_address(x bigint, y bigint, z bigint) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_z_address_3' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION z_address(bigint, bigint, bigint) IS
'address on the Z-curve of three coordinates of 21 bits';

CREATE FUNCTION z_point(address bigint, dims int) RETURNS bigint[]
AS 'MODULE_PATHNAME', 'ubtree_z_point' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION z_point(bigint, int) IS 'inverse of z_address';

CREATE FUNCTION hilbert_address(VARIADIC coords bigint[]) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_hilbert_address' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION hilbert_address(VARIADIC bigint[]) IS
'address on the Hilbert curve of n coordinates of 63/n bits';

CREATE FUNCTION hilbert_address(x bigint, y bigint) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_hilbert_address_2' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION hilbert_address(bigint, bigint) IS
'address on the Hilbert curve of two coordinates of 31 bits';

CREATE FUNCTION hilbert_address(x bigint, y bigint, z bigint) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_hilbert_address_3' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION hilbert_address(bigint, bigint, bigint) IS
'address on the Hilbert curve of three coordinates of 21 bits';

CREATE FUNCTION hilbert_point(address bigint, dims int) RETURNS bigint[]
AS 'MODULE_PATHNAME', 'ubtree_hilbert_point' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION hilbert_point(bigint, int) IS 'inverse of hilbert_address';

-- Any curve, on any grid

CREATE FUNCTION curve_address(curve text, coords bigint[], bits int[]) RETURNS numeric
AS 'MODULE_PATHNAME', 'ubtree_curve_address' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION curve_address(text, bigint[], int[]) IS
'address of a point on a space-filling curve';

CREATE FUNCTION curve_point(curve text, address numeric, bits int[]) RETURNS bigint[]
AS 'MODULE_PATHNAME', 'ubtree_curve_point' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION curve_point(text, numeric, int[]) IS 'inverse of curve_address';

CREATE FUNCTION curve_next_in(curve text, address numeric, low bigint[], high bigint[], bits int[])
RETURNS numeric
AS 'MODULE_PATHNAME', 'ubtree_curve_next_in' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION curve_next_in(text, numeric, bigint[], bigint[], int[]) IS
'least greater address inside a box';

CREATE FUNCTION curve_next_out(curve text, address numeric, low bigint[], high bigint[], bits int[])
RETURNS numeric
AS 'MODULE_PATHNAME', 'ubtree_curve_next_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION curve_next_out(text, numeric, bigint[], bigint[], int[]) IS
'least greater address outside a box';

CREATE FUNCTION curve_segments(
    curve text,
    low bigint[],
    high bigint[],
    bits int[],
    max_segments int DEFAULT NULL
) RETURNS TABLE (first numeric, last numeric)
AS 'MODULE_PATHNAME', 'ubtree_curve_segments' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 100;
COMMENT ON FUNCTION curve_segments(text, bigint[], bigint[], int[], int) IS
'a box as runs of addresses: exact, or a cover of at most max_segments';

-- Sort keys

CREATE FUNCTION z_key(VARIADIC "any") RETURNS bytea
AS 'MODULE_PATHNAME', 'ubtree_z_key' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION z_key(VARIADIC "any") IS 'key that sorts numbers and times along the Z-curve';

CREATE FUNCTION hilbert_key(VARIADIC "any") RETURNS bytea
AS 'MODULE_PATHNAME', 'ubtree_hilbert_key' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION hilbert_key(VARIADIC "any") IS
'key that sorts numbers and times along the Hilbert curve';

-- The Relational Interval Tree: nodes

CREATE FUNCTION ri_fork(lower bigint, upper bigint) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_fork' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ri_fork(bigint, bigint) IS 'RI-tree node of an interval';

CREATE FUNCTION ri_fork(lower date, upper date) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_fork' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ri_fork(date, date) IS 'RI-tree node of an interval';

CREATE FUNCTION ri_fork(lower timestamp, upper timestamp) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_fork' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ri_fork(timestamp, timestamp) IS 'RI-tree node of an interval';

CREATE FUNCTION ri_fork(lower timestamptz, upper timestamptz) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_fork' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ri_fork(timestamptz, timestamptz) IS 'RI-tree node of an interval';

CREATE FUNCTION ri_fork(int4range) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_fork_range' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ri_fork(int4range) IS 'RI-tree node of a range';

CREATE FUNCTION ri_fork(int8range) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_fork_range' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ri_fork(int8range) IS 'RI-tree node of a range';

CREATE FUNCTION ri_fork(daterange) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_fork_range' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ri_fork(daterange) IS 'RI-tree node of a range';

CREATE FUNCTION ri_fork(tsrange) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_fork_range' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ri_fork(tsrange) IS 'RI-tree node of a range';

CREATE FUNCTION ri_fork(tstzrange) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_fork_range' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ri_fork(tstzrange) IS 'RI-tree node of a range';

CREATE FUNCTION ri_lower(anyelement) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_lower' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ri_lower(anyelement) IS 'inclusive lower bound, on the scale of RI-tree nodes';

CREATE FUNCTION ri_upper(anyelement) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_ri_upper' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ri_upper(anyelement) IS 'inclusive upper bound, on the scale of RI-tree nodes';

CREATE FUNCTION ri_left_nodes(bound bigint, min_node bigint DEFAULT -9223372036854775808)
RETURNS bigint[]
AS 'MODULE_PATHNAME', 'ubtree_ri_left_nodes' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ri_left_nodes(bigint, bigint) IS
'RI-tree nodes before a bound whose intervals may reach it';

CREATE FUNCTION ri_right_nodes(bound bigint, max_node bigint DEFAULT 9223372036854775807)
RETURNS bigint[]
AS 'MODULE_PATHNAME', 'ubtree_ri_right_nodes' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ri_right_nodes(bigint, bigint) IS
'RI-tree nodes after a bound whose intervals may reach it';

-- The Relational Interval Tree: indexes and search

CREATE FUNCTION ri_create_indexes(
    relation regclass,
    lower_column name,
    upper_column name,
    value_column name DEFAULT NULL,
    scheme text DEFAULT NULL
) RETURNS void
AS 'MODULE_PATHNAME', 'ubtree_ri_create_indexes' LANGUAGE c VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION ri_create_indexes(regclass, name, name, name, text) IS
'creates the B-tree indexes of an RI-tree on a table';

CREATE FUNCTION ri_drop_indexes(relation regclass) RETURNS void
AS 'MODULE_PATHNAME', 'ubtree_ri_drop_indexes' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE;
COMMENT ON FUNCTION ri_drop_indexes(regclass) IS 'drops the RI-tree indexes of a table';

-- A parallel worker could not read a temporary table.
CREATE FUNCTION ri_search(
    row_type anyelement,
    lower anycompatible,
    upper anycompatible,
    least_value "any" DEFAULT NULL,
    greatest_value "any" DEFAULT NULL
) RETURNS SETOF anyelement
AS 'MODULE_PATHNAME', 'ubtree_ri_search' LANGUAGE c STABLE PARALLEL RESTRICTED COST 1000;
COMMENT ON FUNCTION ri_search(anyelement, anycompatible, anycompatible, "any", "any") IS
'rows of a table whose intervals overlap the given one, found through its RI-tree';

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

-- As an overload, this would leave a range in quotes ambiguous.
CREATE FUNCTION recurring_days(during daterange, every text) RETURNS datemultirange
AS 'MODULE_PATHNAME', 'ubtree_recurring' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION recurring_days(daterange, text) IS
'the dates of a range that start within a window of a weekly schedule';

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

-- Moving values, trajectories, and the queries that an index on them answers

DO $$
DECLARE
    type pg_catalog.record;
    io pg_catalog.record;
BEGIN
    FOR type IN
        SELECT * FROM (VALUES
            ('moving_value', 'main', 'number that changes at a steady rate'),
            ('moving_value_query', 'main', 'range of values during a period'),
            -- Only a value that is not compressed can be read in slices.
            ('trajectory', 'external', 'straight motion in a plane between timed points'),
            ('trajectory_query', 'main', 'area during a period')
        ) AS types (name, storage, description)
    LOOP
        EXECUTE pg_catalog.format('CREATE TYPE %I', type.name);
        -- The text of a time depends on the session's time zone.
        FOR io IN
            SELECT * FROM (VALUES
                ('in', 'cstring', type.name, 'STABLE'),
                ('out', type.name, 'cstring', 'STABLE'),
                ('recv', 'internal', type.name, 'IMMUTABLE'),
                ('send', type.name, 'bytea', 'IMMUTABLE')
            ) AS functions (suffix, argument, result, volatility)
        LOOP
            EXECUTE pg_catalog.format(
                'CREATE FUNCTION %s_%s(%I) RETURNS %I AS %L LANGUAGE c %s STRICT PARALLEL SAFE',
                type.name, io.suffix, io.argument, io.result, 'MODULE_PATHNAME', io.volatility);
            EXECUTE pg_catalog.format(
                'COMMENT ON FUNCTION %s_%s(%I) IS %L', type.name, io.suffix, io.argument, 'I/O');
        END LOOP;
        EXECUTE pg_catalog.format(
            'CREATE TYPE %1$I (INPUT = %1$s_in, OUTPUT = %1$s_out, RECEIVE = %1$s_recv, '
            'SEND = %1$s_send, INTERNALLENGTH = VARIABLE, STORAGE = %2$s)',
            type.name, type.storage);
        EXECUTE pg_catalog.format('COMMENT ON TYPE %I IS %L', type.name, type.description);
    END LOOP;
END
$$;

-- An order serves DISTINCT and GROUP BY. It also makes ANALYZE keep a histogram, which is the
-- sample on which matchingsel tries a query on moving values.
DO $$
DECLARE
    type pg_catalog.name;
    op pg_catalog.record;
BEGIN
    FOREACH type IN ARRAY '{moving_value,trajectory}'::pg_catalog.name[] LOOP
        FOR op IN
            SELECT * FROM (VALUES
                ('lt', '<', '>', '>=', 'scalarlt', 'less than'),
                ('le', '<=', '>=', '>', 'scalarle', 'less than or equal'),
                ('eq', '=', '=', '<>', 'eq', 'equal'),
                ('ne', '<>', '<>', '=', 'neq', 'not equal'),
                ('ge', '>=', '<=', '<', 'scalarge', 'greater than or equal'),
                ('gt', '>', '<', '<=', 'scalargt', 'greater than')
            ) AS operators (suffix, symbol, commutator, negator, estimator, description)
        LOOP
            EXECUTE pg_catalog.format(
                'CREATE FUNCTION %1$s_%2$s(%1$I, %1$I) RETURNS boolean AS %3$L LANGUAGE c '
                'IMMUTABLE STRICT PARALLEL SAFE', type, op.suffix, 'MODULE_PATHNAME');
            EXECUTE pg_catalog.format(
                'COMMENT ON FUNCTION %1$s_%2$s(%1$I, %1$I) IS %3$L',
                type, op.suffix, pg_catalog.format('implementation of %s operator', op.symbol));
            EXECUTE pg_catalog.format(
                'CREATE OPERATOR %3$s (LEFTARG = %1$I, RIGHTARG = %1$I, FUNCTION = %1$s_%2$s, '
                'COMMUTATOR = %4$s, NEGATOR = %5$s, RESTRICT = pg_catalog.%6$ssel, '
                'JOIN = pg_catalog.%6$sjoinsel, MERGES = %7$L)',
                type, op.suffix, op.symbol, op.commutator, op.negator, op.estimator,
                (op.symbol OPERATOR(pg_catalog.=) '=')::pg_catalog.text);
            EXECUTE pg_catalog.format(
                'COMMENT ON OPERATOR %2$s (%1$I, %1$I) IS %3$L', type, op.symbol, op.description);
        END LOOP;
        EXECUTE pg_catalog.format(
            'CREATE FUNCTION %1$s_cmp(%1$I, %1$I) RETURNS int AS %2$L LANGUAGE c IMMUTABLE STRICT '
            'PARALLEL SAFE', type, 'MODULE_PATHNAME');
        EXECUTE pg_catalog.format(
            'COMMENT ON FUNCTION %1$s_cmp(%1$I, %1$I) IS %2$L', type, 'less-equal-greater');
        EXECUTE pg_catalog.format(
            'CREATE OPERATOR CLASS %1$s_ops DEFAULT FOR TYPE %1$I USING btree AS '
            'OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >, '
            'FUNCTION 1 %1$s_cmp(%1$I, %1$I)', type);
        EXECUTE pg_catalog.format(
            'COMMENT ON OPERATOR CLASS %s_ops USING btree IS %L',
            type, pg_catalog.format('columns of type %s', type));
        EXECUTE pg_catalog.format(
            'COMMENT ON OPERATOR FAMILY %s_ops USING btree IS %L',
            type, pg_catalog.format('comparisons of %s', type));
    END LOOP;
END
$$;

-- Moving values

CREATE FUNCTION moving_value(value float8, rate_per_second float8, since timestamptz)
RETURNS moving_value
AS 'MODULE_PATHNAME', 'moving_value_make' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value(float8, float8, timestamptz) IS
'number that has this value at this time, and changes at this rate';

CREATE FUNCTION value_of(m moving_value) RETURNS float8
AS 'MODULE_PATHNAME', 'moving_value_value' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION value_of(moving_value) IS 'value that was noted';

CREATE FUNCTION rate_of(m moving_value) RETURNS float8
AS 'MODULE_PATHNAME', 'moving_value_rate' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION rate_of(moving_value) IS 'change per second';

CREATE FUNCTION since_of(m moving_value) RETURNS timestamptz
AS 'MODULE_PATHNAME', 'moving_value_since' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION since_of(moving_value) IS 'time at which the value was noted';

CREATE FUNCTION value_at(m moving_value, instant timestamptz) RETURNS float8
AS 'MODULE_PATHNAME', 'moving_value_at' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION value_at(moving_value, timestamptz) IS 'value at a time';

CREATE FUNCTION rebase(m moving_value, instant timestamptz, new_rate float8) RETURNS moving_value
AS 'MODULE_PATHNAME', 'moving_value_rebase' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION rebase(moving_value, timestamptz, float8) IS
'moving value that goes on from this one at a new rate';

CREATE FUNCTION time_in_range(m moving_value, low float8, high float8) RETURNS tstzrange
AS 'MODULE_PATHNAME', 'moving_value_time_in_range' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 10;
COMMENT ON FUNCTION time_in_range(moving_value, float8, float8) IS
'when the value is between low and high';

CREATE FUNCTION crossing_time(a moving_value, b moving_value) RETURNS timestamptz
AS 'MODULE_PATHNAME', 'moving_value_crossing_time' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION crossing_time(moving_value, moving_value) IS 'when two moving values cross';

CREATE FUNCTION moving_value_query(low float8, high float8, during tstzrange)
RETURNS moving_value_query
AS 'MODULE_PATHNAME', 'moving_value_query_during' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_query(float8, float8, tstzrange) IS
'range of values during a period';

CREATE FUNCTION moving_value_query(low float8, high float8, instant timestamptz)
RETURNS moving_value_query
AS 'MODULE_PATHNAME', 'moving_value_query_at' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_query(float8, float8, timestamptz) IS 'range of values at a time';

CREATE FUNCTION moving_value_query(area box, during tstzrange, axis int) RETURNS moving_value_query
AS 'MODULE_PATHNAME', 'moving_value_query_axis' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_query(box, tstzrange, int) IS
'extent of a box along x (0) or y (1), during a period';

CREATE FUNCTION moving_value_overlaps(moving_value, moving_value_query) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_overlaps(moving_value, moving_value_query) IS
'implementation of && operator';

CREATE OPERATOR && (
    LEFTARG = moving_value, RIGHTARG = moving_value_query, FUNCTION = moving_value_overlaps,
    RESTRICT = pg_catalog.matchingsel, JOIN = pg_catalog.matchingjoinsel
);
COMMENT ON OPERATOR && (moving_value, moving_value_query) IS 'reaches';

-- The planner puts the body of such a predicate in place of its call, and so finds the operator.
CREATE FUNCTION reaches(m moving_value, low float8, high float8, during tstzrange) RETURNS boolean
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN m && moving_value_query(low, high, during);
COMMENT ON FUNCTION reaches(moving_value, float8, float8, tstzrange) IS
'whether the value is between low and high at some moment of a period';

CREATE FUNCTION reaches(m moving_value, low float8, high float8, instant timestamptz)
RETURNS boolean
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN m && moving_value_query(low, high, instant);
COMMENT ON FUNCTION reaches(moving_value, float8, float8, timestamptz) IS
'whether the value is between low and high at a time';

CREATE FUNCTION moving_value_area_support(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_area_support(internal) IS 'planner support for reaches in a plane';

CREATE FUNCTION reaches(x moving_value, y moving_value, area box, during tstzrange) RETURNS boolean
AS 'MODULE_PATHNAME', 'moving_value_reaches_area' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 2 SUPPORT moving_value_area_support;
COMMENT ON FUNCTION reaches(moving_value, moving_value, box, tstzrange) IS
'whether the point (x, y) is inside a box at some moment of a period';

CREATE FUNCTION reaches_by_axis(
    x moving_value, y moving_value, area box, during tstzrange, axis int)
RETURNS boolean
AS 'MODULE_PATHNAME', 'moving_value_reaches_area' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 2 SUPPORT moving_value_area_support;
COMMENT ON FUNCTION reaches_by_axis(moving_value, moving_value, box, tstzrange, int) IS
'reaches, as the planner rewrites it to search an index by x (0) or by y (1)';

-- Moving values in a B-tree

CREATE FUNCTION fp_bucket(value float8, low float8, high float8, buckets int) RETURNS int
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION fp_bucket(float8, float8, float8, int) IS
'bucket of an FP-index that holds a value';

CREATE FUNCTION fp_entries(m moving_value, low float8, high float8, buckets int, session tstzrange)
RETURNS TABLE (bucket int, time_in timestamptz, time_out timestamptz)
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 10;
COMMENT ON FUNCTION fp_entries(moving_value, float8, float8, int, tstzrange) IS
'buckets of an FP-index that the value visits during a session';

CREATE FUNCTION quadtree_cells(
    m moving_value, low float8, high float8, depth int, session tstzrange)
RETURNS SETOF bigint
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 100;
COMMENT ON FUNCTION quadtree_cells(moving_value, float8, float8, int, tstzrange) IS
'cells of a quadtree that the value crosses during a session';

CREATE FUNCTION quadtree_cover(
    query moving_value_query, low float8, high float8, depth int, session tstzrange)
RETURNS TABLE (first_cell bigint, last_cell bigint)
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 10;
COMMENT ON FUNCTION quadtree_cover(moving_value_query, float8, float8, int, tstzrange) IS
'runs of the cells of a quadtree that a query overlaps';

-- Trajectories

CREATE FUNCTION trajectory(times timestamptz[], points point[]) RETURNS trajectory
AS 'MODULE_PATHNAME', 'trajectory_make' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION trajectory(timestamptz[], point[]) IS
'straight motion from each timed point to the next';

CREATE FUNCTION sample_count(t trajectory) RETURNS int
AS 'MODULE_PATHNAME', 'trajectory_sample_count' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sample_count(trajectory) IS 'number of samples';

CREATE FUNCTION period_of(t trajectory) RETURNS tstzrange
AS 'MODULE_PATHNAME', 'trajectory_period' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION period_of(trajectory) IS 'time from the first sample to the last';

CREATE FUNCTION bounds_of(t trajectory) RETURNS box
AS 'MODULE_PATHNAME', 'trajectory_bounds' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bounds_of(trajectory) IS 'bounding box';

CREATE FUNCTION samples_of(t trajectory) RETURNS TABLE (instant timestamptz, location point)
AS 'MODULE_PATHNAME', 'trajectory_samples' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE ROWS 100;
COMMENT ON FUNCTION samples_of(trajectory) IS 'samples, in order';

CREATE FUNCTION path(trajectory) RETURNS path
AS 'MODULE_PATHNAME', 'trajectory_path' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION path(trajectory) IS 'open path through the samples';

CREATE CAST (trajectory AS path) WITH FUNCTION path(trajectory);
COMMENT ON CAST (trajectory AS path) IS 'open path through the samples';

CREATE FUNCTION position_at(t trajectory, instant timestamptz) RETURNS point
AS 'MODULE_PATHNAME', 'trajectory_position_at' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION position_at(trajectory, timestamptz) IS 'position at a time';

CREATE FUNCTION during(t trajectory, period tstzrange) RETURNS trajectory
AS 'MODULE_PATHNAME', 'trajectory_during' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION during(trajectory, tstzrange) IS 'part of the trajectory within a period';

CREATE FUNCTION times_inside(t trajectory, area box) RETURNS tstzmultirange
AS 'MODULE_PATHNAME', 'trajectory_times_inside' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION times_inside(trajectory, box) IS 'when the position is inside a box';

CREATE FUNCTION parts_of(t trajectory, parts int4multirange) RETURNS trajectory[]
AS 'MODULE_PATHNAME', 'trajectory_parts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION parts_of(trajectory, int4multirange) IS
'each range of segments, numbered from 1, as a trajectory';

CREATE FUNCTION trajectory_query(area box, during tstzrange) RETURNS trajectory_query
AS 'MODULE_PATHNAME', 'trajectory_query_area_during' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_query(box, tstzrange) IS 'area during a period';

CREATE FUNCTION trajectory_query(area box) RETURNS trajectory_query
AS 'MODULE_PATHNAME', 'trajectory_query_area' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_query(box) IS 'area at any time';

CREATE FUNCTION trajectory_query(during tstzrange) RETURNS trajectory_query
AS 'MODULE_PATHNAME', 'trajectory_query_during' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_query(tstzrange) IS 'whole plane during a period';

CREATE FUNCTION trajectory_overlaps(trajectory, trajectory_query) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION trajectory_overlaps(trajectory, trajectory_query) IS
'implementation of && operator';

CREATE FUNCTION trajectory_typanalyze(internal) RETURNS boolean
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_typanalyze(internal) IS 'statistics of trajectories';

ALTER TYPE trajectory SET (ANALYZE = trajectory_typanalyze);

CREATE FUNCTION trajectory_overlaps_selectivity(internal, oid, internal, int) RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_overlaps_selectivity(internal, oid, internal, int) IS
'restriction selectivity of && operator';

CREATE OPERATOR && (
    LEFTARG = trajectory, RIGHTARG = trajectory_query, FUNCTION = trajectory_overlaps,
    RESTRICT = trajectory_overlaps_selectivity, JOIN = pg_catalog.matchingjoinsel
);
COMMENT ON OPERATOR && (trajectory, trajectory_query) IS 'passes';

CREATE FUNCTION present(t trajectory, during tstzrange) RETURNS boolean
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN t && trajectory_query(during);
COMMENT ON FUNCTION present(trajectory, tstzrange) IS
'whether there is a position at some moment of a period';

CREATE FUNCTION passes(t trajectory, area box) RETURNS boolean
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN t && trajectory_query(area);
COMMENT ON FUNCTION passes(trajectory, box) IS 'whether the position is ever inside a box';

CREATE FUNCTION passes(t trajectory, area box, during tstzrange) RETURNS boolean
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN t && trajectory_query(area, during);
COMMENT ON FUNCTION passes(trajectory, box, tstzrange) IS
'whether the position is inside a box at some moment of a period';

-- Operators on paths, and on regions: arrays of polygons

DO $$
DECLARE
    op pg_catalog.record;
BEGIN
    FOR op IN
        SELECT * FROM (VALUES
            ('path_overlaps_box', 'path', '&&', 'box', '&&', 'area', 'overlaps'),
            ('box_overlaps_path', 'box', '&&', 'path', '&&', 'area', 'overlaps'),
            ('region_overlaps_polygon', 'polygon[]', '&&', 'polygon', '&&', 'area', 'overlaps'),
            ('polygon_overlaps_region', 'polygon', '&&', 'polygon[]', '&&', 'area', 'overlaps'),
            ('region_overlaps_region', 'polygon[]', '&&', 'polygon[]', '&&', 'area', 'overlaps'),
            ('region_contains_point', 'polygon[]', '@>', 'point', '<@', 'cont', 'contains'),
            ('point_within_region', 'point', '<@', 'polygon[]', '@>', 'cont', 'is contained by')
        ) AS operators (function, l, symbol, r, commutator, estimator, description)
    LOOP
        EXECUTE pg_catalog.format(
            'CREATE FUNCTION %I(%s, %s) RETURNS boolean AS %L LANGUAGE c IMMUTABLE STRICT '
            'PARALLEL SAFE COST 100', op.function, op.l, op.r, 'MODULE_PATHNAME');
        EXECUTE pg_catalog.format(
            'COMMENT ON FUNCTION %I(%s, %s) IS %L',
            op.function, op.l, op.r, pg_catalog.format('implementation of %s operator', op.symbol));
        EXECUTE pg_catalog.format(
            'CREATE OPERATOR %s (LEFTARG = %s, RIGHTARG = %s, FUNCTION = %I, COMMUTATOR = %s, '
            'RESTRICT = pg_catalog.%6$ssel, JOIN = pg_catalog.%6$sjoinsel)',
            op.symbol, op.l, op.r, op.function, op.commutator, op.estimator);
        EXECUTE pg_catalog.format(
            'COMMENT ON OPERATOR %s (%s, %s) IS %L', op.symbol, op.l, op.r, op.description);
    END LOOP;
END
$$;

-- Shapes as runs of the Z-curve

CREATE FUNCTION shape_segments(shape polygon, universe box, bits int, max_segments int)
RETURNS int8multirange
AS 'MODULE_PATHNAME', 'ubtree_shape_segments' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION shape_segments(polygon, box, int, int) IS
'runs of the Z-curve that cover a polygon, on a grid over the universe';

CREATE FUNCTION point_address(location point, universe box, bits int) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_point_address' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION point_address(point, box, int) IS
'address of a point on the grid of shape_segments';

-- Double indexing

CREATE FUNCTION ubtree_parts(index regclass, query anyelement)
RETURNS TABLE (tid tid, parts int4multirange)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 10;
COMMENT ON FUNCTION ubtree_parts(regclass, anyelement) IS
'visible rows that may meet a query, with the positions of the parts that may';

CREATE FUNCTION parts_of(ranges anymultirange, parts int4multirange) RETURNS anymultirange
AS 'MODULE_PATHNAME', 'multirange_parts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION parts_of(anymultirange, int4multirange) IS
'the ranges at these positions, numbered from 1';

CREATE FUNCTION parts_of(route path, parts int4multirange) RETURNS path[]
AS 'MODULE_PATHNAME', 'path_parts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION parts_of(path, int4multirange) IS
'each range of segments, numbered from 1, as an open path';

CREATE FUNCTION parts_of(region polygon[], parts int4multirange) RETURNS polygon[]
AS 'MODULE_PATHNAME', 'region_parts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION parts_of(polygon[], int4multirange) IS
'the elements at these positions, numbered from 1';

-- Operator classes, the same for both access methods

CREATE FUNCTION moving_value_class(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION moving_value_class(internal) IS 'support function of moving_value_ops';

CREATE FUNCTION trajectory_class(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION trajectory_class(internal) IS 'support function of trajectory_ops';

DO $$
DECLARE
    -- No query can be matched to an ORDER BY operator of this sort family. The extension adds such
    -- paths itself, and only with the right operand that suits the order.
    sorted CONSTANT pg_catalog.text :=
        'OPERATOR 40 |>| (anyelement, text) FOR ORDER BY pg_catalog.record_image_ops';
    contained CONSTANT pg_catalog.text :=
        'OPERATOR 8 pg_catalog.<@ (anyelement, anyrange), '
        'OPERATOR 8 pg_catalog.<@ (anyelement, anymultirange)';
    nearest CONSTANT pg_catalog.text := 'FOR ORDER BY pg_catalog.float_ops';
    in_parts CONSTANT pg_catalog.text := 'FUNCTION 2 ubtree_class_options(internal)';
    method pg_catalog.name;
    family pg_catalog.record;
    class pg_catalog.record;
    members pg_catalog.text;
BEGIN
    FOREACH method IN ARRAY '{ubtree,bubtree}'::pg_catalog.name[] LOOP
        -- Scalar types. A family has a class for each of its types, and its operators for every
        -- pair of them, under the strategy numbers of a B-tree.
        FOR family IN
            SELECT name, types::pg_catalog.name[], ordered
            FROM (VALUES
                ('integer_ops', '{int2,int4,int8}', true),
                ('float_ops', '{float4,float8}', true),
                ('datetime_ops', '{date,timestamp,timestamptz}', true),
                ('bool_ops', '{bool}', true),
                ('time_ops', '{time}', true),
                ('oid_ops', '{oid}', true),
                ('numeric_ops', '{numeric}', true),
                ('interval_ops', '{interval}', true),
                ('uuid_ops', '{uuid}', true),
                ('inet_ops', '{inet}', true),
                ('text_ops', '{text}', false),
                ('bpchar_ops', '{bpchar}', false),
                ('enum_ops', '{anyenum}', false)
            ) AS families (name, types, ordered)
        LOOP
            EXECUTE pg_catalog.format('CREATE OPERATOR FAMILY %I USING %I', family.name, method);
            EXECUTE pg_catalog.format(
                'COMMENT ON OPERATOR FAMILY %I USING %I IS %L',
                family.name, method,
                'comparisons of ' OPERATOR(pg_catalog.||)
                    pg_catalog.array_to_string(family.types, ', '));
            FOR class IN
                SELECT type,
                       CASE WHEN pg_catalog.cardinality(family.types) OPERATOR(pg_catalog.=) 1
                            THEN family.name ELSE type OPERATOR(pg_catalog.||) '_ops' END AS name
                FROM pg_catalog.unnest(family.types) AS type
            LOOP
                EXECUTE pg_catalog.format(
                    'CREATE OPERATOR CLASS %I DEFAULT FOR TYPE pg_catalog.%I USING %I FAMILY %I '
                    'AS FUNCTION 1 ubtree_class(internal)',
                    class.name, class.type, method, family.name);
                EXECUTE pg_catalog.format(
                    'COMMENT ON OPERATOR CLASS %I USING %I IS %L',
                    class.name, method, 'columns of type ' OPERATOR(pg_catalog.||) class.type);
            END LOOP;

            SELECT pg_catalog.string_agg(
                pg_catalog.format('OPERATOR %s pg_catalog.%s (pg_catalog.%I, pg_catalog.%I)',
                                  strategy, symbol, l, r), ', ')
            INTO members
            FROM pg_catalog.unnest(family.types) AS l, pg_catalog.unnest(family.types) AS r,
                 pg_catalog.unnest('{<,<=,=,>=,>}'::pg_catalog.text[])
                     WITH ORDINALITY AS o (symbol, strategy)
            WHERE family.ordered OR symbol OPERATOR(pg_catalog.=) '=';
            EXECUTE pg_catalog.format(
                'ALTER OPERATOR FAMILY %I USING %I ADD %s',
                family.name, method,
                CASE WHEN family.ordered THEN pg_catalog.concat_ws(', ', members, contained, sorted)
                     ELSE members END);
        END LOOP;

        -- The others, under the strategy numbers of GiST.
        FOR class IN
            SELECT * FROM (VALUES
                ('range_ops', 'anyrange', 'ubtree_class', ARRAY[
                    'OPERATOR 1 pg_catalog.<<', 'OPERATOR 2 pg_catalog.&<',
                    'OPERATOR 3 pg_catalog.&&', 'OPERATOR 4 pg_catalog.&>',
                    'OPERATOR 5 pg_catalog.>>', 'OPERATOR 7 pg_catalog.@>',
                    'OPERATOR 8 pg_catalog.<@', 'OPERATOR 17 pg_catalog.-|-',
                    'OPERATOR 18 pg_catalog.=',
                    'OPERATOR 3 pg_catalog.&& (anyrange, anymultirange)',
                    'OPERATOR 8 pg_catalog.<@ (anyrange, anymultirange)',
                    'OPERATOR 16 pg_catalog.@> (anyrange, anyelement)',
                    'OPERATOR 41 @@ (anyrange, record)', sorted]),
                ('multirange_ops', 'anymultirange', 'ubtree_class', ARRAY[
                    'OPERATOR 3 pg_catalog.&&',
                    'OPERATOR 3 pg_catalog.&& (anymultirange, anyrange)',
                    'OPERATOR 7 pg_catalog.@>',
                    'OPERATOR 7 pg_catalog.@> (anymultirange, anyrange)',
                    'OPERATOR 16 pg_catalog.@> (anymultirange, anyelement)', in_parts]),
                ('point_ops', 'point', 'ubtree_class', ARRAY[
                    'OPERATOR 1 pg_catalog.<<', 'OPERATOR 5 pg_catalog.>>',
                    'OPERATOR 6 pg_catalog.~=', 'OPERATOR 10 pg_catalog.<<|',
                    'OPERATOR 11 pg_catalog.|>>', 'OPERATOR 29 pg_catalog.<^',
                    'OPERATOR 30 pg_catalog.>^', 'OPERATOR 8 pg_catalog.<@ (point, box)',
                    'OPERATOR 8 pg_catalog.<@ (point, circle)',
                    'OPERATOR 8 pg_catalog.<@ (point, polygon)',
                    'OPERATOR 15 pg_catalog.<-> ' OPERATOR(pg_catalog.||) nearest]),
                ('box_ops', 'box', 'ubtree_class', ARRAY[
                    'OPERATOR 3 pg_catalog.&&', 'OPERATOR 6 pg_catalog.~=',
                    'OPERATOR 7 pg_catalog.@>', 'OPERATOR 8 pg_catalog.<@',
                    'OPERATOR 16 pg_catalog.@> (box, point)',
                    'OPERATOR 15 pg_catalog.<-> (box, point) ' OPERATOR(pg_catalog.||) nearest]),
                ('moving_value_ops', 'moving_value', 'moving_value_class', ARRAY[
                    'OPERATOR 3 && (moving_value, moving_value_query)']),
                ('path_ops', 'path', 'ubtree_class', ARRAY[
                    'OPERATOR 3 pg_catalog.?#', 'OPERATOR 3 && (path, box)', in_parts]),
                ('polygon_ops', 'polygon', 'ubtree_class', ARRAY[
                    'OPERATOR 3 pg_catalog.&&', 'OPERATOR 3 && (polygon, polygon[])',
                    'OPERATOR 16 pg_catalog.@> (polygon, point)', in_parts]),
                ('region_ops', 'polygon[]', 'ubtree_class', ARRAY[
                    'OPERATOR 3 && (polygon[], polygon[])', 'OPERATOR 3 && (polygon[], polygon)',
                    'OPERATOR 16 @> (polygon[], point)', in_parts]),
                ('trajectory_ops', 'trajectory', 'trajectory_class', ARRAY[
                    'OPERATOR 3 && (trajectory, trajectory_query)', in_parts])
            ) AS classes (name, type, support, members)
        LOOP
            EXECUTE pg_catalog.format(
                'CREATE OPERATOR CLASS %I DEFAULT FOR TYPE %s USING %I AS %s, '
                'FUNCTION 1 %I(internal)',
                class.name, class.type, method, pg_catalog.array_to_string(class.members, ', '),
                class.support);
            EXECUTE pg_catalog.format(
                'COMMENT ON OPERATOR CLASS %I USING %I IS %L',
                class.name, method, 'columns of type ' OPERATOR(pg_catalog.||) class.type);
            EXECUTE pg_catalog.format(
                'COMMENT ON OPERATOR FAMILY %I USING %I IS %L',
                class.name, method, 'searches for ' OPERATOR(pg_catalog.||) class.type);
        END LOOP;
    END LOOP;
END
$$;
