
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
