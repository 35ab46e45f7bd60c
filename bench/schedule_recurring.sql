-- Flights on Friday nights, delayed over an hour, over 1,000 miles: recurring() on a ubtree index,
-- beside the usual query with extract() on stock indexes.
-- Data: flights

CALL start_over();
VACUUM ANALYZE flights;

\echo Building the indexes
CALL enter('ubtree', '{"flights USING ubtree (departed, delay, distance)"}');
CALL enter('B-tree, delay first', '{"flights (delay, distance, departed)"}');
CALL enter('B-tree, distance first', '{"flights (distance, delay, departed)"}');
CALL enter('btree_gist', '{"flights USING gist (distance, delay, departed)"}');
-- This one is made for questions about the day of the week, and serves no others.
CALL enter('B-tree on the weekday',
           '{"flights ((extract(dow FROM departed)), delay, distance, departed)"}');
ANALYZE flights;

INSERT INTO queries (shape, query, only_for)
SELECT 'Friday nights',
       'SELECT count(*) FROM flights WHERE delay > 60 AND distance > 1000 AND ' || nights, only_for
FROM (SELECT tsrange(min(departed), max(departed), '[]') FROM flights) AS extent (during),
     LATERAL (VALUES
         (format('departed <@ recurring(tsrange %L, %L)', during, 'Friday 20:30 - Saturday 8:30'),
          'ubtree'),
         ($$(extract(dow FROM departed) = 5 AND departed::time >= '20:30'
             OR extract(dow FROM departed) = 6 AND departed::time < '08:30')$$, NULL)
     ) AS spellings (nights, only_for),
     generate_series(1, 10);

\echo Timing the queries
CALL race();

-- race() compares only the contenders that ran the same text.
DO $$
BEGIN
    IF (SELECT count(DISTINCT answers) FROM results) > 1 THEN
        RAISE 'recurring() and extract() give different answers';
    END IF;
END
$$;

\echo
SELECT contender, answers[1] AS "rows", rounded(ms, 3) AS "ms a query",
       rounded(pages, 1) AS "index pages"
FROM best JOIN contenders ON name = contender ORDER BY place;

SELECT target, rounded(lead, 2) AS measured, verdict(lead >= 10)
FROM (SELECT min(ms) FILTER (WHERE contender = 'ubtree') AS ours,
             min(ms) FILTER (WHERE contender NOT IN ('ubtree', 'B-tree on the weekday')) AS on_columns,
             min(ms) FILTER (WHERE contender <> 'ubtree') AS of_all
      FROM best) AS times,
     LATERAL (VALUES
         ('10x faster than extract() with the best index on the columns', on_columns / ours),
         ('10x faster counting the index on the weekday too', of_all / ours)
     ) AS targets (target, lead);
