
-- Operators on paths, and on regions: arrays of polygons

DO $$
DECLARE
    op record;
BEGIN
    FOR op IN
        SELECT * FROM (VALUES
            ('path_overlaps_box', 'path', '&&', 'box', '&&', 'area', 'overlaps'),
            ('box_overlaps_path', 'box', '&&', 'path', '&&', 'area', 'overlaps'),
            ('region_overlaps_polygon', 'polygon[]', '&&', 'polygon', '&&', 'area', 'overlaps'),
            ('polygon_overlaps_region', 'polygon', '&&', 'polygon[]', '&&', 'area', 'overlaps'),
            ('region_overlaps_region', 'polygon[]', '&&', 'polygon[]', '&&', 'area', 'overlaps'),
            ('region_contains_point', 'polygon[]', '@>', 'point', '<@', 'cont', 'contains'),
            ('point_within_region', 'point', '<@', 'polygon[]', '@>', 'cont', 'is contained by')
        ) AS operators (function, l, symbol, r, commutator, estimator, description)
    LOOP
        EXECUTE format('CREATE FUNCTION %I(%s, %s) RETURNS boolean AS %L '
                       'LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 100',
                       op.function, op.l, op.r, 'MODULE_PATHNAME');
        EXECUTE format('COMMENT ON FUNCTION %I(%s, %s) IS %L', op.function, op.l, op.r,
                       format('implementation of %s operator', op.symbol));
        EXECUTE format('CREATE OPERATOR %s (LEFTARG = %s, RIGHTARG = %s, FUNCTION = %I, '
                       'COMMUTATOR = %s, RESTRICT = %6$ssel, JOIN = %6$sjoinsel)',
                       op.symbol, op.l, op.r, op.function, op.commutator, op.estimator);
        EXECUTE format('COMMENT ON OPERATOR %s (%s, %s) IS %L',
                       op.symbol, op.l, op.r, op.description);
    END LOOP;
END
$$;

-- Shapes as runs of the Z-curve

CREATE FUNCTION shape_segments(shape polygon, universe box, bits int, max_segments int)
RETURNS int8multirange
AS 'MODULE_PATHNAME', 'ubtree_shape_segments' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION shape_segments(polygon, box, int, int) IS
'runs of the Z-curve that cover a polygon, on a grid over the universe';

CREATE FUNCTION point_address(location point, universe box, bits int) RETURNS bigint
AS 'MODULE_PATHNAME', 'ubtree_point_address' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION point_address(point, box, int) IS
'address of a point on the grid of shape_segments';

-- Double indexing

CREATE FUNCTION ubtree_parts(index regclass, query anyelement)
RETURNS TABLE (tid tid, parts int4multirange)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 1000 ROWS 10;
COMMENT ON FUNCTION ubtree_parts(regclass, anyelement) IS
'visible rows that may meet a query, with the positions of the parts that may';

CREATE FUNCTION parts_of(ranges anymultirange, parts int4multirange) RETURNS anymultirange
AS 'MODULE_PATHNAME', 'multirange_parts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION parts_of(anymultirange, int4multirange) IS
'the ranges at these positions, numbered from 1';

CREATE FUNCTION parts_of(route path, parts int4multirange) RETURNS path[]
AS 'MODULE_PATHNAME', 'path_parts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION parts_of(path, int4multirange) IS
'each range of segments, numbered from 1, as an open path';

CREATE FUNCTION parts_of(region polygon[], parts int4multirange) RETURNS polygon[]
AS 'MODULE_PATHNAME', 'region_parts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION parts_of(polygon[], int4multirange) IS
'the elements at these positions, numbered from 1';
