\echo Use "CREATE EXTENSION ubtree" to load this file. \quit

-- The access method

CREATE FUNCTION ubtree_handler(internal) RETURNS index_am_handler
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION ubtree_handler(internal) IS 'handler of the ubtree access method';

CREATE ACCESS METHOD ubtree TYPE INDEX HANDLER ubtree_handler;
COMMENT ON ACCESS METHOD ubtree IS 'UB-Tree: one index for conditions on any mix of its columns';

-- Operator classes

CREATE FUNCTION ubtree_class(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ubtree_class(internal) IS 'support function of the built-in operator classes';

-- Each family gets a class for each of its types, and its operators for every pair of them, under
-- the strategy numbers of a B-tree.
DO $$
DECLARE
    ordering CONSTANT text[] := '{<,<=,=,>=,>}';
    equality CONSTANT text[] := '{NULL,NULL,=}';
    method CONSTANT name := 'ubtree';
    family record;
    member record;
    class name;
BEGIN
    FOR family IN
        SELECT name, types::name[], operators
        FROM (VALUES
            ('integer_ops', '{int2,int4,int8}', ordering),
            ('float_ops', '{float4,float8}', ordering),
            ('datetime_ops', '{date,timestamp,timestamptz}', ordering),
            ('bool_ops', '{bool}', ordering),
            ('time_ops', '{time}', ordering),
            ('oid_ops', '{oid}', ordering),
            ('numeric_ops', '{numeric}', ordering),
            ('interval_ops', '{interval}', ordering),
            ('uuid_ops', '{uuid}', ordering),
            ('inet_ops', '{inet}', ordering),
            ('text_ops', '{text}', equality),
            ('bpchar_ops', '{bpchar}', equality),
            ('enum_ops', '{anyenum}', equality)
        ) AS families (name, types, operators)
    LOOP
        EXECUTE format('CREATE OPERATOR FAMILY %I USING %I', family.name, method);
        EXECUTE format('COMMENT ON OPERATOR FAMILY %I USING %I IS %L', family.name, method,
                       'comparisons of ' || array_to_string(family.types, ', '));

        FOR member IN
            SELECT l AS left_type, r AS right_type,
                   string_agg(format('OPERATOR %s pg_catalog.%s (pg_catalog.%I, pg_catalog.%I)',
                                     strategy, symbol, l, r), ', ') AS operators
            FROM unnest(family.types) AS l, unnest(family.types) AS r,
                 unnest(family.operators) WITH ORDINALITY AS o (symbol, strategy)
            WHERE symbol IS NOT NULL
            GROUP BY l, r
        LOOP
            IF member.left_type <> member.right_type THEN
                EXECUTE format('ALTER OPERATOR FAMILY %I USING %I ADD %s',
                               family.name, method, member.operators);
                CONTINUE;
            END IF;
            class := CASE cardinality(family.types)
                WHEN 1 THEN family.name ELSE format('%s_ops', member.left_type) END;
            EXECUTE format('CREATE OPERATOR CLASS %I DEFAULT FOR TYPE pg_catalog.%I USING %I '
                           'FAMILY %I AS %s, FUNCTION 1 ubtree_class(internal)',
                           class, member.left_type, method, family.name, member.operators);
            EXECUTE format('COMMENT ON OPERATOR CLASS %I USING %I IS %L', class, method,
                           format('columns of type %s', member.left_type));
        END LOOP;
    END LOOP;
END
$$;

-- Looking after an index

CREATE FUNCTION ubtree_check(index regclass, heap boolean DEFAULT false) RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE c STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION ubtree_check(regclass, boolean) IS
'raises an error if the index is damaged or, with heap, does not match its table';
