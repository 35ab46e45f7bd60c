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
    sorted CONSTANT text := 'OPERATOR 40 |>| (anyelement, text) FOR ORDER BY pg_catalog.record_image_ops';
    contained CONSTANT text := 'OPERATOR 8 <@ (anyelement, anyrange), '
                               'OPERATOR 8 <@ (anyelement, anymultirange)';
    nearest CONSTANT text := 'FOR ORDER BY pg_catalog.float_ops';
    in_parts CONSTANT text := 'FUNCTION 2 ubtree_class_options(internal)';
    method name;
    family record;
    class record;
    members text;
BEGIN
    FOREACH method IN ARRAY '{ubtree,bubtree}'::name[] LOOP
        -- Scalar types. A family has a class for each of its types, and its operators for every
        -- pair of them, under the strategy numbers of a B-tree.
        FOR family IN
            SELECT name, types::name[], ordered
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
            EXECUTE format('CREATE OPERATOR FAMILY %I USING %I', family.name, method);
            EXECUTE format('COMMENT ON OPERATOR FAMILY %I USING %I IS %L', family.name, method,
                           'comparisons of ' || array_to_string(family.types, ', '));
            FOR class IN
                SELECT type, CASE cardinality(family.types) WHEN 1 THEN family.name
                                  ELSE type || '_ops' END AS name
                FROM unnest(family.types) AS type
            LOOP
                EXECUTE format('CREATE OPERATOR CLASS %I DEFAULT FOR TYPE pg_catalog.%I USING %I '
                               'FAMILY %I AS FUNCTION 1 ubtree_class(internal)',
                               class.name, class.type, method, family.name);
                EXECUTE format('COMMENT ON OPERATOR CLASS %I USING %I IS %L', class.name, method,
                               'columns of type ' || class.type);
            END LOOP;

            SELECT string_agg(format('OPERATOR %s pg_catalog.%s (pg_catalog.%I, pg_catalog.%I)',
                                     strategy, symbol, l, r), ', ')
            INTO members
            FROM unnest(family.types) AS l, unnest(family.types) AS r,
                 unnest('{<,<=,=,>=,>}'::text[]) WITH ORDINALITY AS o (symbol, strategy)
            WHERE family.ordered OR symbol = '=';
            EXECUTE format('ALTER OPERATOR FAMILY %I USING %I ADD %s', family.name, method,
                           CASE WHEN family.ordered THEN concat_ws(', ', members, contained, sorted)
                                ELSE members END);
        END LOOP;

        -- The others, under the strategy numbers of GiST.
        FOR class IN
            SELECT * FROM (VALUES
                ('range_ops', 'anyrange', 'ubtree_class', ARRAY[
                    'OPERATOR 1 <<', 'OPERATOR 2 &<', 'OPERATOR 3 &&', 'OPERATOR 4 &>',
                    'OPERATOR 5 >>', 'OPERATOR 7 @>', 'OPERATOR 8 <@', 'OPERATOR 17 -|-',
                    'OPERATOR 18 =', 'OPERATOR 3 && (anyrange, anymultirange)',
                    'OPERATOR 8 <@ (anyrange, anymultirange)',
                    'OPERATOR 16 @> (anyrange, anyelement)', 'OPERATOR 41 @@ (anyrange, record)',
                    sorted]),
                ('multirange_ops', 'anymultirange', 'ubtree_class', ARRAY[
                    'OPERATOR 3 &&', 'OPERATOR 3 && (anymultirange, anyrange)', 'OPERATOR 7 @>',
                    'OPERATOR 7 @> (anymultirange, anyrange)',
                    'OPERATOR 16 @> (anymultirange, anyelement)', in_parts]),
                ('point_ops', 'point', 'ubtree_class', ARRAY[
                    'OPERATOR 1 <<', 'OPERATOR 5 >>', 'OPERATOR 6 ~=', 'OPERATOR 10 <<|',
                    'OPERATOR 11 |>>', 'OPERATOR 29 <^', 'OPERATOR 30 >^',
                    'OPERATOR 8 <@ (point, box)', 'OPERATOR 8 <@ (point, circle)',
                    'OPERATOR 8 <@ (point, polygon)', 'OPERATOR 15 <-> ' || nearest]),
                ('box_ops', 'box', 'ubtree_class', ARRAY[
                    'OPERATOR 3 &&', 'OPERATOR 6 ~=', 'OPERATOR 7 @>', 'OPERATOR 8 <@',
                    'OPERATOR 16 @> (box, point)', 'OPERATOR 15 <-> (box, point) ' || nearest]),
                ('moving_value_ops', 'moving_value', 'moving_value_class', ARRAY[
                    'OPERATOR 3 && (moving_value, moving_value_query)']),
                ('path_ops', 'path', 'ubtree_class', ARRAY[
                    'OPERATOR 3 ?#', 'OPERATOR 3 && (path, box)', in_parts]),
                ('polygon_ops', 'polygon', 'ubtree_class', ARRAY[
                    'OPERATOR 3 &&', 'OPERATOR 3 && (polygon, polygon[])',
                    'OPERATOR 16 @> (polygon, point)', in_parts]),
                ('region_ops', 'polygon[]', 'ubtree_class', ARRAY[
                    'OPERATOR 3 && (polygon[], polygon[])', 'OPERATOR 3 && (polygon[], polygon)',
                    'OPERATOR 16 @> (polygon[], point)', in_parts]),
                ('trajectory_ops', 'trajectory', 'trajectory_class', ARRAY[
                    'OPERATOR 3 && (trajectory, trajectory_query)', in_parts])
            ) AS classes (name, type, support, members)
        LOOP
            EXECUTE format('CREATE OPERATOR CLASS %I DEFAULT FOR TYPE %s USING %I AS %s, '
                           'FUNCTION 1 %I(internal)', class.name, class.type, method,
                           array_to_string(class.members, ', '), class.support);
            EXECUTE format('COMMENT ON OPERATOR CLASS %I USING %I IS %L', class.name, method,
                           'columns of type ' || class.type);
            EXECUTE format('COMMENT ON OPERATOR FAMILY %I USING %I IS %L', class.name, method,
                           'searches for ' || class.type);
        END LOOP;
    END LOOP;
END
$$;
