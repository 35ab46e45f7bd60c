-- The test queries of the ESQL thesis, and a few more, on 500,000 synthetic complaints: the SQL
-- from esql(), and esql_run(), beside two ways to write each by hand. All use the same index, and
-- count their rows' column ea.

\ir own_queries.psql
CALL start_over();
SELECT FROM setseed(0.5) \gset
CREATE UNLOGGED TABLE vpddb AS
SELECT floor(900 * random())::int AS ea, (ARRAY['THEFT', 'HITRUN', 'NOISE', 'FRAUD', 'ARSON'])[1 + floor(5 * random())] AS compcod,
       483700 + floor(14750 * (random() + random()) / 2)::int AS xcoord,
       5449400 + floor(10694 * (random() + random()) / 2)::int AS ycoord,
       compdatetime, extract(dow FROM compdatetime)::int AS weekday
FROM (SELECT date_trunc('second', timestamp '1991-01-01' + i * interval '31.5 s') FROM generate_series(1, 500000) AS i) AS t (compdatetime);
VACUUM ANALYZE vpddb;
CALL enter('ESQL', '{"vpddb USING ubtree (xcoord, ycoord, compdatetime)"}');
INSERT INTO contenders (name, indexes, plans)
SELECT unnest('{esql_run,by filter,by windows}'::text[]), indexes, plans FROM contenders;

CREATE TEMP TABLE asked (place serial, shape text, esql text, area text, daily time[], others text);
INSERT INTO asked (shape, esql, area)
VALUES ('QUERY1', 'SQUARE = (483700, 5449400, 498450, 5460094) WHEN STARTING "Jan 21, 1991 00:00:00" FOR 5 DAYS 10 HOURS',
        $$xcoord BETWEEN 483700 AND 498450 AND ycoord BETWEEN 5449400 AND 5460094
          AND compdatetime BETWEEN '1991-01-21' AND '1991-01-26 10:00'$$);
-- The thesis gives only the shares that its spatial queries find: 2, 10 and 20%.
INSERT INTO asked (shape, esql, area, daily, others)
SELECT name || suffix, format('SQUARE = (%s, %s, %s, %s) %s', x1, y1, x2, y2, replace(others, '''', '"'))
                       || coalesce(' WHEN EVERY "' || array_to_string(daily, '" - "') || '"', ''),
       format('xcoord BETWEEN %s AND %s AND ycoord BETWEEN %s AND %s', x1, x2, y1, y2), daily, others
FROM (VALUES ('QUERY2', 488138, 5452243, 495764, 5457688, '{10:00,11:00}'::time[]),
             ('QUERY3', 486658, 5451608, 497071, 5457598, '{13:15,17:20}'),
             ('QUERY4', 486227, 5452228, 495836, 5459609, '{16:00,21:15}'),
             ('SPQUERY1', 490535, 5454355, 491615, 5455139, NULL), ('SPQUERY2', 489800, 5453822, 492350, 5455672, NULL),
             ('SPQUERY3', 489185, 5453377, 492965, 5456117, NULL),
             ('small square', 491000, 5454700, 491150, 5454830, '{10:00,11:00}'),
             ('middling square', 491000, 5454700, 491500, 5455100, '{10:00,11:00}')
     ) AS squares (name, x1, y1, x2, y2, daily),
     (VALUES ('', NULL), ('A', $$(compcod = 'HITRUN' OR compcod = 'THEFT') AND weekday = 5$$)) AS more (suffix, others)
WHERE suffix = '' OR name ~ '^QUERY' ORDER BY name ~ '^[a-z]', name || suffix;
INSERT INTO asked (shape, esql, area)
SELECT 'circle of ' || r, format('CENTER = (491000, 5454700) RADIUS = %s', r),
       format('xcoord BETWEEN %s AND %s AND ycoord BETWEEN %s AND %s AND '
              '(xcoord - 491000)::int8 * (xcoord - 491000) + (ycoord - 5454700)::int8 * (ycoord - 5454700) <= %s',
              491000 - r, 491000 + r, 5454700 - r, 5454700 + r, r * r)
FROM unnest('{300,2000}'::int[]) AS r;

INSERT INTO queries (shape, query, only_for)
SELECT shape, query, only_for
FROM asked, concat_ws(' AND ', 'SELECT count(ea) FROM vpddb WHERE ' || area, others) AS head,
     LATERAL (VALUES
         ('ESQL', esql('SELECT COUNT(ea) FROM vpddb WHERE ' || esql)),
         ('esql_run', format($$SELECT (r->'count')::bigint FROM esql_run(%L) AS r$$, 'SELECT COUNT(ea) FROM vpddb WHERE ' || esql)),
         ('by filter', concat_ws(' AND ', head, 'compdatetime::time BETWEEN ''' || array_to_string(daily, ''' AND ''') || '''')),
         ('by windows', concat_ws(' AND ', head, 'compdatetime <@ ' || quote_literal(
             (SELECT range_agg(tsrange(day::date + daily[1], day::date + daily[2], '[]'))
              FROM generate_series(timestamp '1991-01-01', '1991-07-03', '1 day') AS day WHERE daily IS NOT NULL)) || '::tsmultirange'))
     ) AS spellings (only_for, query),
     generate_series(1, CASE WHEN shape ~ '^(small|middling|circle of 300)' THEN 30 ELSE 3 END)
ORDER BY place;

CALL race();
CALL check_own_queries();
CREATE TEMP VIEW compared AS
SELECT shape, min(answers[1]) AS "rows", min(ms) FILTER (WHERE contender = 'ESQL') AS esql,
       min(ms) FILTER (WHERE contender = 'esql_run') AS run, min(ms) FILTER (WHERE contender ~ '^by') AS by_hand,
       min(pages) FILTER (WHERE contender = 'ESQL') AS pages
FROM best GROUP BY shape ORDER BY min(shape_place);
\echo Milliseconds a query
SELECT shape, "rows", rounded(esql, 3) AS "ESQL", rounded(run, 3) AS esql_run, rounded(by_hand, 3) AS "by hand",
       rounded(pages, 0) AS "ESQL, pages" FROM compared;
SELECT target.* FROM compared, target(shape || ': within 1.3x of the best by hand', esql / by_hand, high => 1.3);
DROP VIEW compared;
DELETE FROM contenders WHERE name <> 'ESQL';
CALL start_over();
DROP TABLE vpddb, asked;
