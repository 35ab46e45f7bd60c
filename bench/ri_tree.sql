-- The four query types of Enderle, Schneider and Seidl (VLDB 2005), on their set-up: starts,
-- lengths and values uniform in [1, 2^25 - 1], with the intervals cut off at its end.
-- ROWS in the environment sets the size of the table.

\set rows 1000000
\getenv rows ROWS
\set top 33554431

CALL start_over();
SELECT FROM setseed(0.5) \gset
CREATE TABLE contracts AS
SELECT id, lower, least(lower + ceil(random() * :top)::bigint, :top) AS upper,
       ceil(random() * :top)::bigint AS value
FROM (SELECT id, ceil(random() * :top)::bigint AS lower FROM generate_series(1, :rows) AS id) AS starts;
VACUUM ANALYZE contracts;

-- A table takes one tree at a time, so the other contenders' indexes are hidden meanwhile.
CREATE PROCEDURE enter_scheme(scheme text) LANGUAGE plpgsql AS $$
DECLARE
    start timestamptz;
BEGIN
    UPDATE pg_index SET indisvalid = false WHERE indrelid = 'contracts'::regclass;
    start := clock_timestamp();
    PERFORM ri_create_indexes('contracts', 'lower', 'upper', 'value', scheme);
    INSERT INTO contenders (name, indexes, plans, build_seconds, bytes)
    SELECT scheme, array_agg(indexrelid), '{any}', seconds_since(start), sum(pg_relation_size(indexrelid))
    FROM pg_index WHERE indrelid = 'contracts'::regclass AND indisvalid;
END
$$;

-- A mix borrows the indexes of the other schemes, so that all fit in memory. It is made on an empty
-- table only to learn which they are.
CREATE PROCEDURE enter_mix(scheme text) LANGUAGE plpgsql AS $$
BEGIN
    CREATE TABLE model (LIKE contracts);
    PERFORM ri_create_indexes('model', 'lower', 'upper', 'value', scheme);
    INSERT INTO contenders (name, indexes, plans, bytes)
    SELECT scheme, array_agg(built.indexrelid), '{any}', sum(pg_relation_size(built.indexrelid))
    FROM pg_index AS built, pg_index AS wanted
    WHERE built.indrelid = 'contracts'::regclass AND wanted.indrelid = 'model'::regclass
      AND split_part(pg_get_indexdef(built.indexrelid), ' USING ', 2)
          = split_part(pg_get_indexdef(wanted.indexrelid), ' USING ', 2);
    DROP TABLE model;
END
$$;

\echo Building the indexes
CALL enter_scheme('plain');
CALL enter_scheme('value-node-bound');
CALL enter_scheme('node-value-bound');
CALL enter_scheme('node-bound-value');
CALL enter_scheme('z(node,value)-bound');
CALL enter_scheme('hilbert(node,value)-bound');
CALL enter_scheme('node-z(value,bound)');
CALL enter_scheme('node-hilbert(value,bound)');
CALL enter_mix('z-stabbing-mix');
CALL enter_mix('hilbert-stabbing-mix');
CALL enter_mix('z-interval-mix');
CALL enter_mix('hilbert-interval-mix');
CALL enter_mix('z-full-mix');
CALL enter_mix('hilbert-full-mix');
CREATE TEMP TABLE schemes AS SELECT name FROM contenders;

CALL enter('B-tree (lower, upper, value)', '{"contracts (lower, upper, value)"}');
CALL enter('B-tree (value, lower, upper)', '{"contracts (value, lower, upper)"}');
CALL enter('GiST', ARRAY[$$contracts USING gist (int8range(lower, upper, '[]'), value)$$]);
CALL enter('ubtree', '{"contracts USING ubtree (lower, upper, value)"}');
DO $$
BEGIN
    IF EXISTS (SELECT FROM pg_am WHERE amname = 'bubtree') THEN
        CALL enter('bubtree', '{"contracts USING bubtree (lower, upper, value)"}');
    END IF;
END
$$;
UPDATE pg_index SET indisvalid = true WHERE indrelid = 'contracts'::regclass;
ANALYZE contracts;

