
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

-- Derived conditions

-- No query can supply the right operand. Only the planner does.
CREATE FUNCTION ubtree_may_meet(anyelement, internal) RETURNS pg_catalog.bool
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ubtree_may_meet(anyelement, internal) IS 'implementation of the |?| operator';

CREATE OPERATOR |?| (FUNCTION = ubtree_may_meet, LEFTARG = anyelement, RIGHTARG = internal,
                     RESTRICT = pg_catalog.areasel, JOIN = pg_catalog.areajoinsel);
COMMENT ON OPERATOR |?| (anyelement, internal) IS
'in a plan, tells an index where the rows lie that can pass the filter';

DO $$
DECLARE
    method pg_catalog.name;
    family pg_catalog.name;
BEGIN
    FOREACH method IN ARRAY '{ubtree,bubtree}'::pg_catalog.name[] LOOP
        FOREACH family IN ARRAY ARRAY[
            'integer_ops', 'float_ops', 'datetime_ops', 'bool_ops', 'time_ops', 'oid_ops',
            'numeric_ops', 'interval_ops', 'uuid_ops', 'inet_ops', 'text_ops', 'bpchar_ops',
            'range_ops']
        LOOP
            EXECUTE pg_catalog.format(
                'ALTER OPERATOR FAMILY %I USING %I ADD OPERATOR 39 |?| (anyelement, internal)',
                family, method);
        END LOOP;
    END LOOP;
END
$$;
