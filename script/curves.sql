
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
