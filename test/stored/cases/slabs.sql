-- The curve kd.
CREATE TABLE t (a int, b int, c int);
INSERT INTO t SELECT i * 37 % 1009, i * 91 % 997, i % 13 FROM generate_series(1, 8000) AS i;
CREATE INDEX t_idx ON t USING :method (a, b, c) WITH (curve = kd);

INSERT INTO conditions VALUES ('a < 50 AND c = 3'), ('b BETWEEN 500 AND 505');
