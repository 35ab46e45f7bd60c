-- The flights, loaded into an indexed table that starts empty, beside the same index after REINDEX.
-- Data: flights

CALL start_over();
CALL draw_boxes(40, 'SELECT count(*) FROM grown');
CREATE TABLE shuffled AS SELECT departed, delay, distance FROM flights ORDER BY random();
CREATE TABLE grown ();
CREATE TABLE growths (place serial, method text, load text, generations int, pages float8, worst float8);

-- Each load is a query, and the index is compared with what a rebuild makes of it.
CREATE FUNCTION steps(method text, load text, source text) RETURNS SETOF text LANGUAGE sql AS $$
    VALUES ('DROP TABLE grown; TRUNCATE results; CREATE TABLE grown (LIKE shuffled)'),
           (format('CREATE INDEX grown_idx ON grown USING %s (departed, delay, distance)', method)),
           ('INSERT INTO grown ' || source), ('VACUUM ANALYZE grown'),
           (format('INSERT INTO growths (method, load, generations) SELECT %L, %L, generations FROM ubtree_stats(%L)',
                   method, load, 'grown_idx')),
           ('CALL measure(''grown'')'), ('REINDEX INDEX grown_idx'), ('CALL measure(''rebuilt'')'),
           ('UPDATE growths SET (pages, worst) = (SELECT geometric_mean(array_agg(pages)), max(pages)
                                                  FROM ratios(''grown'', ''rebuilt'')) WHERE pages IS NULL');
$$;

CREATE PROCEDURE measure(contender text) LANGUAGE sql AS $$
    INSERT INTO contenders (name, indexes, plans) VALUES (contender, ARRAY[to_regclass('grown_idx')], '{index}');
    CALL race(rounds => 1);
    DELETE FROM contenders;
$$;

SELECT steps(method, load, source)
FROM unnest('{ubtree,bubtree}'::text[]) AS method, (VALUES
    ('in time order', 'SELECT departed, delay, distance FROM flights'),
    ('shuffled', 'TABLE shuffled'),
    ('shuffled, after 5,000 test rows',
     $$SELECT timestamp '1970-01-01' + i * interval '1 second', 100000 + i, -i FROM generate_series(1, 5000) AS i
       UNION ALL TABLE shuffled$$),
    ('in time order, 3% sentinels and NULL',
     $$SELECT CASE (random() * 100)::int WHEN 1 THEN 'infinity' WHEN 2 THEN '9999-12-31' WHEN 3 THEN NULL
                   ELSE departed END, delay, distance FROM flights$$)
) AS loads (load, source) \gexec

\echo Pages touched by the six shapes, over those after REINDEX
SELECT method, generations, rounded(worst, 2) AS "worst shape", target.*
FROM growths, target(load || ': at most 2.5x', pages, high => 2.5) ORDER BY place;

DROP TABLE shuffled, grown, growths;
DROP ROUTINE measure, steps;