-- The paper does not say how long its queries are. Here a range and an interval are 1% of the
-- domain, and a single value is one that some row has. Like the paper's, they ask for the ids.
CREATE TEMP TABLE probes AS
SELECT place, shape, n, start AS lower, start + interval_length AS upper,
       value AS least_value, value + range_length AS greatest_value
FROM (VALUES (1, 'value-stabbing', 0, 0), (2, 'value-interval', 0, :top / 100),
             (3, 'range-stabbing', :top / 100, 0), (4, 'range-interval', :top / 100, :top / 100)
     ) AS shapes (place, shape, range_length, interval_length),
     (SELECT id AS n, value, ceil(random() * :top * 0.99)::bigint AS start
      FROM contracts WHERE id <= 40) AS draws;

INSERT INTO queries (shape, query, only_for)
SELECT shape,
       'SELECT coalesce(sum(id), 0) FROM ' || format(source, lower, upper, least_value, greatest_value),
       contender
FROM probes, (
    SELECT name, 'ri_search(NULL::contracts, %s, %s, %s, %s)' FROM schemes
    UNION ALL
    SELECT 'GiST', $$contracts WHERE int8range(lower, upper, '[]') && '[%s,%s]'
                     AND value BETWEEN %s::bigint AND %s::bigint$$
    UNION ALL
    SELECT NULL, 'contracts WHERE upper >= %s AND lower <= %s AND value BETWEEN %s AND %s'
) AS sources (contender, source)
ORDER BY place, n;

\echo Timing the queries
CALL race();
CALL compare_answers();

\echo
\echo Milliseconds a query
SELECT contender, shape, ms FROM by_shape \crosstabview
\echo Index pages a query
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT name AS contender, cardinality(indexes) AS indexes, rounded(build_seconds, 2) AS "build, s",
       rounded(bytes::float8 / :rows, 1) AS "bytes a row",
       (SELECT rounded(avg(ms), 3) FROM best WHERE contender = name) AS "ms, mean of the four types"
FROM contenders ORDER BY place;

-- Each of the paper's findings is that the best of some contenders beats the best of some others.
\echo The findings of the paper: below 1 agrees
SELECT finding, rounded(ours.ms / theirs.ms, 2) AS "by time",
       rounded(ours.pages / theirs.pages, 2) AS "by index pages"
FROM (VALUES
    ('value-stabbing: value-node-bound and node-value-bound beat the other single schemes',
     'value-stabbing', '^(value-node|node-value)', '^(plain|node-bound|node-.*\(|.*\)-bound)'),
    ('value-interval: value-node-bound beats the other single schemes',
     'value-interval', '^value-node', '^(plain|node-|.*\)-bound)'),
    ('range-stabbing: (node, {value, bound}) beats node-value-bound',
     'range-stabbing', '^node-.*\(', '^node-value'),
    ('range-stabbing: their mix beats both', 'range-stabbing', 'stabbing-mix', '^node-(value|.*\()'),
    ('range-interval: ({node, value}, bound) beats the other single schemes',
     'range-interval', '\)-bound', '^(plain|node-|value-)'),
    ('range-interval: its mix beats that', 'range-interval', 'interval-mix', '\)-bound'),
    ('all four types: the full mix beats the single schemes', '', 'full-mix', '^plain|bound'),
    ('all four types: an RI-tree beats composite B-trees', '', 'bound|mix', '^B-tree'),
    ('all four types: an RI-tree beats an R-tree (here GiST)', '', 'bound|mix', '^GiST')
) AS findings (finding, shapes, winners, losers),
LATERAL (SELECT min(ms), min(pages) FROM (
    SELECT sum(ms) AS ms, sum(pages) AS pages FROM best WHERE shape ~ shapes AND contender ~ winners
    GROUP BY contender) AS totals) AS ours (ms, pages),
LATERAL (SELECT min(ms), min(pages) FROM (
    SELECT sum(ms) AS ms, sum(pages) AS pages FROM best WHERE shape ~ shapes AND contender ~ losers
    GROUP BY contender) AS totals) AS theirs (ms, pages);

CALL start_over();
DROP TABLE contracts, schemes, probes;
DROP PROCEDURE enter_scheme, enter_mix;
