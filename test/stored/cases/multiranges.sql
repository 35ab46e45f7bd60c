-- Several entries a row, and rows with more ranges than they may have entries.
CREATE TABLE t (id int, parts int4multirange);
INSERT INTO t
SELECT i, (SELECT range_agg(int4range(10 * k + i % 7, 10 * k + i % 7 + 2)) FROM generate_series(1, i % 6) AS k)
FROM generate_series(1, 60) AS i;
INSERT INTO t VALUES (0, '{}'), (-1, '{(,0),[99,)}');
CREATE INDEX t_idx ON t USING :method (parts multirange_ops (max_entries = 3), id) WITH (fillfactor = 10);

INSERT INTO conditions VALUES ('parts @> 12 AND parts @> 43'), ('parts && int4range(25, 100)'), ('id < 9');
