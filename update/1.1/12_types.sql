
-- More types
--
-- Release 1.0 left these types to other extensions, and a type can have only one default class. So
-- each class here is the default of a stand-in: a copy of the type, to which that is implicitly
-- coercible. PostgreSQL takes such a class unless the type has a default of its own, whichever of
-- the two came first. The names of the classes leave the obvious ones to those extensions too.

DO $$
DECLARE
    scalar CONSTANT pg_catalog.text :=
        'OPERATOR 1 pg_catalog.< (%1$s, %1$s), OPERATOR 2 pg_catalog.<= (%1$s, %1$s),
         OPERATOR 3 pg_catalog.= (%1$s, %1$s), OPERATOR 4 pg_catalog.>= (%1$s, %1$s),
         OPERATOR 5 pg_catalog.> (%1$s, %1$s), OPERATOR 19 pg_catalog.<> (%1$s, %1$s),
         OPERATOR 8 pg_catalog.<@ (anyelement, anyrange),
         OPERATOR 8 pg_catalog.<@ (anyelement, anymultirange),
         OPERATOR 40 |>| (anyelement, text) FOR ORDER BY pg_catalog.record_image_ops';
    figure CONSTANT pg_catalog.text :=
        'OPERATOR 1 pg_catalog.<< (%1$s, %1$s), OPERATOR 2 pg_catalog.&< (%1$s, %1$s),
         OPERATOR 3 pg_catalog.&& (%1$s, %1$s), OPERATOR 4 pg_catalog.&> (%1$s, %1$s),
         OPERATOR 5 pg_catalog.>> (%1$s, %1$s), OPERATOR 6 pg_catalog.~= (%1$s, %1$s),
         OPERATOR 7 pg_catalog.@> (%1$s, %1$s), OPERATOR 8 pg_catalog.<@ (%1$s, %1$s),
         OPERATOR 9 pg_catalog.&<| (%1$s, %1$s), OPERATOR 10 pg_catalog.<<| (%1$s, %1$s),
         OPERATOR 11 pg_catalog.|>> (%1$s, %1$s), OPERATOR 12 pg_catalog.|&> (%1$s, %1$s),
         OPERATOR 16 pg_catalog.@> (%1$s, point),
         OPERATOR 15 pg_catalog.<-> (%1$s, point) FOR ORDER BY pg_catalog.float_ops';
    method pg_catalog.name;
    type pg_catalog.record;
BEGIN
    FOR type IN
        SELECT pg_catalog.format('pg_catalog.%I', name) AS real,
               pg_catalog.format('ubtree_%s', name) AS stand_in, *
        FROM (VALUES
            ('bytea', 'byteain', 'cstring', 'byteaout', 'IMMUTABLE', scalar),
            ('money', 'cash_in', 'cstring', 'cash_out', 'STABLE', scalar),
            ('timetz', 'timetz_in', 'cstring, oid, int4', 'timetz_out', 'STABLE', scalar),
            ('macaddr', 'macaddr_in', 'cstring', 'macaddr_out', 'IMMUTABLE', scalar),
            ('macaddr8', 'macaddr8_in', 'cstring', 'macaddr8_out', 'IMMUTABLE', scalar),
            ('bit', 'bit_in', 'cstring, oid, int4', 'bit_out', 'IMMUTABLE', scalar),
            ('varbit', 'varbit_in', 'cstring, oid, int4', 'varbit_out', 'IMMUTABLE', scalar),
            ('circle', 'circle_in', 'cstring', 'circle_out', 'IMMUTABLE', figure)
        ) AS types (name, reader, arguments, writer, volatility, members)
    LOOP
        EXECUTE pg_catalog.format(
            $sql$
            CREATE TYPE %1$s;
            CREATE FUNCTION %1$s_in(%4$s) RETURNS %1$s AS %3$L LANGUAGE internal %6$s STRICT PARALLEL SAFE;
            CREATE FUNCTION %1$s_out(%1$s) RETURNS cstring AS %5$L LANGUAGE internal %6$s STRICT PARALLEL SAFE;
            CREATE TYPE %1$s (INPUT = %1$s_in, OUTPUT = %1$s_out, LIKE = %2$s);
            CREATE CAST (%2$s AS %1$s) WITHOUT FUNCTION AS IMPLICIT;
            COMMENT ON FUNCTION %1$s_in(%4$s) IS 'I/O';
            COMMENT ON FUNCTION %1$s_out(%1$s) IS 'I/O';
            COMMENT ON TYPE %1$s IS 'stands in for %7$s in its operator classes; not for columns';
            COMMENT ON CAST (%2$s AS %1$s) IS 'makes %1$s_ops the default class of %7$s, unless that has its own'
            $sql$,
            type.stand_in, type.real, type.reader, type.arguments, type.writer, type.volatility, type.name);
        FOREACH method IN ARRAY '{ubtree,bubtree}'::pg_catalog.name[] LOOP
            EXECUTE pg_catalog.format(
                $sql$
                CREATE OPERATOR CLASS %1$s_ops DEFAULT FOR TYPE %1$s USING %2$I AS
                    %3$s, FUNCTION 1 ubtree_class(internal), FUNCTION 1 (%5$s, %5$s) ubtree_class(internal);
                COMMENT ON OPERATOR CLASS %1$s_ops USING %2$I IS 'columns of type %4$s';
                COMMENT ON OPERATOR FAMILY %1$s_ops USING %2$I IS 'searches for %4$s'
                $sql$,
                type.stand_in, method, pg_catalog.format(type.members, type.real), type.name, type.real);
        END LOOP;
    END LOOP;
END
$$;

-- Nearest first on numbers and times. The name <-> belongs to btree_gist.

DO $$
DECLARE
    type pg_catalog.record;
BEGIN
    FOR type IN
        SELECT * FROM (VALUES
            ('int2', 'integer_ops', ''), ('int4', 'integer_ops', ''), ('int8', 'integer_ops', ''),
            ('float4', 'float_ops', ''), ('float8', 'float_ops', ''), ('oid', 'oid_ops', ''),
            ('money', 'ubtree_money_ops', ', in the smallest unit'),
            ('date', 'datetime_ops', ', in days'), ('timestamp', 'datetime_ops', ', in seconds'),
            ('timestamptz', 'datetime_ops', ', in seconds'), ('time', 'time_ops', ', in seconds'),
            ('interval', 'interval_ops', ', in seconds')
        ) AS types (name, family, unit)
    LOOP
        EXECUTE pg_catalog.format(
            $sql$
            CREATE FUNCTION ubtree_distance(%1$s, %1$s) RETURNS pg_catalog.float8
            AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
            COMMENT ON FUNCTION ubtree_distance(%1$s, %1$s) IS 'implementation of the |-| operator';
            CREATE OPERATOR |-| (FUNCTION = ubtree_distance, LEFTARG = %1$s, RIGHTARG = %1$s, COMMUTATOR = |-|);
            COMMENT ON OPERATOR |-| (%1$s, %1$s) IS 'distance%3$s';
            ALTER OPERATOR FAMILY %2$I USING ubtree ADD
                OPERATOR 44 |-| (%1$s, %1$s) FOR ORDER BY pg_catalog.float_ops;
            ALTER OPERATOR FAMILY %2$I USING bubtree ADD
                OPERATOR 44 |-| (%1$s, %1$s) FOR ORDER BY pg_catalog.float_ops
            $sql$,
            pg_catalog.format('pg_catalog.%I', type.name), type.family, type.unit);
    END LOOP;
END
$$;
