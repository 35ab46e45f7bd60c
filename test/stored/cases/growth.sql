-- Several generations, as inserts left them, on the Hilbert curve with weights.
CREATE TABLE t (at timestamp, a int, carried int2);
CREATE INDEX t_idx ON t USING :method (at, a) INCLUDE (carried) WITH (curve = hilbert, weights = '2, 1');
INSERT INTO t
SELECT timestamp '2020-01-01' + (i / 50) ^ 3 * interval '1 minute', nullif(i % 5, 3) * 100000000, i / 500
FROM generate_series(1, 5000) AS i;

INSERT INTO conditions VALUES ($$at BETWEEN '2020-01-02' AND '2020-02-10' AND a > 0$$), ('a IS NULL');
