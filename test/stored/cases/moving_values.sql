-- Moving values, whose ordinals depend on the reference time in the map.
CREATE TABLE t (x moving_value, y moving_value);
INSERT INTO t
SELECT moving_value(i % 13 * 8, i % 5 - 2, since), moving_value(i % 7 * 16, i % 3 / 4.0, since)
FROM generate_series(1, 60) AS i, LATERAL (SELECT timestamptz '2026-01-01' + i % 4 * interval '8 s') AS s (since);
INSERT INTO t VALUES (moving_value(-1e308, 1e278, '4713-01-01 BC'), NULL);
CREATE INDEX t_idx ON t USING :method (x, y) WITH (fillfactor = 10);

INSERT INTO conditions VALUES ($$reaches(x, 0, 50, timestamptz '2026-01-01 00:01')$$),
    ($$reaches(x, y, box '(100,0),(200,60)', '[2026-01-01 00:01,2026-01-01 00:02)')$$);
