-- The four sets of a million intervals in Widhopf-Fenk's thesis (7.3.1): starts are uniform, and
-- lengths uniform or exponential, over the whole domain or up to 100,000. Each query counts the
-- intervals that hold one point, early, midway or late in the domain.

\set top 1048575
CREATE TABLE tally (place serial, data text, contender text, shape text, ms numeric);

CREATE PROCEDURE try_set(length text, top int) LANGUAGE plpgsql AS $$
BEGIN
    CALL start_over();
    DROP TABLE IF EXISTS spans;
    PERFORM setseed(0.5);
    EXECUTE format('CREATE TABLE spans AS SELECT lower, upper, int4range(lower, upper, ''[]'') AS r
                    FROM (SELECT lower, least(lower + (%s)::int, %s) AS upper
                          FROM (SELECT (random() * %2$s)::int AS lower FROM generate_series(1, 1000000)) AS starts
                          OFFSET 0) AS ends', length, top);
    INSERT INTO queries (shape, query, only_for)
    SELECT shape, 'SELECT count(*) FROM spans WHERE ' || format(condition, (top * (start + i / 200.0))::int), only_for
    FROM (VALUES ('early', 0.01), ('midway', 0.5), ('late', 0.97)) AS places (shape, start), generate_series(1, 4) AS i,
         (VALUES ('r @> %s', NULL), ('lower <= %1$s AND upper >= %1$s', 'B-tree')) AS spellings (condition, only_for)
    ORDER BY start;
END
$$;

CREATE PROCEDURE race_set(data text) LANGUAGE sql AS $$
    CALL enter('bubtree', '{"spans USING bubtree (r)"}');
    CALL enter('ubtree', '{"spans USING ubtree (r)"}');
    CALL enter('GiST', '{"spans USING gist (r)"}');
    CALL enter('B-tree', '{"spans (lower, upper)"}');
    UPDATE contenders SET plans = '{index}' WHERE name IN ('GiST', 'B-tree');
    CALL race();
    INSERT INTO tally (data, contender, shape, ms) SELECT data, contender, shape, round(ms, 2) FROM by_shape;
$$;

SET client_min_messages = warning;
SELECT format('CALL try_set(%L, %s)', length, :top), 'VACUUM ANALYZE spans', format('CALL race_set(%L)', data)
FROM (VALUES ('usul', 'random() * ' || :top), ('usul100k', 'random() * 100000'),
             ('usel', '-ln(1 - random()) / 5.24288 * ' || :top),
             ('usel100k', 'least(-ln(1 - random()) / 367.0016 * ' || :top || ', 100000)')) AS sets (data, length) \gexec

\echo Milliseconds a query
SELECT data || ', ' || shape AS probe, contender, ms FROM tally ORDER BY place \crosstabview
SELECT target.* FROM (SELECT min(peer.ms / ours.ms) AS worst FROM tally AS ours JOIN tally AS peer USING (data, shape)
                      WHERE ours.contender = 'bubtree' AND peer.contender = 'GiST') AS r,
     target('no probe slower than with GiST', worst, 1);

DROP TABLE spans, tally;
DROP PROCEDURE try_set, race_set;
