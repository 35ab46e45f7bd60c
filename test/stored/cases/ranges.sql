-- Ranges, with the flags for empty, unbounded and inclusive ends.
CREATE TABLE t (whole int4range, period tstzrange, amount numrange);
INSERT INTO t
SELECT int4range(nullif(i % 13, 0), i % 13 + i % 4),
       tstzrange(to_timestamp(i % 7 * 3600), to_timestamp(nullif(i % 5, 0) * 86400), bounds),
       numrange(i % 9 / 2.0, i % 9, bounds)
FROM generate_series(1, 60) AS i, LATERAL (SELECT ('{[],[),(],()}'::text[])[1 + i % 4]) AS b (bounds);
INSERT INTO t VALUES (NULL, '[-infinity,infinity]', '(,)');
CREATE INDEX t_idx ON t USING :method (whole, period, amount) WITH (fillfactor = 10);

INSERT INTO conditions VALUES ('whole && int4range(3, 6)'), ($$whole = 'empty'$$), ('period @> to_timestamp(86400)'),
    ('amount <@ numrange(1, 6)'), ('amount -|- numrange(4, 9)');
