
-- More operators for the classes of 1.0

DO $$
DECLARE
    method pg_catalog.name;
    family pg_catalog.record;
    members pg_catalog.text;
BEGIN
    FOREACH method IN ARRAY '{ubtree,bubtree}'::pg_catalog.name[] LOOP
        -- Each family gains its operators, with their strategies, for all pairs of these types.
        FOR family IN
            SELECT name, lefts::pg_catalog.name[], rights::pg_catalog.name[],
                   symbols::pg_catalog.text[], strategies::pg_catalog.int4[]
            FROM (VALUES
                ('integer_ops', '{int2,int4,int8}', '{int2,int4,int8}', '{<>}', '{19}'),
                ('float_ops', '{float4,float8}', '{float4,float8}', '{<>}', '{19}'),
                ('datetime_ops', '{date,timestamp,timestamptz}', '{date,timestamp,timestamptz}',
                 '{<>}', '{19}'),
                ('bool_ops', '{bool}', '{bool}', '{<>}', '{19}'),
                ('time_ops', '{time}', '{time}', '{<>}', '{19}'),
                ('oid_ops', '{oid}', '{oid}', '{<>}', '{19}'),
                ('numeric_ops', '{numeric}', '{numeric}', '{<>}', '{19}'),
                ('interval_ops', '{interval}', '{interval}', '{<>}', '{19}'),
                ('uuid_ops', '{uuid}', '{uuid}', '{<>}', '{19}'),
                ('inet_ops', '{inet}', '{inet}', '{<>}', '{19}'),
                ('text_ops', '{text}', '{text}', '{<>}', '{19}'),
                ('bpchar_ops', '{bpchar}', '{bpchar}', '{<>}', '{19}'),
                ('enum_ops', '{anyenum}', '{anyenum}', '{<,<=,>=,>,<>}', '{1,2,4,5,19}'),
                ('box_ops', '{box}', '{box}',
                 '{<<,&<,&>,>>,&<|,<<|,|>>,|&>}', '{1,2,4,5,9,10,11,12}'),
                ('polygon_ops', '{polygon}', '{polygon}',
                 '{<<,&<,&>,>>,~=,@>,<@,&<|,<<|,|>>,|&>}', '{1,2,4,5,6,7,8,9,10,11,12}'),
                ('range_ops', '{anyrange}', '{anymultirange}',
                 '{<<,&<,&>,>>,@>,-|-}', '{1,2,4,5,7,17}'),
                ('multirange_ops', '{anymultirange}', '{anyrange,anymultirange}',
                 '{<<,&<,&>,>>,<@,-|-}', '{1,2,4,5,8,17}'),
                ('multirange_ops', '{anymultirange}', '{anymultirange}', '{=}', '{18}')
            ) AS families (name, lefts, rights, symbols, strategies)
        LOOP
            SELECT pg_catalog.string_agg(
                pg_catalog.format('OPERATOR %s pg_catalog.%s (pg_catalog.%I, pg_catalog.%I)',
                                  family.strategies[place], symbol, l, r), ', ')
            INTO members
            FROM pg_catalog.unnest(family.lefts) AS l, pg_catalog.unnest(family.rights) AS r,
                 pg_catalog.unnest(family.symbols) WITH ORDINALITY AS o (symbol, place);
            EXECUTE pg_catalog.format(
                'ALTER OPERATOR FAMILY %I USING %I ADD %s', family.name, method, members);
        END LOOP;
    END LOOP;
END
$$;
