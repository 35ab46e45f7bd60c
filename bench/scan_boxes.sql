-- Box queries on the flights, beside the best stock indexes and the executor's floor.
-- Data: flights

CALL start_over();
VACUUM ANALYZE flights;
CALL draw_boxes(40);

\echo Building the indexes
CALL enter_twice('ubtree', '{"flights USING ubtree (departed, delay, distance)"}', builds => 3);
CALL enter('B-tree', '{"flights (departed, delay, distance)"}', builds => 3);
CALL enter('three B-trees, rotated', ARRAY['flights (departed, delay, distance)',
    'flights (delay, distance, departed)', 'flights (distance, departed, delay)']);
CALL enter('btree_gist, reversed', '{"flights USING gist (distance, delay, departed)"}');

-- The floor counts as many rows as each query finds, from one range of the B-tree.
CALL race(rounds => 1);
INSERT INTO contenders (place, name, indexes, plans)
SELECT 0, 'floor', indexes, '{index}' FROM contenders WHERE name = 'B-tree';
CREATE TEMP TABLE ranked AS
SELECT row_number() OVER (ORDER BY departed) AS rank, departed FROM flights;
WITH windows AS MATERIALIZED (
    SELECT shape, shape_place, answer,
           1 + floor(random() * ((SELECT count(*) FROM ranked) - answer))::bigint AS start
    FROM best, unnest(answers) AS answer WHERE contender = 'ubtree'
)
INSERT INTO queries (shape, query, only_for)
SELECT shape, format('SELECT count(*) FROM flights WHERE departed >= %L AND departed < %L',
                     first.departed, after.departed), 'floor'
FROM windows
JOIN ranked AS first ON first.rank = start
JOIN ranked AS after ON after.rank = start + answer
ORDER BY shape_place;
DROP TABLE ranked;

\echo Timing the queries
TRUNCATE results;
CALL race(rounds => 5);

\echo
\echo Milliseconds a query
SELECT contender, shape, ms FROM by_shape \crosstabview
\echo Index pages a query
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT * FROM builds((SELECT count(*) FROM flights));

CREATE TEMP VIEW leads AS
SELECT ours.shape, ours.shape_place,
       (SELECT avg(answer) FROM unnest(ours.answers) AS answer) AS mean_rows,
       (SELECT min(ms) FROM best WHERE shape = ours.shape
        AND contender IN ('three B-trees, rotated', 'btree_gist, reversed')) / ours.ms AS lead,
       ours.ms / (SELECT ms FROM best WHERE shape = ours.shape AND contender = 'floor') AS over_floor
FROM best AS ours WHERE contender = 'ubtree, plain scan';

SELECT shape, round(mean_rows) AS "rows", rounded(lead, 1) AS "best peer / plain scan",
       rounded(over_floor, 2) AS "plain scan / floor"
FROM leads ORDER BY shape_place;

SELECT target, rounded(figure, 2) AS measured, verdict(figure BETWEEN low AND high)
FROM (SELECT exp(avg(ln(lead))) AS mean, min(lead) AS worst, max(over_floor) AS over_floor
      FROM leads) AS r,
     contenders AS ours, contenders AS peer,
     LATERAL (VALUES
         ('a plain scan 8x faster than the best peer, geometric mean', mean, 8, 'Infinity'::float8),
         ('3x faster in every shape', worst, 3, 'Infinity'),
         ('within 2x of the floor in every shape', over_floor, 0, 2),
         ('build time at most 1x the B-tree''s', ours.build_seconds / peer.build_seconds, 0, 1),
         ('size at most 0.5x the B-tree''s', ours.bytes::float8 / peer.bytes, 0, 0.5)
     ) AS targets (target, figure, low, high)
WHERE ours.name = 'ubtree' AND peer.name = 'B-tree';
DROP VIEW leads;

\if :{?chart}
\ir chart.psql
SELECT bar_chart(
    format('Counting among %s flights, indexed on time, delay and distance',
           (SELECT to_char(count(*), 'FM9,999,999,999') FROM flights)),
    format('PostgreSQL %s, warm buffers, one core. Shorter is better; each panel has its own scale.',
           split_part(current_setting('server_version'), ' ', 1)),
    array_agg((panel, name, value, unit, name LIKE 'ubtree%')::bar ORDER BY panel_place NULLS LAST, panel, place))
FROM contenders,
     LATERAL (SELECT CASE WHEN shape LIKE 'all %'
                          THEN format('Ranges on all three, sized for %s of the rows', substr(shape, 5))
                          ELSE format('Ranges on %s', replace(shape, ', ', ' and ')) END,
                     shape_place, ms, 'ms'
              FROM best WHERE contender = name
              UNION ALL VALUES ('Building the index', NULL::int, build_seconds, 's'),
                               ('Size of the index', NULL, bytes / 1e6, 'MB')
     ) AS figures (panel, panel_place, value, unit)
WHERE name <> 'floor' AND value IS NOT NULL
\g (format=unaligned tuples_only=on) :chart
\endif
