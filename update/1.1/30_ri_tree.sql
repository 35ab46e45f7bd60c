
-- The parser gives an untyped bound of ri_search the type of the other one. As a date it would lose
-- its time of day, and as a timestamp its time zone. These overloads take it as text, which is then
-- read in the type of the columns. The last one keeps a call with two untyped bounds unambiguous.
--
-- The other types lose nothing, so they have no overload, and a parameter beside them keeps theirs.
DO $$
DECLARE
    bounds pg_catalog.record;
BEGIN
    FOR bounds IN
        SELECT * FROM (VALUES
            ('date', 'text'), ('text', 'date'), ('timestamp', 'text'), ('text', 'timestamp'),
            ('text', 'text')
        ) AS types (lower, upper)
    LOOP
        EXECUTE pg_catalog.format(
            'CREATE FUNCTION ri_search(row_type anyelement, lower %s, upper %s, '
            'least_value "any" DEFAULT NULL, greatest_value "any" DEFAULT NULL) '
            'RETURNS SETOF anyelement AS %L, %L LANGUAGE c STABLE PARALLEL RESTRICTED COST 1000',
            bounds.lower, bounds.upper, 'MODULE_PATHNAME', 'ubtree_ri_search');
        EXECUTE pg_catalog.format(
            'COMMENT ON FUNCTION ri_search(anyelement, %s, %s, "any", "any") IS %L',
            bounds.lower, bounds.upper, 'ri_search with a bound that has no type of its own');
    END LOOP;
END
$$;
