
-- Exact strings and networks

DO $$
DECLARE
    method pg_catalog.name;
    statement pg_catalog.text;
BEGIN
    FOREACH method IN ARRAY '{ubtree,bubtree}'::pg_catalog.name[] LOOP
        FOREACH statement IN ARRAY ARRAY[
            'ALTER OPERATOR FAMILY text_ops USING %I ADD
                OPERATOR 1 pg_catalog.< (text, text), OPERATOR 2 pg_catalog.<= (text, text),
                OPERATOR 4 pg_catalog.>= (text, text), OPERATOR 5 pg_catalog.> (text, text),
                OPERATOR 28 pg_catalog.^@ (text, text), OPERATOR 42 pg_catalog.~~ (text, text)',
            'ALTER OPERATOR FAMILY bpchar_ops USING %I ADD
                OPERATOR 1 pg_catalog.< (bpchar, bpchar), OPERATOR 2 pg_catalog.<= (bpchar, bpchar),
                OPERATOR 4 pg_catalog.>= (bpchar, bpchar), OPERATOR 5 pg_catalog.> (bpchar, bpchar),
                OPERATOR 42 pg_catalog.~~ (bpchar, text)',
            'ALTER OPERATOR FAMILY inet_ops USING %I ADD
                OPERATOR 24 pg_catalog.<< (inet, inet), OPERATOR 25 pg_catalog.<<= (inet, inet),
                OPERATOR 26 pg_catalog.>> (inet, inet), OPERATOR 27 pg_catalog.>>= (inet, inet),
                OPERATOR 43 pg_catalog.&& (inet, inet)']
        LOOP
            EXECUTE pg_catalog.format(statement, method);
        END LOOP;
    END LOOP;
END
$$;
