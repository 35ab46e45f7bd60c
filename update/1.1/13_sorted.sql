
-- Sorted reading of strings

DO $$
DECLARE
    method pg_catalog.name;
    family pg_catalog.name;
BEGIN
    FOREACH method IN ARRAY '{ubtree,bubtree}'::pg_catalog.name[] LOOP
        FOREACH family IN ARRAY '{text_ops,bpchar_ops}'::pg_catalog.name[] LOOP
            EXECUTE pg_catalog.format(
                'ALTER OPERATOR FAMILY %I USING %I ADD OPERATOR 40 |>| (anyelement, pg_catalog.text) '
                'FOR ORDER BY pg_catalog.record_image_ops', family, method);
        END LOOP;
    END LOOP;
END
$$;
