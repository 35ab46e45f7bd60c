-- What a query pays for the addresses of two or three columns, beside one that adds them.
-- ROWS in the environment sets the size of the table.

\set rows 3000000
\getenv rows ROWS

CREATE TABLE points AS
SELECT hashint8extended(i, 1) & 2147483647 AS x, hashint8extended(i, 2) & 2147483647 AS y,
       hashint8extended(i, 3) & 2097151 AS a, hashint8extended(i, 4) & 2097151 AS b,
       hashint8extended(i, 5) & 2097151 AS c
FROM generate_series(1, :rows) AS i;
VACUUM ANALYZE points;

CREATE TEMP TABLE expressions (place serial, dimensions int, expression text, target float8, ms float8);
INSERT INTO expressions (dimensions, expression, target) VALUES
    (2, 'x + y', NULL),
    (2, 'z_address(x, y)', 1.5),
    (2, 'hilbert_address(x, y)', 2),
    (2, 'z_address(VARIADIC ARRAY[x, y])', NULL),
    (2, 'hilbert_address(VARIADIC ARRAY[x, y])', NULL),
    (2, 'z_key(x, y)', NULL),
    (2, 'hilbert_key(x, y)', NULL),
    (3, 'a + b + c', NULL),
    (3, 'z_address(a, b, c)', 1.5),
    (3, 'hilbert_address(a, b, c)', 2),
    (3, 'z_key(a, b, c)', NULL),
    (3, 'hilbert_key(a, b, c)', NULL);

-- count() is the cheapest aggregate, and so hides the least.
DO $$
DECLARE
    turn record;
    start timestamptz;
    seconds float8;
BEGIN
    FOR turn IN
        SELECT place, expression FROM generate_series(1, 3) AS round, expressions ORDER BY round, place
    LOOP
        start := clock_timestamp();
        EXECUTE format('SELECT count(%s) FROM points', turn.expression);
        seconds := seconds_since(start);
        UPDATE expressions SET ms = least(ms, 1000 * seconds) WHERE place = turn.place;
    END LOOP;
END
$$;

SELECT expression, rounded(ms * 1e6 / :rows, 1) AS "ns a row", rounded(ms / adding, 2) AS "/ adding",
       target AS "at most", CASE WHEN target IS NOT NULL THEN verdict(ms / adding <= target) END AS verdict
FROM (SELECT *, first_value(ms) OVER (PARTITION BY dimensions ORDER BY place) AS adding
      FROM expressions) AS timed
ORDER BY place;

DROP TABLE points, expressions;
